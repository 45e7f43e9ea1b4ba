package preview

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/tiff"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/testenv/labels"
)

// repeating is a file of any size that repeats a pattern, and counts what is read.
type repeating struct {
	pattern    []byte
	size, read int64
}

func (f *repeating) Close() error { return nil }

func (f *repeating) ReadAt(into []byte, offset int64) (n int, err error) {
	if rest := max(f.size-offset, 0); rest < int64(len(into)) {
		into, err = into[:rest], io.EOF
	}
	for n < len(into) {
		n += copy(into[n:], f.pattern[(offset+int64(n))%int64(len(f.pattern)):])
	}
	f.read += int64(n)
	return n, err
}

func fileOf[T string | []byte](data T) *repeating {
	return &repeating{pattern: []byte(data), size: int64(len(data))}
}

func sourceOf(t testing.TB, name, discipline, objects string, file *repeating) Source {
	t.Helper()
	area := labels.E("File_Area_Observational", labels.E("File", labels.E("file_name", name)), objects)
	document, err := label.Parse([]byte(labels.E("Product_Observational",
		labels.E("Observation_Area", labels.E("Discipline_Area", discipline)), area)))
	if err != nil {
		t.Fatal(err)
	}
	detail := &archive.Detail{Label: document, Outline: archive.Outline{Files: []archive.File{{Name: name, Path: name}}}}
	if file != nil {
		detail.Files[0].Present, detail.Files[0].Size = true, file.size
	}
	return Source{Detail: detail, Thumbnail: true, Open: func(string) (File, error) { return file, nil }}
}

func first(t testing.TB, objects string, file *repeating) *Preview {
	t.Helper()
	previews, _ := Of(sourceOf(t, "data", "", objects, file))
	return previews[0]
}

func sound(t *testing.T, objects string, file *repeating) *Preview {
	t.Helper()
	p := first(t, objects, file)
	if p.Problem != "" {
		t.Fatal(p.Problem)
	}
	return p
}

func expect(t *testing.T, what string, got any, want string) {
	t.Helper()
	if text := fmt.Sprint(got); text != want {
		t.Errorf("%s: got %s, want %s", what, text, want)
	}
}

func greys(t *testing.T, data []byte) (levels []int) {
	t.Helper()
	decoded, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	size := decoded.Bounds().Size()
	for i := range size.X * size.Y {
		level, _, _, alpha := decoded.At(i%size.X, i/size.X).RGBA()
		levels = append(levels, int(level>>8))
		if alpha == 0 {
			levels[i] = -1
		}
	}
	return levels
}

func TestATablePlotsMeasurementsAgainstTimeWithoutSpecialConstants(t *testing.T) {
	fields := labels.Cell("Error", "ASCII_Real") + labels.Cell("When", "ASCII_Date_Time_YMD_UTC") +
		labels.Cell("Flux", "ASCII_Integer", labels.Leaves("unit W scaling_factor 0.5"), labels.Special("missing_constant -99"))
	p := sound(t, labels.Delimited(4, fields),
		fileOf("\xef\xbb\xbf1.50,2020-01-01T00:00Z,0\n3,2020-01-01T01:00Z,-99\n2,2020-01-01T02:00Z,20\n1,2020-01-01T04:00Z,10\n"))
	expect(t, "rows", p.Table.Rows[:2],
		"[[[{1.50 false}] [{2020-01-01T00:00Z false}] [{0 false}]] [[{3 false}] [{2020-01-01T01:00Z false}] [{-99 true}]]]")
	plot := p.Plots[0]
	expect(t, "x", fmt.Sprint(plot.X.Title, " ", plot.X.Note, plot.X.Ticks),
		"When from 2020-01-01[{0 00:00} {250 01:00} {500 02:00} {750 03:00} {1000 04:00}]")
	expect(t, "panels", len(plot.Panels), "1")
	expect(t, "lines", plot.Panels[0].Lines, "[{Flux (W) M0 955l0 0M500 45l0 0 500 455}]")
	expect(t, "y", plot.Panels[0].Y.Ticks[5], "{955 10}")
}

