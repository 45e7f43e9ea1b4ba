package read_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/bundletest"
	"github.com/pdssite/pdssite/generator/internal/previous"
	"github.com/pdssite/pdssite/generator/internal/read"
	"github.com/pdssite/pdssite/generator/internal/relate"
)

const version = "PDS_VERSION_ID = PDS3\n"

func tableLabel(id string) string {
	return version + `RECORD_TYPE = FIXED_LENGTH
RECORD_BYTES = 6
FILE_RECORDS = 2
^TABLE = "` + id + `.TAB"
DATA_SET_ID = "X/Y-V1.0"
PRODUCT_ID = ` + id + `
TARGET_NAME = MARS
START_TIME = 2001-032T10:00:00
OBJECT = TABLE
INTERCHANGE_FORMAT = ASCII
ROWS = 2
ROW_BYTES = 6
^STRUCTURE = "ROW.FMT"
END_OBJECT = TABLE
END
`
}

func column(name, dataType string, start, bytes int) string {
	return fmt.Sprintf("OBJECT = COLUMN\nNAME = %s\nDATA_TYPE = %s\nSTART_BYTE = %d\nBYTES = %d\nEND_OBJECT\n", name, dataType, start, bytes)
}

// volume returns one without a fault, whose names have the cases and versions of a disc's.
func volume(top, id string, products ...string) bundletest.Tree {
	files := bundletest.Tree{
		top + "VOLDESC.CAT;1": version + "OBJECT = VOLUME\nVOLUME_ID = " + id + "\nEND_OBJECT\nEND\n",
		top + "AAREADME.TXT":  "No label.",
		top + "catalog/ds.cat": version + "OBJECT = DATA_SET\nDATA_SET_ID = \"X/Y-V1.0\"\nDATA_SET_NAME = \"As of " + id + "\"\n" +
			"INSTRUMENT_ID = CAM\nEND_OBJECT\nEND\n",
		top + "label/row.fmt;1": column("N", "ASCII_INTEGER", 2, 3),
		top + "index/index.lbl": version + fmt.Sprintf("^INDEX_TABLE = \"INDEX.TAB\"\nOBJECT = INDEX_TABLE\nINTERCHANGE_FORMAT = ASCII\n"+
			"ROWS = %d\nROW_BYTES = 28\n", len(products)) + column("FILE_SPECIFICATION_NAME", "CHARACTER", 1, 10) +
			column("TARGET_NAME", "CHARACTER", 12, 4) + column("DATA_SET_ID", "CHARACTER", 17, 8) + column("PRODUCT_ID", "CHARACTER", 26, 1) +
			"END_OBJECT\nEND\n",
	}
	for _, name := range products {
		files[top+"data/"+strings.ToLower(name)+".lbl"], files[top+"data/"+name+".TAB;1"] = tableLabel(name), "   1\r\n UNK\r\n"
		files[top+"index/index.tab"] += "DATA/" + name + ".LBL,MARS,X/Y-V1.0," + name + "\r\n"
	}
	return files
}

func TestASoundVolumeIsPublishedWholeAndNeverValid(t *testing.T) {
	files := volume("", "V1", "A", "B")
	a := files.Read(t, read.Options{})
	bundletest.ExpectFindings(t, a)
	bundletest.ExpectEqual(t, "published files", len(bundletest.Published(a)), len(files))
	product := bundletest.Find(t, a, "pds3:X%2FY-V1.0:A")
	bundletest.ExpectEqual(t, "the identifier", product.ID.Shown(), "X/Y-V1.0:A")
	bundletest.ExpectEqual(t, "the start", product.Start, "2001-02-01T10:00:00Z")
	bundletest.ExpectEqual(t, "the data set's instrument", product.Context[0].Name, "CAM")
	if !product.Unchecked || a.Summary.Complete() {
		t.Error("a volume counts as checked in full")
	}
}

