package demo

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/png"
	"math"
)

// terrain returns the brightness, from 0 to 1, of cratered ground lit from the left.
func terrain(o *observation) []float64 {
	random, width, height := o.random(2), o.Samples+1, o.Lines
	heights, size := make([]float64, width*height), float64(o.Samples)
	for wave := range 9 {
		direction, phase, length := 2*math.Pi*random.Float64(), 7*random.Float64(), size/(4+7*float64(wave)*random.Float64())
		across, down := math.Cos(direction)/length, math.Sin(direction)/length
		for i := range heights {
			x, y := float64(i%width), float64(i/width)
			heights[i] += 0.035 * length * math.Sin(phase+x*across+y*down+math.Sin(phase+0.6*(y*across-x*down)))
		}
	}
	for range o.Samples / 2 {
		x0, y0 := size*random.Float64(), float64(height)*random.Float64()
		radius := size * 0.007 / math.Pow(random.Float64()+0.006, 0.65)
		for y := max(int(y0-2*radius), 0); y < min(int(y0+2*radius), height); y++ {
			for x := max(int(x0-2*radius), 0); x < min(int(x0+2*radius), width); x++ {
				heights[y*width+x] += 0.22 * radius * craterProfile(math.Hypot(float64(x)-x0, float64(y)-y0)/radius)
			}
		}
	}
	brightness := make([]float64, 0, o.Samples*o.Lines)
	for i := range heights {
		if i%width < o.Samples {
			brightness = append(brightness, 0.5+0.48*math.Tanh(1.6*(heights[i+1]-heights[i])+0.02*random.NormFloat64()))
		}
	}
	return brightness
}

// craterProfile is a bowl within a radius of 1, and a rim that fades out at 2.
func craterProfile(distance float64) float64 {
	if distance < 1 {
		return distance*distance - 0.72
	}
	return 0.28 * math.Pow(max(2-distance, 0), 4)
}

func imageData(o *observation) (data []byte) {
	for _, brightness := range terrain(o) {
		data = binary.BigEndian.AppendUint16(data, uint16(200+3600*brightness))
	}
	return data
}

func browseData(o *observation) []byte {
	picture := image.NewGray(image.Rect(0, 0, o.Samples, o.Lines))
	for i, brightness := range terrain(o) {
		picture.Pix[i] = uint8(255 * brightness)
	}
	var data bytes.Buffer
	_ = (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&data, picture) // writes to memory cannot fail
	return data.Bytes()
}

// reflectance is a reddish surface with absorption bands of water and carbon dioxide.
func reflectance(micrometres, depth float64) float64 {
	band := func(centre, width float64) float64 {
		return math.Exp(-(micrometres - centre) * (micrometres - centre) / (width * width))
	}
	return (0.2 + 0.06*micrometres) * (1 - depth*(0.6*band(1.4, 0.05)+band(1.95, 0.08)+0.5*band(2.3, 0.04)))
}

func cubeData(o *observation) (data []byte) {
	ground := terrain(o)
	for band := range o.Bands {
		for i, brightness := range ground {
			value := 2 * brightness * reflectance(1+float64(band)*o.BandStep(), 0.8*float64(i/o.Samples)/float64(o.Lines))
			data = binary.LittleEndian.AppendUint32(data, math.Float32bits(float32(value)))
		}
	}
	return data
}

// BandStep returns the micrometres from one band of a cube to the next.
func (o *observation) BandStep() float64 {
	return 1.5 / float64(o.Bands-1)
}