func TestALongGroupIsASpectrumAgainstItsWavelengths(t *testing.T) {
	group := labels.Group("Binary", 5, 1, 10,
		labels.Field("Binary", "Wavelength", "UnsignedByte", 1, 1)+labels.Field("Binary", "Counts", "UnsignedByte", 2, 1))
	p := sound(t, labels.Binary(1, 10, group), fileOf([]byte{10, 7, 20, 9, 30, 8, 40, 1, 50, 2}))
	expect(t, "row", p.Table.Rows, "[[[{10 false} {20 false} {30 false}] [{7 false} {9 false} {8 false}]]]")
	expect(t, "plot", []any{len(p.Plots), p.Plots[0].Panels[0].Title, p.Plots[0].X.Title}, "[1 Counts Wavelength]")
}

func TestAWideTableIsCut(t *testing.T) {
	p := sound(t, labels.Delimited(1, strings.Repeat(labels.Cell("n", "ASCII_Integer"), 1000)), fileOf(strings.Repeat("1,", 999)+"1\r\n"))
	expect(t, "columns", []int{len(p.Table.Rows[0]), len(p.Table.Columns), p.Table.Fields}, "[40 300 1000]")
}

func TestAnImageHonoursScalingConstantsAndOrientation(t *testing.T) {
	display := labels.E("Display_Settings", labels.E("Local_Internal_Reference", labels.Leaves("local_identifier_reference pixels")),
		labels.E("Display_Direction", labels.Leaves("vertical_display_axis Line"), labels.E("vertical_display_direction", "Bottom to Top")))
	array := labels.Array("UnsignedByte", "scaling_factor -2 value_offset 100", labels.Special("missing_constant 255"), 2, 2)
	previews, _ := Of(sourceOf(t, "data", display, array, fileOf([]byte{0, 10, 255, 50})))
	picture := previews[0].Picture
	expect(t, "pixels", greys(t, picture.Data), "[-1 0 255 204]")
	expect(t, "range", picture.Low+" "+picture.High, "0 100")
	expect(t, "thumbnail", picture.Thumbnail, "<nil>")
}

func TestACubeShowsItsBandsAndSpectrum(t *testing.T) {
	spectral := labels.E("Spectral_Characteristics", labels.E("Local_Internal_Reference", labels.Leaves("local_identifier_reference pixels")),
		labels.E("Uniformly_Sampled_Wavelength",
			labels.Leaves("axis_name Band sampling_scale Linear first_center_wavelength 400 last_center_wavelength 500")))
	previews, _ := Of(sourceOf(t, "data", spectral, labels.Array("UnsignedByte", "", "", 2, 1, 2), fileOf([]byte{0, 10, 30, 20})))
	p := previews[0]
	expect(t, "bands", fmt.Sprint(p.Bands.Labels, greys(t, p.Bands.Data)), "[Band 1 Band 2] [0 255 255 0]")
	expect(t, "axes", fmt.Sprint(p.Plots[0].X.Title, p.Plots[0].X.Ticks[0], p.Plots[0].Panels[0].Y.Ticks[0]), "Wavelength{0 400} {45 5}")
}

func TestACubesBandsLeaveOutWhatIsNoMeasurement(t *testing.T) {
	p := sound(t, labels.Array("UnsignedByte", "", labels.Special("valid_maximum 99"), 2, 1, 3), fileOf([]byte{0, 200, 10, 30, 20, 20}))
	expect(t, "bands", greys(t, p.Bands.Data), "[0 -1 255 255 0 0]")
}

func TestHugeFilesAreSampled(t *testing.T) {
	const size = 5 << 30
	text, cell := strings.Repeat("1\r\n2\r\n4\r\n", 999), labels.Field("Character", "n", "ASCII_Integer", 1, 1)
	for name, objects := range map[string]string{
		"fixed":     labels.Character(size/3, 3, cell),
		"delimited": labels.Delimited(size/3, labels.Cell("n", "ASCII_Integer")),
		"image":     labels.Array("UnsignedByte", "", "", 1<<16, 1<<16),
		"sliver":    labels.Array("UnsignedByte", "", "", 2, 1<<31),
		"interleaved": strings.NewReplacer(">Band<", ">Sample<", ">Sample<", ">Band<").Replace(labels.Array("UnsignedByte", "", "",
			1000, 1000, 5000)),
		"list": labels.Array("UnsignedByte", "", "", size),
		"text": labels.E("Stream_Text", labels.Leaves("offset 0")),
	} {
		file := &repeating{pattern: []byte(text), size: size}
		p := sound(t, objects, file)
		if file.read > 256<<20 || p.Picture == nil && p.Plots == nil && p.Excerpt == nil {
			t.Errorf("%s: read %d bytes for %+v", name, file.read, p)
		}
		if p.Picture != nil && (max(p.Picture.Width, p.Picture.Height) > maxSide || len(p.Picture.Data) > 1<<20) {
			t.Errorf("%s: %d × %d pixels in %d bytes", name, p.Picture.Width, p.Picture.Height, len(p.Picture.Data))
		}
		if p.Plots != nil && len(p.Plots[0].Panels[0].Lines[0].Path) > 5000 {
			t.Errorf("%s: the plot is not thinned", name)
		}
	}
}

