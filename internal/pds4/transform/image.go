package transform

import (
	"image"
	"image/png"
	"io"
	"math"
	"sync"
)

// DefaultClip is the percentage of values that a stretch gives up at each end.
const DefaultClip = 0.5

// Percentiles returns two percentiles of the finite values, or their whole range
// if those are equal. Of a large raster it looks at a fixed, scattered sample.
func (r *Raster) Percentiles(lower, upper float64) (low, high float64) {
	const sampleSize = 1 << 18
	least, most, finite := math.Inf(1), math.Inf(-1), 0
	for _, v := range r.Values {
		if isFinite(v) {
			finite++
			if v < least || v > most { // seldom, and min and max are slow
				least, most = min(least, v), max(most, v)
			}
		}
	}
	if finite == 0 {
		return 0, 0
	}
	sample, random := make([]float64, 0, min(finite, sampleSize)), uint64(1)
	for _, v := range r.Values {
		random = random*6364136223846793005 + 1442695040888963407
		if isFinite(v) && random>>32*uint64(finite)>>32 < sampleSize {
			sample = append(sample, v)
		}
	}
	low, high = percentile(sample, lower), percentile(sample, upper)
	if low == high {
		return least, most
	}
	return low, high
}

func isFinite(v float64) bool {
	return v-v == 0 //nolint:staticcheck // false for NaN and infinities
}

// percentile selects by partitioning, which reorders the numbers.
func percentile(numbers []float64, percent float64) float64 {
	rank := int(float64(min(max(percent, 0), 100)/100*float64(len(numbers)-1)) + 0.5)
	for first, last := 0, len(numbers)-1; first < last; {
		pivot, i, j := numbers[(first+last)/2], first, last
		for i <= j {
			for numbers[i] < pivot {
				i++
			}
			for numbers[j] > pivot {
				j--
			}
			if i <= j {
				numbers[i], numbers[j] = numbers[j], numbers[i]
				i, j = i+1, j-1
			}
		}
		if j < rank {
			first = i
		}
		if rank < i {
			last = j
		}
	}
	return numbers[rank]
}

// Image has a byte for each channel: grey, grey and alpha, RGB or RGBA.
type Image struct {
	Width, Height, Channels int
	Pixels                  []byte
}

// Stretch maps low to black and high to white, in every channel alike. A pixel
// with no value in any channel is transparent.
func (r *Raster) Stretch(low, high float64) *Image {
	stretched := &Image{Width: r.Width, Height: r.Height, Channels: r.Channels}
	for _, v := range r.Values {
		if math.IsNaN(v) {
			stretched.Channels++
			break
		}
	}
	pixels := make([]byte, 0, r.Width*r.Height*stretched.Channels)
	// Halving keeps the widest range of doubles from overflowing.
	black, width := float64(low/2), float64(high/2)-float64(low/2)
	for rest := r.Values; len(rest) > 0; rest = rest[r.Channels:] {
		var alpha byte
		for _, v := range rest[:r.Channels] {
			var shade byte
			switch share := (float64(v/2) - black) / width; {
			case math.IsNaN(v):
				pixels = append(pixels, 0)
				continue
			case share >= 1:
				shade = 255
			case share > 0:
				shade = byte(float64(255*share) + 0.5)
			case math.IsNaN(share):
				shade = 128 // the picture has one value
			}
			pixels, alpha = append(pixels, shade), 255
		}
		if stretched.Channels > r.Channels {
			pixels = append(pixels, alpha)
		}
	}
	stretched.Pixels = pixels
	return stretched
}

// Standard converts the pixels for package image.
func (m *Image) Standard() image.Image {
	bounds := image.Rect(0, 0, m.Width, m.Height)
	if m.Channels == 1 {
		return &image.Gray{Pix: m.Pixels, Stride: m.Width, Rect: bounds}
	}
	converted := image.NewNRGBA(bounds)
	for i := range m.Width * m.Height {
		from, to := m.Pixels[i*m.Channels:][:m.Channels], converted.Pix[4*i:]
		to[0], to[1], to[2], to[3] = from[0], from[0], from[0], 255
		if m.Channels > 2 {
			to[1], to[2] = from[1], from[2]
		}
		if m.Channels%2 == 0 {
			to[3] = from[m.Channels-1]
		}
	}
	return converted
}

// WritePNG writes the image.
func (m *Image) WritePNG(w io.Writer) error {
	encoder := png.Encoder{BufferPool: &pngBuffers}
	return encoder.Encode(w, m.Standard())
}

// pngBuffers spares each small picture the making of a compressor.
var pngBuffers bufferPool

type bufferPool struct{ pool sync.Pool }

func (p *bufferPool) Get() *png.EncoderBuffer {
	buffer, _ := p.pool.Get().(*png.EncoderBuffer)
	return buffer
}

func (p *bufferPool) Put(buffer *png.EncoderBuffer) { p.pool.Put(buffer) }
