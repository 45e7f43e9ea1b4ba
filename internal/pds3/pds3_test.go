package pds3

import (
	"bytes"
	"io"
	"io/fs"
	"strconv"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/internal/pds4/array"
	"github.com/pdssite/pdssite/internal/pds4/object"
	"github.com/pdssite/pdssite/internal/pds4/transform"
)

type files map[string]string

func (f files) source() Source {
	return Source{
		Name: "A.LBL",
		Find: func(name, _ string) (string, int64, bool) { return name, int64(len(f[name])), f[name] != "" },
		Open: func(name string) (io.ReadCloser, error) {
			if f[name] == "" {
				return nil, fs.ErrNotExist
			}
			return io.NopCloser(strings.NewReader(f[name])), nil
		},
	}
}

// block takes statements that blanks divide, as in "NAME=A BYTES=2".
func block(name string, statements ...string) string {
	return " OBJECT=" + name + " " + strings.Join(statements, " ") + " END_OBJECT "
}

func column(name, dataType string, start, size int, more ...string) string {
	return block("COLUMN", "NAME="+name, "DATA_TYPE="+dataType, "START_BYTE="+strconv.Itoa(start), "BYTES="+strconv.Itoa(size),
		strings.Join(more, " "))
}

func binaryTable(width int, members ...string) string {
	return `^TABLE="D"` + block("TABLE", "INTERCHANGE_FORMAT=BINARY ROWS=1 ROW_BYTES="+strconv.Itoa(width), strings.Join(members, ""))
}

func textTable(width int, members ...string) string {
	return `^TABLE="D"` + block("TABLE", "INTERCHANGE_FORMAT=ASCII ROWS=2 ROW_BYTES="+strconv.Itoa(width), strings.Join(members, ""))
}

func image(statements string) string {
	return `^IMAGE="D"` + block("IMAGE", statements, "LINES=2 LINE_SAMPLES=2 SAMPLE_BITS=8 SAMPLE_TYPE=UNSIGNED_INTEGER")
}

// decode returns the last object's rows or elements, or else why it is refused.
func decode(text string, f files) string {
	product, err := Translate([]byte(text+"\nEND\n"), f.source())
	if err != nil || object.All(product.Root) == nil {
		return "no object"
	}
	objects := object.All(product.Root)
	o := objects[len(objects)-1]
	var out bytes.Buffer
	if !array.Is(o.Node) {
		err = transform.Write(&out, "csv", transform.Source{Node: o.Node, Open: func() (io.ReadCloser, error) { return f.source().Open(o.File) }})
	} else {
		err = writeElements(&out, o, f[o.File])
	}
	if err != nil {
		return "refused: " + err.Error()
	}
	return strings.Join(strings.Fields(strings.ReplaceAll(out.String(), `"`, "")), " ")
}

func writeElements(out *bytes.Buffer, o object.Object, data string) error {
	layout, err := array.Parse(o.Node)
	if err != nil {
		return err
	}
	for _, axis := range layout.Axes {
		out.WriteString(axis.Name[:1])
	}
	return layout.Blocks(object.NewStream(strings.NewReader(data), 0), 0, layout.Count, func(_ int64, block []byte) error {
		for ; len(block) > 0; block = block[layout.Size:] {
			if v := layout.Decode(block); v.IsNull() {
				out.WriteString(" null")
			} else {
				out.WriteString(" " + v.String())
			}
		}
		return nil
	})
}

