package preview

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/png"
	"strings"
	"testing"

	"golang.org/x/image/tiff"

	"github.com/pdssite/pdssite/internal/testenv/labels"
)

func lineNames(plot Plot) (names []string) {
	for _, panel := range plot.Panels {
		for _, line := range panel.Lines {
			names = append(names, line.Name)
		}
	}
	return names
}

func TestANarrowArrayIsPlottedByComponent(t *testing.T) {
	file := &repeating{pattern: []byte{1, 2, 3, 4, 5, 6, 7}, size: 8200}
	p := sound(t, labels.Array("UnsignedByte", "", "", 4100, 2), file)
	expect(t, "lines", lineNames(p.Plots[0]), "[Sample 1 Sample 2]")
	expect(t, "row", p.Table.Rows[1], "[[{3 false}] [{4 false}]]")
	p = sound(t, labels.Array("UnsignedByte", "", "", 2, 4100), file)
	expect(t, "row", p.Table.Rows[1], "[[{2 false}] [{7 false}]]")
}

func TestAStripKeepsItsShortSide(t *testing.T) {
	p := sound(t, labels.Array("UnsignedByte", "", "", 100_000, 32), &repeating{pattern: []byte{1, 2, 3}, size: 3_200_000})
	expect(t, "width", p.Picture.Width, "32")
}

func TestTheSpectralDictionaryNamesTheAxisOfBands(t *testing.T) {
	spectral := labels.E("Spectral_Characteristics",
		labels.E("Local_Internal_Reference", labels.Leaves("local_identifier_reference pixels")),
		labels.E("Axis_Bin_Set_Wavelength", labels.Leaves("axis_name Z")))
	cube := strings.NewReplacer(">Band<", ">Y<", ">Line<", ">X<", ">Sample<", ">Z<").Replace(labels.Array("UnsignedByte", "", "", 8, 10, 3))
	previews, _ := Of(sourceOf(t, "data", spectral, cube, &repeating{pattern: []byte{1, 2, 3, 4, 5, 6, 7}, size: 240}))
	expect(t, "plane", []any{previews[0].Picture.Width, previews[0].Picture.Height, previews[0].Bands.Labels}, "[10 8 [Z 1 Z 2 Z 3]]")
}

func TestTheImpliedColumnIsTheAxisAndADescribedErrorIsNotPlotted(t *testing.T) {
	sampled := labels.E("Uniformly_Sampled", labels.Leaves("sampling_parameter_name wave sampling_parameter_unit nm "+
		"sampling_parameter_interval 25 first_sampling_parameter_value 400 last_sampling_parameter_value 450"))
	fields := labels.Cell("dT", "ASCII_Real", labels.E("description", "Error Brightness temperature")) +
		labels.Cell("T", "ASCII_Real", labels.E("description", "Temperature, with an error of 1 K"))
	p := sound(t, strings.Replace(labels.Delimited(3, fields), "<Record_", sampled+"<Record_", 1), fileOf("1,5\n2,7\n3,6\n"))
	expect(t, "plot", []any{p.Plots[0].X.Title, lineNames(p.Plots[0]), p.Table.Rows[2][2]}, "[wave (nm) [T] [{450 false}]]")
}

const tiffImage = "<Encoded_Image><offset>0</offset></Encoded_Image>"

func TestSixteenBitImagesAreStretched(t *testing.T) {
	dark := &image.Gray16{Pix: []byte{0, 0, 0x08, 0, 0x0f, 0xff}, Stride: 6, Rect: image.Rect(0, 0, 3, 1)}
	var asTIFF, asPNG bytes.Buffer
	_, _ = tiff.Encode(&asTIFF, dark, nil), png.Encode(&asPNG, dark)
	for _, data := range [][]byte{asTIFF.Bytes(), asPNG.Bytes()} {
		picture := sound(t, tiffImage, fileOf(data)).Picture
		expect(t, "greys", []any{greys(t, picture.Data), picture.High}, "[[0 128 255] 4095]")
	}
}

func TestATIFFThatIsNotDrawnIsDescribed(t *testing.T) {
	words := func(start string, each ...uint16) []byte {
		data, _ := binary.Append([]byte(start), binary.LittleEndian, each)
		return data
	}
	for want, data := range map[string][]byte{
		"TIFF, which has 1 band of 32-bit real samples": words("II*\x00", 8, 0, 2, tagBits, 3, 1, 0, 32, 0, tagSampleFormat, 3, 1, 0, 3, 0),
		"TIFF, which has 3 bands of 8-bit unsigned samples, with each band in a plane of its own": words("II*\x00", 8, 0, 3,
			tagBits, 3, 3, 0, 46, 0, tagSamples, 3, 1, 0, 3, 0, tagPlanar, 3, 1, 0, 2, 0, 8, 8, 8),
		"BigTIFF, which has 1 band of 16-bit unsigned samples": words("II+\x00", 8, 0, 16, 0, 0, 0, 1, 0, 0, 0,
			tagBits, 3, 1, 0, 0, 0, 16, 0, 0, 0),
	} {
		expect(t, "problem", first(t, tiffImage, fileOf(data)).Problem, "pdssite cannot draw this "+want)
	}
}

func TestTextIsShownWithoutItsPadding(t *testing.T) {
	const text = "<Stream_Text><offset>0</offset></Stream_Text>"
	expect(t, "text", sound(t, text, fileOf("MODE = A\x00\x00\x00GAIN = 4\x00\x00\r\nEND\x00\x00")).Excerpt.Text, "MODE = A\nGAIN = 4\nEND")
	expect(t, "numbers", sound(t, text, fileOf("A\x00\x00\x00B\x00\x00\x00C\x00\x00\x00")).Linked, "true")
}
