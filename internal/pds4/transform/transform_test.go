package transform

import (
	"bytes"
	"fmt"
	"image/color"
	"image/png"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/internal/pds4/array"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/object"
	"github.com/pdssite/pdssite/internal/testenv/labels"
)

func must[T any](result T, err error) T {
	if err != nil {
		panic(err)
	}
	return result
}

// sourceOf takes the first element for the object, and the rest for its label.
func sourceOf(described, data string) Source {
	return Source{
		Node: must(label.Parse([]byte(labels.E("Product", described)))).Root.Children[0],
		Open: func() (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(data)), nil },
	}
}

func convert(t *testing.T, format string, source Source) string {
	var out strings.Builder
	if err := Write(&out, format, source); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func contains(t *testing.T, got string, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(got, want) {
			t.Errorf("no %q in %q", want, got)
		}
	}
}

func TestTablesKeepTextAsTextAndConstantsOut(t *testing.T) {
	source := sourceOf(labels.Delimited(3,
		labels.Cell("=a", "UTF8_String")+
			labels.Cell("n", "ASCII_Real", labels.Leaves("scaling_factor 2 unit K"), labels.Special("missing_constant -9"))+
			labels.Cell("n", "ASCII_Integer")),
		"=1+1,-1.5,1\r\n<b>\xe9,-9.0,@x\r\n,,3\r\n")
	got, want := convert(t, "csv", source), `"'=a","n","n#2"|"'=1+1",-3,1|"<b>�",,"'@x"|,,3|`
	if strings.ReplaceAll(got, "\r\n", "|") != want {
		t.Errorf("got %q", got)
	}
	contains(t, convert(t, "votable", source), `name="=a" datatype="unicodeChar"`, `name="n" datatype="double" unit="K"`,
		`name="n#2" datatype="char"`, "<TR><TD>&lt;b&gt;�</TD><TD></TD><TD>@x</TD></TR>")
	var warnings []string
	source.Warn = func(message string) { warnings = append(warnings, message) }
	convert(t, "votable", source)
	if len(warnings) != 1 || !strings.HasPrefix(warnings[0], "record 2 is the first with a byte that is not UTF-8") {
		t.Errorf("the warnings are %q", warnings)
	}
}

func TestInvalidValuesAreNull(t *testing.T) {
	about := labels.Leaves("scaling_factor 0.1") + labels.Special("valid_maximum 3000")
	source := sourceOf(labels.Delimited(2, labels.Cell("n", "ASCII_Integer", about)), "2001\r\n3001\r\n")
	contains(t, convert(t, "csv", source), "\n200.1\r\n\"\"\r")
	contains(t, convert(t, "votable", source), "<TR><TD>200.1</TD></TR>\n<TR><TD></TD></TR>")
	source = sourceOf(labels.Array("IEEE754MSBSingle", "", labels.Special("valid_minimum 0"), 2), "\x3f\x80\x00\x00\xbf\x80\x00\x00")
	contains(t, convert(t, "fits", source), "\x3f\x80\x00\x00\x7f\xc0\x00\x00")
	contains(t, convert(t, "npy", source), "\x3f\x80\x00\x00\x7f\xc0\x00\x00")
}

func TestABitFieldKeepsItsColumnNameAndNamesItsParent(t *testing.T) {
	bit := labels.E("Field_Bit", labels.Leaves("name MODE start_bit_location 2 stop_bit_location 4 data_type UnsignedBitString"))
	source := sourceOf(labels.Binary(1, 1, labels.Field("Binary", "STATUS", "UnsignedBitString", 1, 1, labels.E("Packed_Data_Fields", bit))),
		"\x50")
	contains(t, convert(t, "votable", source), `name="MODE"`, "From bits 2 to 4 of STATUS.", "<TD>5</TD>")
}

