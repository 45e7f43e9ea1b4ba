package transform

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/internal/pds4/array"
	"github.com/pdssite/pdssite/internal/testenv/labels"
)

func TestRecordsBeyondTheLabelsCountStopAConversion(t *testing.T) {
	delimited := labels.Delimited(1, labels.Cell("a", "ASCII_Integer")+labels.Cell("b", "ASCII_Integer"))
	character := labels.Character(1, 4, labels.Field("Character", "a", "ASCII_Integer", 1, 2))
	binary := labels.Binary(1, 2, labels.Field("Binary", "a", "SignedMSB2", 1, 2))
	next := func(offset int) string { return labels.E("Header", labels.Leaves(fmt.Sprint("offset ", offset))) }
	for _, c := range []struct {
		described, data string
		found           int64
	}{
		{delimited, "1,2\r\n3,4\r\n\r\n5,6", 3}, {delimited, "1,2\r\n\r\nEND\r\n\x1a", 0}, {delimited + next(5), "1,2\r\n3,4\r\n", 0},
		{character, "10\n20\n30\n", 3}, {character, "10\r\n  \r\n\x00\x00", 0}, {character + next(8), "10\r\n20\r\n30\r\n", 2},
		{binary, "ab\x00\x00cd\x00\x00", 3}, {binary, "ab\x00\x00\x00\x00", 0}, {binary + next(5), "abcdefg", 0},
	} {
		for _, format := range []string{"csv", "votable"} {
			source := sourceOf(c.described, c.data)
			err := Write(io.Discard, format, source)
			if surplus, ok := errors.AsType[*SurplusError](err); ok && surplus.Found != c.found || !ok && (err != nil || c.found > 0) {
				t.Errorf("%q: got %v, want %d records", c.data, err, c.found)
			}
			source.AsLabelled = true
			convert(t, format, source)
		}
	}
}

func TestUniformlySampledAddsAColumn(t *testing.T) {
	for sampling, want := range map[string]string{
		"Linear -0.2 0.1 0.1": "-0.2 -0.1 0 0.1", "Linear 9 3 2": "9 7 5 3", "Linear 0 1.5 0.49": "0 0.5 1 1.5",
		"Logarithmic 1 1000 10": "1 10 100 1000", "Exponential 0 2 1": "0 1 1.5849625007212 2", "Linear 0 9 1": "0 1 2 3 stray",
	} {
		var scale, first, last, interval string
		_, _ = fmt.Sscan(sampling, &scale, &first, &last, &interval)
		sampled := labels.E("Uniformly_Sampled", labels.Leaves(fmt.Sprint("sampling_parameter_name x sampling_parameter_base 2",
			" sampling_parameter_scale ", scale, " first_sampling_parameter_value ", first, " last_sampling_parameter_value ", last,
			" sampling_parameter_interval ", interval)))
		described := strings.Replace(labels.Delimited(4, labels.Cell("a", "ASCII_Integer")), "<Record_", sampled+"<Record_", 1)
		source, warned := sourceOf(described, "7\n7\n7\n7\n"), ""
		source.Warn = func(string) { warned = " stray" }
		got := strings.TrimSpace(strings.ReplaceAll(convert(t, "csv", source), "\r\n7,", " "))
		if got+warned != `"a","x" `+want {
			t.Errorf("%s: got %s%s", sampling, got, warned)
		}
	}
}

func TestAFieldWithinGroupsIsOneArrayColumnOfAVOTable(t *testing.T) {
	inner := labels.Group("Binary", 3, 1, 3, labels.Field("Binary", "n", "UnsignedByte", 1, 1, labels.Special("missing_constant 2")))
	group := labels.Group("Binary", 2, 1, 8, inner+labels.Field("Binary", "s", "ASCII_String", 4, 1))
	contains(t, convert(t, "votable", sourceOf(labels.Binary(1, 8, group), "\x01\x02\x03a\x04\x05\x06b")),
		`<FIELD name="n" datatype="double" arraysize="3x2">`, `<FIELD name="s_2" datatype="char"`,
		"<TD>1 NaN 3 4 5 6</TD><TD>a</TD><TD>b</TD>")
}