func TestObjectsGiveTheirValues(t *testing.T) {
	bits := block("BIT_COLUMN", "NAME=H BIT_DATA_TYPE=MSB_INTEGER START_BIT=1 BITS=4") +
		block("BIT_COLUMN", "NAME=L BIT_DATA_TYPE=UNSIGNED_INTEGER START_BIT=5 BITS=12 ITEMS=2 ITEM_BITS=6")
	for name, c := range map[string]struct{ label, data, want string }{
		"byte orders": {binaryTable(11, column("A", "LSB_INTEGER", 1, 2), column("B", "SUN_UNSIGNED_INTEGER", 3, 2),
			column("C", "PC_REAL", 5, 4), column("D", "VAX_INTEGER", 9, 3)),
			"\xfe\xff\xff\xfe\x00\x00\xc0\x3f\xfd\xff\xff", "A,B,C,D -2,65534,1.5,-3"},
		"bits": {binaryTable(4, column("M", "MSB_BIT_STRING", 1, 2, bits), column("L", "LSB_BIT_STRING", 3, 2, bits)),
			"\xf0\x42\x42\xf0", "-1,1,2,-1,1,2"},
		"scaling and constants": {binaryTable(3,
			column("A", "MSB_INTEGER", 1, 3, "ITEMS=3 SCALING_FACTOR=0.5 OFFSET=10 MISSING_CONSTANT=16#FF#")),
			"\x01\xff\x04", "A_1,A_2,A_3 10.5,,12"},
		"the size of one item": {binaryTable(4, column("A", "MSB_INTEGER", 1, 2, "ITEMS=2")), "\x00\x01\x01\x00", "A_1,A_2 1,256"},
		"interleaved items": {binaryTable(4, column("A", "MSB_INTEGER", 1, 3, "ITEMS=2 ITEM_BYTES=1 ITEM_OFFSET=2"),
			column("B", "MSB_INTEGER", 2, 3, "ITEMS=2 ITEM_BYTES=1 ITEM_OFFSET=2")), "\x01\x02\x03\x04", "A_1,A_2,B_1,B_2 1,3,2,4"},
		"a container after a prefix": {binaryTable(5, "ROW_PREFIX_BYTES=1",
			block("CONTAINER", `START_BYTE=2 BYTES=2 REPETITIONS=2 ^STRUCTURE="F"`)),
			"\x09\x09\x09\x01\x09\x02", "N_1,N_2 1,2"},
		"lines of a stream": {`RECORD_TYPE=STREAM RECORD_BYTES=9 ^SPREADSHEET=("D",2)` + block("SPREADSHEET",
			"ROWS=1 FIELD_DELIMITER=SEMICOLON",
			block("FIELD", "NAME=B FIELD_NUMBER=2 DATA_TYPE=ASCII_REAL ITEMS=2"), block("FIELD", "NAME=A FIELD_NUMBER=1 DATA_TYPE=CHARACTER")),
			"head\r\n\"x;y\";1.5D2;UNK\r\n", "A,B_1,B_2 x;y,150,"},
		"a series": {`^SERIES="D"` + block("SERIES", "INTERCHANGE_FORMAT=BINARY ROWS=2 ROW_BYTES=1 SAMPLING_PARAMETER_NAME=T",
			"MINIMUM_SAMPLING_PARAMETER=5 MAXIMUM_SAMPLING_PARAMETER=7 SAMPLING_PARAMETER_INTERVAL=2",
			column("A", "INTEGER", 1, 1)), "\x01\x02", "1,5 2,7"},
		"a FORMAT wider than BYTES": {textTable(8, column("A", "INTEGER", 1, 3, "FORMAT=I6")), "104000\r\n     6\r\n", "A 104000 6"},
		"a real beside its bytes":   {textTable(9, column("A", "REAL", 3, 3)), " -1.25 \r\n  2.5  \r\n", "A -1.25 2.5"},
		"a number beyond its bytes": {textTable(7, column("A", "INTEGER", 1, 3)), "  53 \r\n 104 \r\n", "A 53 104"},
		"a wrong ROW_BYTES":         {textTable(9, column("A", "INTEGER", 1, 2)), "12\r\n34\r\n", "A 12 34"},
		"converted line ends":       {textTable(4, column("A", "INTEGER", 1, 2)), "12\n34\n", "A 12 34"},
		"a combined label": {block("FILE", `RECORD_TYPE=FIXED_LENGTH RECORD_BYTES=2`, strings.Replace(image(""), `"D"`, `("D",2)`, 1)),
			"xx\x01\x02\x03\x04", "LS 1 2 3 4"},
		"prefixes of bands' lines": {image("BANDS=2 BAND_STORAGE_TYPE=BAND_SEQUENTIAL LINE_PREFIX_BYTES=1 LINE_SUFFIX_BYTES=2 NULL=8"),
			"p\x01\x02ssp\x03\x04ssp\x05\x06ssp\x07\x08ss", "BLS 1 2 3 4 5 6 7 null"},
		"prefixes of interleaved lines": {image("BANDS=2 BAND_STORAGE_TYPE=SAMPLE_INTERLEAVED LINE_PREFIX_BYTES=1"),
			"p\x01\x02\x03\x04p\x05\x06\x07\x08", "LSB 1 2 3 4 5 6 7 8"},
		"a qube": {`^QUBE=("D",2<BYTES>)` + block("QUBE", "AXIS_NAME=(SAMPLE,BAND,LINE) CORE_ITEMS=(1,2,1) CORE_ITEM_BYTES=1",
			"CORE_ITEM_TYPE=MSB_INTEGER CORE_MULTIPLIER=2 SUFFIX_ITEMS=(0,0,0)"), "x\x01\x02", "LBS 2 4"},
	} {
		got := decode(c.label, files{"D": c.data, "F": column("N", "MSB_INTEGER", 2, 1)})
		if !strings.HasSuffix(got, c.want) || strings.HasPrefix(got, "refused") {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestWhatIsInDoubtIsRefused(t *testing.T) {
	for why, text := range map[string]string{
		"VAX_REAL":              binaryTable(4, column("A", "VAX_REAL", 1, 4)),
		"IBM_REAL":              image("SAMPLE_TYPE=IBM_REAL SAMPLE_BITS=32"),
		"12 bits":               image("SAMPLE_BITS=12"),
		"compressed":            image("ENCODING_TYPE=HUFFMAN_FIRST_DIFFERENCE"),
		"variable length":       "RECORD_TYPE=VARIABLE_LENGTH " + image(""),
		"BAND_STORAGE_TYPE":     image("BANDS=2"),
		"each band of a line":   image("BANDS=2 BAND_STORAGE_TYPE=LINE_INTERLEAVED LINE_PREFIX_BYTES=1"),
		"a record of 3":         "RECORD_TYPE=FIXED_LENGTH RECORD_BYTES=3 FILE_RECORDS=2 " + image(""),
		"no number":             image("SCALING_FACTOR=TWO"),
		"suffix planes":         `^QUBE="D"` + block("QUBE", "SUFFIX_ITEMS=(1,0,0)"),
		"format file ABSENT":    binaryTable(1, `^STRUCTURE="ABSENT"`, column("A", "INTEGER", 1, 1)),
		"format file LOOP":      binaryTable(1, `^STRUCTURE="LOOP"`),
		"beyond the bytes of A": textTable(6, column("A", "INTEGER", 1, 3)),
	} {
		got := decode(text, files{"D": "1234\r\n5678\r\n", "LOOP": strings.Repeat("^STRUCTURE = \"LOOP\"\n", 50)})
		if !strings.HasPrefix(got, "refused") || !strings.Contains(got, why) {
			t.Errorf("%s: got %q", why, got)
		}
	}
}

func TestFootprintsFollowTheirLongitudesDirection(t *testing.T) {
	for statements, want := range map[string]string{
		"POSITIVE_LONGITUDE_DIRECTION=WEST MINIMUM_LONGITUDE=10 MAXIMUM_LONGITUDE=20": "WEST 20 10",
		"TARGET_NAME=VENUS MINIMUM_LONGITUDE=10 MAXIMUM_LONGITUDE=20":                 "EAST 10 20",
		"WESTERNMOST_LONGITUDE=20 EASTERNMOST_LONGITUDE=10":                           "WEST 20 10",
		"TARGET_NAME=MARS MINIMUM_LONGITUDE=10 MAXIMUM_LONGITUDE=20":                  "",
	} {
		product, err := Translate([]byte("MINIMUM_LATITUDE=1 MAXIMUM_LATITUDE=2 "+statements+" END"), files{}.source())
		if err != nil {
			t.Fatal(err)
		}
		area := product.Root.Child("Observation_Area").Child("Discipline_Area")
		box := area.Child("Bounding_Coordinates")
		got := area.Get("Geodetic_Model", "longitude_direction") + " " +
			box.Get("west_bounding_coordinate") + " " + box.Get("east_bounding_coordinate")
		if strings.TrimSpace(got) != want {
			t.Errorf("%s: got %q", statements, got)
		}
	}
}

func FuzzTranslate(f *testing.F) {
	f.Add(image("BANDS=2 BAND_STORAGE_TYPE=SAMPLE_INTERLEAVED LINE_PREFIX_BYTES=1"), "0123456789")
	f.Add(textTable(9, column("A", "REAL", 3, 3, "FORMAT=F4.1"), column("B", "INTEGER", 7, 1)), " -1.25 \r\n  2.5  \r\n")
	f.Add(binaryTable(4, block("CONTAINER", "START_BYTE=1 BYTES=2 REPETITIONS=2",
		column("A", "LSB_INTEGER", 1, 2, block("BIT_COLUMN", "START_BIT=2 BITS=9")))), "abcd")
	f.Add(block("INSTRUMENT", `INSTRUMENT_ID={"A",'B'} /* c */ X=(1<KM>,(2))`)+block("VOLUME", `^STRUCTURE="D"`), "VOLUME_ID=A")
	f.Fuzz(func(t *testing.T, text, data string) {
		if strings.Contains(decode(text, files{"D": data}), "%!") && !strings.Contains(text+data, "%") {
			t.Error("a message is malformed")
		}
	})
}