func TestEachFaultOfAVolumeIsToldOnce(t *testing.T) {
	for _, c := range []struct{ file, old, with, want string }{
		{"data/a.lbl", "= MARS", `= "MARS`, "data/a.lbl:8 error pds3.syntax"},
		{"data/a.lbl", "END_OBJECT = TABLE", "END_OBJECT = IMAGE", "data/a.lbl:15 warning pds3.syntax"},
		{"data/a.lbl", "ROW.FMT", "../../ROWS.FMT", "data/a.lbl:14 error pds3.pointer"},
		{"data/a.lbl", "ROWS = 2", "ROWS = UNK", "data/a.lbl:10 error pds3.object"},
		{"data/a.lbl", "ROWS = 2", "ROWS = 3", "data/a.lbl:10 error pds3.fit"},
		{"data/a.lbl", "ROWS = 2", "ROWS = 2\nTABLE_STORAGE_TYPE = \"COLUMN MAJOR\"", "data/a.lbl:10 note pds3.not_decoded"},
		{"data/a.lbl", "2001-032", "2001-932", "data/a.lbl:9 warning pds3.value_type"},
		{"data/a.lbl", "= MARS", "= IO", "data/a.lbl:8 warning pds3.index"},
		{"data/A.TAB;1", "   1", "   x", "data/A.TAB;1:0 error pds3.value_type"},
		{"data/A.TAB;1", "   1", "-123", "data/A.TAB;1:0 error pds3.fit"},
		{"index/index.tab", "A.LBL", "Z.LBL", "index/index.tab:0 warning pds3.index"},
	} {
		t.Run(c.want, func(t *testing.T) {
			files := volume("", "V1", "A", "B")
			files.Edit(c.file, c.old, c.with)
			a := files.Read(t, read.Options{})
			bundletest.ExpectFindings(t, a, c.want)
			bundletest.Find(t, a, "pds3:X%2FY-V1.0:B")
		})
	}
}

func TestADataSetSpansVolumesAndARepeatGoesByItsPath(t *testing.T) {
	files := volume("1/", "V1", "A", "B")
	for name, text := range volume("2/", "V2", "B", "C") {
		files[name] = text
	}
	a := files.Read(t, read.Options{})
	bundletest.ExpectFindings(t, a, "2/data/b.lbl:0 warning pds3.repeated_id")
	set := bundletest.Find(t, a, "pds3:X%2FY-V1.0")
	var members []string
	for _, member := range set.Members {
		members = append(members, member.Product.ID.Shown()+" "+member.Product.File.Path())
	}
	bundletest.ExpectEqual(t, "the data set", set.Title+": "+strings.Join(members, ", "),
		"As of V2: X/Y-V1.0:A 1/data/a.lbl, X/Y-V1.0:B 1/data/b.lbl, X/Y-V1.0:C 2/data/c.lbl, X/Y-V1.0:v2/data/b.lbl 2/data/b.lbl")
}

func TestAnIndexAloneGivesProductsUnderTheirLabelsIdentifiers(t *testing.T) {
	files := volume("", "V1", "A", "B")
	delete(files, "data/a.lbl")
	delete(files, "data/A.TAB;1")
	a := files.Read(t, read.Options{NoContent: true})
	bundletest.ExpectFindings(t, a)
	product := bundletest.Find(t, a, "pds3:X%2FY-V1.0:A")
	if file := bundletest.Load(t, a, product).Files[0]; !product.Is(archive.Indexed) || !file.Linked() || file.Path != "input/DATA/A.LBL" {
		t.Errorf("the row gives %+v", file)
	}
	if bundletest.Find(t, a, "pds3:X%2FY-V1.0:B").Is(archive.Indexed) {
		t.Error("a label that is there was passed over")
	}
}

func TestPDS3LabelsWithinABundleAreNoProducts(t *testing.T) {
	files := bundletest.Sample()
	files["data/a.txt"], files["data/old.lbl"] = version+"END\n", version+"END\n"
	a := files.Read(t, read.Options{})
	if slices.ContainsFunc(a.Labels, func(p *archive.Product) bool { return p.Is(archive.PDS3) }) {
		t.Error("one was read")
	}
	bundletest.ExpectEqual(t, "the first gap", a.Summary.Unchecked[0],
		"PDS3 labels within a PDS4 bundle or collection, or beside PDS4 labels, were not read.")
}

func TestThePreviousReleaseGuardsPDS3Products(t *testing.T) {
	files := volume("", "V1", "A")
	files.Edit("data/A.TAB;1", "1", "2")
	options := read.Options{Inputs: []string{files.Write(t)}, Previous: []string{volume("", "V1", "A", "B").Write(t)}}
	options.Progress = func(string, int, int) {}
	a, against, err := read.Input(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	defer a.Close()
	if a.Previous, err = previous.Open(t.Context(), options); err == nil {
		err = relate.Products(t.Context(), a, against, options.Progress)
	}
	if err != nil {
		t.Fatal(err)
	}
	bundletest.ExpectFindings(t, a, "VOLDESC.CAT;1:0 warning release.withdrawn", "data/a.lbl:1 warning pds3.revised",
		"index/index.lbl:1 warning pds3.revised")
}