func TestALargeTableThatIsCutShortSaysWhereItEnds(t *testing.T) {
	for _, records := range []int64{6_000_002, 9_000_000_000} {
		file := &repeating{pattern: []byte(strings.Repeat("1\r\n2\r\n4\r\n", 999)), size: 3 * 6_000_001}
		p := first(t, labels.Character(records, 3, labels.Field("Character", "n", "ASCII_Integer", 1, 1)), file)
		expect(t, "problem", p.Problem, fmt.Sprintf("the file ends after 6000001 of %d records", records))
		expect(t, "caption", strings.HasPrefix(p.Plots[0].Caption, "The first 6,000,001 of"), "true")
	}
}

var encodedImage = labels.E("Encoded_Image", labels.Leaves("offset 0"))

func noise(side int) *image.Gray {
	picture := image.NewGray(image.Rect(0, 0, side, side))
	_, _ = rand.NewChaCha8([32]byte{}).Read(picture.Pix)
	return picture
}

func asPNG(picture image.Image) []byte {
	var data bytes.Buffer
	_ = png.Encode(&data, picture)
	return data.Bytes()
}

func TestAPreviewThatCannotBeMadeSaysWhy(t *testing.T) {
	bomb := asPNG(noise(1))
	copy(bomb[16:], []byte{0, 1, 0, 0, 0, 1, 0, 0})
	binary.BigEndian.PutUint32(bomb[29:], crc32.ChecksumIEEE(bomb[12:29]))
	cell := labels.Cell("n", "ASCII_Integer")
	for _, c := range []struct {
		objects string
		file    *repeating
		want    string
	}{
		{labels.Delimited(2, cell), nil, "the file data is not in the archive"},
		{labels.Delimited(2, cell), fileOf("1\r\n"), "the file ends after 1 of 2 records"},
		{labels.Delimited(1, labels.Cell("n", "Real")), fileOf("1\r\n"), `unknown data_type "Real" (line 1 of the label)`},
		{labels.Binary(1, 1<<30, labels.Field("Binary", "n", "SignedByte", 1, 1)), fileOf("1"), "more than 32 MiB"},
		{labels.Array("SignedMSB2", "", "", 2, 2), fileOf("1234"), "ends at byte 8, but its file has 4 bytes"},
		{labels.Array("SignedByte", "", labels.Special("missing_constant 48"), 2, 2), fileOf("0000"), "special constant"},
		{labels.E("Header", labels.Leaves("offset 9 object_length 2")), fileOf("1234"), "no bytes at offset 9"},
		{encodedImage, fileOf(bomb), "33 million pixels"},
		{encodedImage, fileOf(asPNG(noise(9))[:60]), "not enough pixel data"},
		{encodedImage, fileOf(asPNG(noise(9))[:20]), "the file ends before the image does"},
		{encodedImage, fileOf("<svg/>"), "none of them"},
	} {
		if p := first(t, c.objects, c.file); !strings.Contains(p.Problem, c.want) || p.Picture != nil {
			t.Errorf("got %q, want %q", p.Problem, c.want)
		}
	}
}

func TestBrowseImagesAreEncodedAgainOnlyWhereNeeded(t *testing.T) {
	small := sound(t, encodedImage, fileOf(asPNG(noise(20)))).Picture
	expect(t, "small", []any{small.Data == nil, small.Thumbnail}, "[true <nil>]")
	medium := sound(t, encodedImage, fileOf(asPNG(noise(600)))).Picture
	expect(t, "medium", []any{medium.Data == nil, medium.Thumbnail.Width}, "[true 300]")
	large := sound(t, encodedImage, fileOf(asPNG(noise(1500)))).Picture
	expect(t, "large", []any{large.Extension, large.Width, large.Thumbnail.Width}, "[.jpg 750 250]")
	var data bytes.Buffer
	source := image.NewGray(image.Rect(0, 0, 2, 1))
	source.SetGray(1, 0, color.Gray{200})
	_ = tiff.Encode(&data, source, nil)
	expect(t, "TIFF", greys(t, sound(t, encodedImage, fileOf(data.Bytes())).Picture.Data), "[0 200]")
}