func TestArraysKeepTheirTypeAndShape(t *testing.T) {
	source := sourceOf(labels.Array("UnsignedLSB2", "unit DN", labels.Special("missing_constant 2"), 1, 2), "\x01\x00\xff\xff")
	got := convert(t, "npy", source)
	if len(got)%64 != 4 || !strings.HasSuffix(got, "\n\x01\x00\xff\xff") ||
		!strings.Contains(got, "'<u2', 'fortran_order': False, 'shape': (1, 2, )") {
		t.Errorf("got %q", got)
	}
	fits := convert(t, "fits", source)
	contains(t, strings.Join(strings.Fields(fits), " "), "BITPIX = 16 NAXIS = 2 NAXIS1 = 2 NAXIS2 = 1", "BUNIT = 'DN'", "BZERO = 32768",
		"END \x80\x01\x7f\xff\x00")
	if len(fits) != 2*fitsBlock {
		t.Errorf("the file has %d bytes", len(fits))
	}
	for _, format := range []string{"npy", "fits", "png"} {
		if err := Write(io.Discard, format, sourceOf(labels.Array("SignedMSB2", "", "", 1<<29, 1<<29), "ab")); err == nil {
			t.Errorf("%s: a short file gave no error", format)
		}
	}
}

func display(directions ...string) string {
	return labels.E("Display_Settings", labels.E("Local_Internal_Reference", labels.Leaves("local_identifier_reference pixels")),
		strings.Join(directions, ""))
}

func TestPicturesFollowTheDisplaySettings(t *testing.T) {
	direction := func(pairs, name, way string) string {
		return display(labels.E("Display_Direction", labels.Leaves(pairs), labels.E(name+"_display_direction", way)))
	}
	plane, cube := labels.Array("UnsignedByte", "", "", 2, 3), labels.Array("UnsignedByte", "", "", 3, 1, 2)
	for described, want := range map[string]string{
		plane: "3 [1 2 3 4 5 6]",
		plane + direction("", "vertical", "Bottom to Top"):                                                           "3 [4 5 6 1 2 3]",
		plane + direction("horizontal_display_axis Line", "horizontal", "Right to Left"):                             "2 [4 1 5 2 6 3]",
		labels.Array("UnsignedByte", "scaling_factor 2", labels.Special("missing_constant 1 valid_maximum 5"), 2, 3): "3 [NaN 4 6 8 10 NaN]",
		cube: "2 [1 3 5 2 4 6]",
		cube + display(labels.E("Color_Display_Settings",
			labels.Leaves("red_channel_band 3 green_channel_band 1 blue_channel_band 3"))): "2 [5 1 5 6 2 6]",
		labels.Array("UnsignedByte", "", "", 6, 1, 1): "1 [4]",
	} {
		view := ViewOf(must(array.Parse(sourceOf(described, "").Node)))
		raster := must(view.Sample(object.NewStream(strings.NewReader("\x01\x02\x03\x04\x05\x06"), 0), 100))
		if got := fmt.Sprint(raster.Width, raster.Values); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestALargeArrayIsSampledEvenly(t *testing.T) {
	view := ViewOf(must(array.Parse(sourceOf(labels.Array("UnsignedByte", "", "", 3, 5), "").Node)))
	raster := must(view.Sample(object.NewStream(strings.NewReader("ABCDEfghijKLMNO"), 0), 6))
	if !slices.Equal(raster.Values, []float64{'A', 'C', 'E', 'K', 'M', 'O'}) {
		t.Errorf("got %+v", raster)
	}
}

func TestAPNGIsStretchedPastOutliersAndMasked(t *testing.T) {
	const width = 1000
	source := sourceOf(labels.Array("UnsignedByte", "", labels.Special("missing_constant 0"), 1, width),
		"\x00\xff\x0f"+strings.Repeat("\x0a\x14", width/2))
	picture := must(png.Decode(bytes.NewReader([]byte(convert(t, "png", source)))))
	for x, want := range []color.NRGBA{{}, {255, 255, 255, 255}, {128, 128, 128, 255}, {A: 255}, {255, 255, 255, 255}} {
		if got := picture.At(x, 0); got != want {
			t.Errorf("pixel %d is %v, want %v", x, got, want)
		}
	}
}

func TestPercentilesAgreeWithSorting(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		numbers := make([]float64, 101)
		for i := range numbers {
			numbers[i] = float64(random.IntN(30))
		}
		rank := random.IntN(101)
		if want := slices.Sorted(slices.Values(numbers))[rank]; percentile(numbers, float64(rank)) != want {
			t.Fatalf("percentile %d of %v is not %v", rank, numbers, want)
		}
	}
}
