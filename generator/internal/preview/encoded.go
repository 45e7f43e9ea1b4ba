package preview

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/gif"
	"image/jpeg"
	"image/png"
	"io"
	"sync"

	"golang.org/x/image/bmp"
	"golang.org/x/image/tiff"

	"github.com/pdssite/pdssite/generator/internal/wording"
	"github.com/pdssite/pdssite/internal/pds4/transform"
)

const (
	// An image in a browser's format is shown as it is, up to these limits.
	maxDirectBytes  = 1 << 20
	maxDirectPixels = 4 << 20
	// No larger image is decoded, since a few bytes can claim any size.
	maxDecodedBytes  = 128 << 20
	maxDecodedPixels = 32 << 20
)

// largeImage lets one core at a time hold a large image: memory is the process's.
var largeImage sync.Mutex

type imageFormat struct {
	magic string
	// end is how a whole file ends, in a format that browsers show.
	end    string
	config func(io.Reader) (image.Config, error)
	decode func(io.Reader) (image.Image, error)
}

func (f *imageFormat) isTIFF() bool { return f.magic[:2] == "II" || f.magic[:2] == "MM" }

const pngMagic = "\x89PNG"

var imageFormats = []imageFormat{
	{pngMagic, "IEND\xae\x42\x60\x82", png.DecodeConfig, png.Decode},
	{"\xff\xd8", "\xff\xd9", jpeg.DecodeConfig, jpeg.Decode},
	{"GIF8", ";", gif.DecodeConfig, gif.Decode},
	{"II*\x00", "", tiff.DecodeConfig, tiff.Decode},
	{"MM\x00*", "", tiff.DecodeConfig, tiff.Decode},
	{"II+\x00", "", tiff.DecodeConfig, tiff.Decode},
	{"MM\x00+", "", tiff.DecodeConfig, tiff.Decode},
	{"BM", "", bmp.DecodeConfig, bmp.Decode},
}

// formatOf goes by a file's bytes, whatever its name and label say. It also reports
// whether a browser can show the file.
func formatOf(file *io.SectionReader) (format *imageFormat, showable bool, err error) {
	var head, tail [8]byte
	if _, err := file.ReadAt(head[:], 0); err != nil && !errors.Is(err, io.EOF) {
		return nil, false, err
	}
	_, _ = file.ReadAt(tail[:], file.Size()-int64(len(tail))) // decoding will report a failure
	for i, format := range imageFormats {
		if bytes.HasPrefix(head[:], []byte(format.magic)) {
			return &imageFormats[i], format.end != "" && bytes.HasSuffix(tail[:], []byte(format.end)), nil
		}
	}
	return nil, false, errors.New("only PNG, JPEG, GIF, TIFF and BMP images can be shown, and this is none of them")
}

func (m *maker) encodedImage(p *Preview, offset, length int64) error {
	m.pictures++
	if m.pictures > maxPictures {
		return errPictures
	}
	section := func() *io.SectionReader { return io.NewSectionReader(m.reader, offset, min(length, maxDecodedBytes)) }
	format, showable, err := formatOf(section())
	if err != nil {
		return err
	}
	refuse := undecodable
	if format.isTIFF() {
		kind, err := readTIFFKind(io.NewSectionReader(m.reader, offset, length))
		if err != nil {
			return undecodable(err)
		}
		refuse = kind.explain
		if !kind.isDecodable() {
			p.Summary += pixelCount(kind.tags[tagWidth], kind.tags[tagHeight])
			return kind.refusal()
		}
	}
	size, err := format.config(section())
	if err != nil {
		return refuse(err)
	}
	pixels := int64(size.Width) * int64(size.Height)
	p.Summary += pixelCount(int64(size.Width), int64(size.Height))
	if pixels <= 0 || pixels > maxDecodedPixels || length > maxDecodedBytes {
		return errors.New("an image is shown only if it has from 1 to 33 million pixels, in at most 128 MiB")
	}
	own := Image{Width: size.Width, Height: size.Height}
	deep := isDeep(size.ColorModel)
	direct := showable && !deep && length == p.File.Size && length <= maxDirectBytes && pixels <= maxDirectPixels
	if direct && (!m.Thumbnail || length <= smallImage && pixels <= maxPixels) {
		p.Picture, m.Thumbnail = &Picture{Image: own}, false
		return nil
	}
	if pixels > maxDirectPixels {
		largeImage.Lock()
		defer largeImage.Unlock()
	}
	m.budget -= pixels // a small file can be slow to decode
	decoded, err := format.decode(section())
	if err != nil {
		return refuse(err)
	}
	if direct {
		p.Picture, m.Thumbnail = &Picture{Image: own, Thumbnail: thumbnail(decoded)}, false
		return nil
	}
	step := (max(size.Width, size.Height)-1)/maxSide + 1
	for pixels > 2*maxPixels*int64(step*step) {
		step++
	}
	if deep {
		m.stretched(p, rasterOf(decoded, step))
	} else {
		// A PNG that packs so well is a drawing, whose lines JPEG would smear.
		p.Picture = m.picture(reduce(decoded, step), format.magic == pngMagic && length < pixels/4)
	}
	if step > 1 {
		p.Picture.Caption = fmt.Sprintf("Reduced %d times.", step)
	}
	return nil
}

func pixelCount(width, height int64) string {
	return ", " + wording.Number(width) + " × " + wording.Number(height) + " pixels"
}

// isDeep reports whether samples have 16 bits. Instruments seldom fill those, so such an
// image needs a stretch.
func isDeep(model color.Model) bool {
	return model == color.Gray16Model || model == color.RGBA64Model || model == color.NRGBA64Model
}

// rasterOf takes every step'th pixel of a deep image. Transparent ones are null.
func rasterOf(source image.Image, step int) *transform.Raster {
	bounds := source.Bounds()
	raster := &transform.Raster{Width: (bounds.Dx()-1)/step + 1, Height: (bounds.Dy()-1)/step + 1, Channels: 3}
	if source.ColorModel() == color.Gray16Model {
		raster.Channels = 1
	}
	raster.Values = make([]float64, 0, raster.Width*raster.Height*raster.Channels)
	pixels := source.(image.RGBA64Image) // as is every image of the standard library
	for y := bounds.Min.Y; y < bounds.Max.Y; y += step {
		for x := bounds.Min.X; x < bounds.Max.X; x += step {
			c := pixels.RGBA64At(x, y)
			for _, sample := range []uint16{c.R, c.G, c.B}[:raster.Channels] {
				raster.Values = append(raster.Values, float64(sample)*0xffff/float64(c.A)) // NaN where both are 0
			}
		}
	}
	return raster
}

func undecodable(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errors.New("the file ends before the image does")
	}
	return fmt.Errorf("the image could not be decoded: %w", err)
}
