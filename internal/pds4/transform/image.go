package transform

import (
	"hash/crc32"
	"io"
	"math"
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
			if finite++; v < least || v > most { // seldom, and min and max are slow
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
	if low, high = percentile(sample, lower), percentile(sample, upper); low == high {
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
	image := &Image{Width: r.Width, Height: r.Height, Channels: r.Channels}
	for _, v := range r.Values {
		if math.IsNaN(v) {
			image.Channels++
			break
		}
	}
	pixels := make([]byte, 0, r.Width*r.Height*image.Channels)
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
		if image.Channels > r.Channels {
			pixels = append(pixels, alpha)
		}
	}
	image.Pixels = pixels
	return image
}

// WritePNG compresses through what zlib returns, or not at all if that is nil:
// the browser's engine has no room for a compressor.
func (image *Image) WritePNG(w io.Writer, zlib func(io.Writer) io.WriteCloser) error {
	const bitDepth = 8
	chunks := &chunkWriter{to: w}
	_, chunks.err = io.WriteString(w, "\x89PNG\r\n\x1a\n")
	header := appendBig(appendBig(nil, uint32(image.Width)), uint32(image.Height))
	chunks.chunk("IHDR", append(header, bitDepth, "\x00\x04\x02\x06"[image.Channels-1], 0, 0, 0))
	var data io.WriteCloser = &storer{to: chunks, low: 1}
	if zlib != nil {
		data = zlib(chunks)
	}
	// Each byte is written as its difference from the pixel to its left.
	const filterSub = 1
	length := image.Width * image.Channels
	line := append(make([]byte, 0, 1+length), filterSub)
	for rest := image.Pixels; len(rest) > 0 && chunks.err == nil; rest = rest[length:] {
		line = append(line[:1], rest[:length]...)
		for i := image.Channels; i < length; i++ {
			line[1+i] -= rest[i-image.Channels]
		}
		_, _ = data.Write(line) // chunks keeps any error
	}
	_ = data.Close()
	chunks.flush()
	chunks.chunk("IEND", nil)
	return chunks.err
}

func appendBig(to []byte, word uint32) []byte {
	return append(to, byte(word>>24), byte(word>>16), byte(word>>8), byte(word))
}

// chunkWriter writes a PNG's chunks, and gathers what is written to it into IDATs.
type chunkWriter struct {
	to      io.Writer
	pending []byte
	err     error
}

func (c *chunkWriter) chunk(kind string, data []byte) {
	whole := append(append(appendBig(nil, uint32(len(data))), kind...), data...)
	if c.err == nil {
		_, c.err = c.to.Write(appendBig(whole, crc32.ChecksumIEEE(whole[4:])))
	}
}

func (c *chunkWriter) Write(data []byte) (int, error) {
	if c.pending = append(c.pending, data...); len(c.pending) >= 64<<10 {
		c.flush()
	}
	return len(data), c.err
}

func (c *chunkWriter) flush() {
	c.chunk("IDAT", c.pending)
	c.pending = c.pending[:0]
}

// storer frames data as zlib without compressing them.
type storer struct {
	to        *chunkWriter
	begun     bool
	low, high uint32 // of the Adler-32 checksum
}

func (s *storer) Write(data []byte) (int, error) {
	if !s.begun {
		s.begun, s.to.pending = true, append(s.to.pending, 0x78, 0x01)
	}
	for _, b := range data {
		s.low = (s.low + uint32(b)) % 65521
		s.high = (s.high + s.low) % 65521
	}
	for rest := data; len(rest) > 0; {
		n := min(len(rest), math.MaxUint16)
		s.to.pending = append(s.to.pending, 0, byte(n), byte(n>>8), ^byte(n), ^byte(n>>8))
		_, _ = s.to.Write(rest[:n])
		rest = rest[n:]
	}
	return len(data), s.to.err
}

func (s *storer) Close() error {
	_, err := s.to.Write(appendBig([]byte{1, 0, 0, 0xff, 0xff}, s.high<<16|s.low))
	return err
}