func TestTextIsReadAsPeopleSaveIt(t *testing.T) {
	stream := labels.E("Stream_Text", labels.Leaves("offset 0"))
	for _, text := range []string{"5°\r\nx\r\n", "\xef\xbb\xbf5°\nx", "5°\rx", "\xff\xfe5\x00\xb0\x00\n\x00x\x00"} {
		expect(t, text, *sound(t, stream, fileOf(text)).Excerpt, "{5°\nx false}")
	}
	expect(t, "a stray byte", sound(t, stream, fileOf("5\xb0")).Excerpt.Text, "5\uFFFD")
	if cut := sound(t, stream, fileOf("x"+strings.Repeat("°", maxExcerptBytes))).Excerpt; !cut.Cut || !strings.HasSuffix(cut.Text, "°°") {
		t.Error("a cut within a character changes the encoding")
	}
	header := labels.E("Header", labels.Leaves("offset 0 object_length 160 parsing_standard_id FITS"))
	expect(t, "cards", sound(t, header, fileOf(fmt.Sprintf("%-80s%-80sdata", "SIMPLE", "END"))).Excerpt.Text, "SIMPLE\nEND")
	expect(t, "binary", sound(t, stream, fileOf("a\x00\x01\x02b")).Linked, "true")
	previews, _ := Of(sourceOf(t, "page.HTML", "", stream, fileOf("<p>text")))
	expect(t, "HTML", []any{previews[0].Linked, previews[0].Excerpt}, "[true <nil>]")
}

func TestAxesHaveAFewShortDistinctTicksForAnyRange(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 20000 {
		least := random.NormFloat64() * math.Pow10(random.IntN(590)-295)
		most := least + math.Abs(least)*random.Float64()*math.Pow10(2-random.IntN(20))
		axis := numberAxis(least, most, false, random.IntN(2) == 0)
		faulty := slices.ContainsFunc(axis.Ticks, func(tick Tick) bool {
			return len([]rune(tick.Label)) > 9 || tick.Place < -10 || tick.Place > Size+10
		})
		distinct := slices.CompactFunc(slices.Clone(axis.Ticks), func(a, b Tick) bool { return a.Label == b.Label })
		if faulty || len(axis.Ticks) < 2 || len(axis.Ticks) > 7 || len(distinct) < len(axis.Ticks) {
			t.Fatalf("from %g to %g: %+v", least, most, axis)
		}
	}
	clock := numberAxis(88026373, 88026492, true, false)
	expect(t, "offset", fmt.Sprint(clock.Note, clock.Ticks), "ticks + 88026000[{227 400} {647 450}]")
}

func FuzzNoDataMakesAPreviewPanic(f *testing.F) {
	doubles := labels.Field("Binary", "time", "IEEE754MSBDouble", 1, 8) + labels.Field("Binary", "y", "IEEE754LSBDouble", 9, 8)
	objects := labels.Binary(3, 16, doubles) + labels.Array("IEEE754MSBDouble", "", "", 2, 1, 2) + labels.Array("ComplexLSB8", "", "", 3) +
		labels.Delimited(3, labels.Cell("t", "ASCII_Date_Time")+labels.Cell("y", "ASCII_Real")) + labels.E("Header", labels.Leaves("offset 0"))
	f.Add([]byte("2020-001T00:00:00.1,1e308\r\n2020-001T00:00:00.2,-1\r\n9999,5e-324\r\n"))
	f.Add(bytes.Repeat([]byte{0x7f, 0xf0, 0, 0, 0, 0, 0, 0}, 6))
	f.Fuzz(func(t *testing.T, data []byte) {
		previews, _ := Of(sourceOf(t, "data", "", objects, fileOf(data)))
		for _, p := range previews {
			if p.Problem == undecodableBytes {
				t.Errorf("object %d panicked", p.Number)
			}
		}
	})
}