func TestASignedBitFieldKnowsItsConstantByItsPattern(t *testing.T) {
	bit := labels.E("Field_Bit", labels.Leaves("name n start_bit_location 1 stop_bit_location 4 data_type SignedBitString"),
		labels.Special("missing_constant 0xF"))
	packed := labels.Field("Binary", "p", "SignedBitString", 1, 1, labels.E("Packed_Data_Fields", bit))
	source := sourceOf(labels.Binary(2, 1, packed), "\xf0\xe0")
	contains(t, convert(t, "csv", source), "\n\"\"\r\n-2\r")
}

func TestWholeNumbersInTextMatchTheirConstantsExactly(t *testing.T) {
	hex := labels.Field("Character", "n", "ASCII_Numeric_Base16", 1, 2, labels.Special("missing_constant 255 invalid_constant 10"))
	contains(t, convert(t, "csv", sourceOf(labels.Character(3, 4, hex), "FF\r\n10\r\n0A\r\n")), "\n\"\"\r\n\"\"\r\n10\r")
	const nines = "99999999999999999999"
	huge := labels.Cell("n", "ASCII_Integer", labels.Special("missing_constant "+nines+"9"))
	contains(t, convert(t, "csv", sourceOf(labels.Delimited(2, huge), nines+"9\n"+nines+"8\n")), "\n\"\"\r\n"+nines+"8\r")
}

func TestLargeWholeNumbersAreNeverRoundedToMakeRoomForNulls(t *testing.T) {
	const large = "\x10\x00\x00\x00\x00\x00\x00\x01"
	source := sourceOf(labels.Array("SignedMSB8", "", labels.Special("missing_constant 0"), 2), large+strings.Repeat("\x00", 8))
	if err := Write(io.Discard, "npy", source); !errors.Is(err, ErrNoNull) {
		t.Errorf("NPY gave %v", err)
	}
	contains(t, convert(t, "fits", source), "BLANK   = -9223372036854775808", large+"\x80\x00")
}

func TestAFITSImageIsUprightAndNamesItsProduct(t *testing.T) {
	lid := "urn:nasa:pds:" + strings.Repeat("x", 60)
	about := labels.E("Identification_Area", labels.Leaves("version_id 1.0 logical_identifier "+lid)) + labels.E("Observation_Area",
		labels.E("Time_Coordinates", labels.Leaves("start_date_time 2020-032T01:02:03.5Z stop_date_time 2020-02-02Z")),
		labels.E("Target_Identification", labels.Leaves("name Mars")))
	image := labels.Array("UnsignedByte", "", "", 2, 2)
	contains(t, convert(t, "fits", sourceOf(image+about, "abcd")), " cdab\x00", "LIDVID  = '"+lid[:67]+"&'CONTINUE  '"+lid[67:]+"::1.0'",
		"OBJECT  = 'Mars'", "DATE-OBS= '2020-02-01T01:02:03.5'", "DATE-END= '2020-02-02'")
	for _, kept := range []string{
		image + display(labels.E("Display_Direction", labels.E("vertical_display_direction", "Bottom to Top"))),
		image + labels.E("Header", labels.E("parsing_standard_id", "FITS 3.0")), strings.ReplaceAll(image, ">Line<", ">Time<"),
	} {
		contains(t, convert(t, "fits", sourceOf(kept, "abcd")), " abcd\x00")
	}
}

func TestSlabsOfAnySizeGiveTheSameOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 300 {
		shape := []int{1 + random.IntN(4), 1 + random.IntN(4), 1 + random.IntN(4)}
		data := make([]byte, 2*shape[0]*shape[1]*shape[2])
		for i := range data {
			data[i] = byte(i)
		}
		source := sourceOf(labels.Array("SignedMSB2", "", "", shape...), string(data))
		layout, elements := must(array.Parse(source.Node)), []int64{0}
		var axes []course
		for _, axis := range random.Perm(3) {
			axes = append(axes, course{axis, random.IntN(2) == 0})
			var finer []int64
			for _, start := range elements {
				for i := range shape[axis] {
					if axes[len(axes)-1].reversed {
						i = shape[axis] - 1 - i
					}
					finer = append(finer, start+int64(i)*layout.Stride(axis))
				}
			}
			elements = finer
		}
		var got, want string
		for _, element := range elements {
			want += string(data[2*element:][:2])
		}
		err := source.reorder(layout, axes, int64(2+random.IntN(60)), func(block []byte) error {
			got += string(block)
			return nil
		})
		if err != nil || got != want {
			t.Fatalf("%v along %v: %v\n got %x\nwant %x", shape, axes, err, got, want)
		}
	}
}
