package preview

import (
	"bytes"
	"image"
	"image/color"
	"image/jpeg"

	"github.com/pdssite/pdssite/internal/pds4/transform"
)

const (
	maxPixels = 1 << 20
	maxSide   = 4096
	// A picture of up to smallImage bytes is its own thumbnail.
	smallImage    = 48 << 10
	thumbnailSide = 320
	// Up to losslessBytes of pixels are kept exactly.
	losslessBytes = 128 << 10
)

// Image is a file that browsers can show.
type Image struct {
	// Data is nil where the product's own file serves.
	Data          []byte
	Extension     string
	Width, Height int
}

// Picture is an array or an encoded image.
type Picture struct {
	Image
	// Thumbnail is nil where Image is small enough to be it, or none was asked for.
	Thumbnail *Image
	// Low and High are the values shown as black and white, for an array.
	Low, High, Unit string
	Caption         string
}

func (m *maker) picture(pixels *transform.Image, lossless bool) *Picture {
	picture := &Picture{Image: encode(pixels, lossless)}
	if m.Thumbnail && len(picture.Data) > smallImage {
		picture.Thumbnail = thumbnail(standard(pixels))
	}
	m.Thumbnail = false
	return picture
}

// thumbnail is always a JPEG, which shows transparent pixels as black.
func thumbnail(source image.Image) *Image {
	size := source.Bounds().Size()
	return new(encodeJPEG(reduce(source, (max(size.X, size.Y)-1)/thumbnailSide+1)))
}

func encode(pixels *transform.Image, lossless bool) Image {
	if !lossless && len(pixels.Pixels) > losslessBytes {
		return encodeJPEG(chequered(pixels))
	}
	var data bytes.Buffer
	_ = pixels.WritePNG(&data) // writes to memory cannot fail
	return Image{data.Bytes(), ".png", pixels.Width, pixels.Height}
}

// chequered paints transparent pixels as preview.css would, since JPEG has none.
func chequered(pixels *transform.Image) *transform.Image {
	channels := pixels.Channels
	if channels%2 == 1 {
		return pixels
	}
	const square = 8
	shades := [2][]byte{{0xb9, 0xcb, 0xe6}, {0xe9, 0xef, 0xf8}}
	opaque := &transform.Image{Width: pixels.Width, Height: pixels.Height, Channels: 3, Pixels: make([]byte, 0, 3*pixels.Width*pixels.Height)}
	for i := range pixels.Width * pixels.Height {
		switch from := pixels.Pixels[i*channels:][:channels]; {
		case from[channels-1] == 0:
			opaque.Pixels = append(opaque.Pixels, shades[(i%pixels.Width/square+i/pixels.Width/square)%2]...)
		case channels == 2:
			opaque.Pixels = append(opaque.Pixels, from[0], from[0], from[0])
		default:
			opaque.Pixels = append(opaque.Pixels, from[:3]...)
		}
	}
	return opaque
}

func encodeJPEG(pixels *transform.Image) Image {
	var data bytes.Buffer
	_ = jpeg.Encode(&data, standard(pixels), &jpeg.Options{Quality: 85}) // no side is longer than maxSide
	return Image{data.Bytes(), ".jpg", pixels.Width, pixels.Height}
}

// standard converts pixels for JPEG and thumbnails. Transparent ones become black.
func standard(pixels *transform.Image) image.Image {
	converted := pixels.Standard()
	if coloured, ok := converted.(*image.NRGBA); ok {
		for alpha := 3; alpha < len(coloured.Pix); alpha += 4 {
			coloured.Pix[alpha] = 255
		}
		return (*image.RGBA)(coloured) // the same once opaque, and faster to encode
	}
	return converted
}

// reduce makes a pixel of each square of step × step, by averaging up to 16 of its
// pixels in whole numbers. It lays the image on white, as its author will have seen it.
func reduce(source image.Image, step int) *transform.Image {
	bounds := source.Bounds()
	reduced := &transform.Image{Width: (bounds.Dx()-1)/step + 1, Height: (bounds.Dy()-1)/step + 1, Channels: 3}
	if model := source.ColorModel(); model == color.GrayModel || model == color.Gray16Model {
		reduced.Channels = 1
	}
	reduced.Pixels = make([]byte, 0, reduced.Width*reduced.Height*reduced.Channels)
	pixels, skip := source.(image.RGBA64Image), (step+3)/4 // as is every image of the standard library
	for top := bounds.Min.Y; top < bounds.Max.Y; top += step {
		for left := bounds.Min.X; left < bounds.Max.X; left += step {
			var sums [3]int
			count := 0
			for y := top; y < min(top+step, bounds.Max.Y); y += skip {
				for x := left; x < min(left+step, bounds.Max.X); x += skip {
					c := pixels.RGBA64At(x, y)
					paper := 0xffff - int(c.A)
					sums[0], sums[1], sums[2], count = sums[0]+int(c.R)+paper, sums[1]+int(c.G)+paper, sums[2]+int(c.B)+paper, count+1
				}
			}
			for _, sum := range sums[:reduced.Channels] {
				reduced.Pixels = append(reduced.Pixels, byte(sum/count>>8))
			}
		}
	}
	return reduced
}
