package transform

import (
	"errors"
	"math"

	"github.com/pdssite/pdssite/internal/pds4/array"
	"github.com/pdssite/pdssite/internal/pds4/object"
	"github.com/pdssite/pdssite/internal/pds4/value"
)

// MaxSamples bounds a Raster's values: its pixels times its channels.
const MaxSamples = 1 << 24

// Raster is a view's scaled values: rows from the top, pixels from the left, and
// a pixel's channels together. NaN stands for nulls.
type Raster struct {
	Width, Height, Channels int
	Steps
	Values []float64
}

// Steps are how many elements a pixel stands for, each way.
type Steps struct{ Across, Down int64 }

// Thin returns the steps and the size of a picture that takes about every step'th element.
// The short side of a strip is thinned less, or nothing of it would be left to see.
func (v View) Thin(step int64) (steps Steps, width, height int64) {
	const sliver, leastSide = 8, 64
	width, height = v.Layout.Axes[v.Horizontal].Elements, 1
	if v.Vertical >= 0 {
		height = v.Layout.Axes[v.Vertical].Elements
	}
	along := func(side, other int64) int64 {
		if side > other/sliver {
			return step
		}
		return min(step, max(side/min(leastSide, (other-1)/step+1), 1))
	}
	steps = Steps{along(width, height), along(height, width)}
	return steps, (width-1)/steps.Across + 1, (height-1)/steps.Down + 1
}

// walk says which elements of one axis to take, and where they go in a Raster.
type walk struct {
	count, step, stride int64
	elements            []int64 // if not every step'th
	start, jump         int
}

// Sample reads the view, thinned so as to have at most maxSamples values.
func (v View) Sample(stream *object.Stream, maxSamples int) (*Raster, error) {
	pixels := int64(max(min(maxSamples, MaxSamples)/max(len(v.Bands), 1), 1))
	for step := int64(1); ; step += 1 + step/64 {
		if _, width, height := v.Thin(step); width*height <= pixels {
			return v.SampleEvery(stream, step)
		}
	}
}

// SampleEvery reads the view, thinned by a step. It skips what it does not need, by
// seeking if the stream can.
func (v View) SampleEvery(stream *object.Stream, step int64) (*Raster, error) {
	channels := len(v.Bands)
	for _, band := range v.Bands {
		if band < 0 || band > 0 && (v.BandAxis < 0 || band >= v.Layout.Axes[v.BandAxis].Elements) {
			return nil, errors.New("the array has no band " + itoa(band+1))
		}
	}
	if channels != 1 && channels != 3 {
		return nil, errors.New("a picture has one band or three")
	}
	steps, width, height := v.Thin(step)
	r := &Raster{Width: int(width), Height: int(height), Channels: channels, Steps: steps}
	r.Values = make([]float64, r.Width*r.Height*channels)
	walks := make([]walk, len(v.Layout.Axes))
	for axis := range walks {
		w, reversed := walk{count: 1, step: 1, stride: v.Layout.Stride(axis)}, false
		switch axis {
		case v.Horizontal:
			w.count, w.step, w.jump, reversed = width, steps.Across, channels, v.RightToLeft
		case v.Vertical:
			w.count, w.step, w.jump, reversed = height, steps.Down, r.Width*channels, v.BottomToTop
		case v.BandAxis:
			w.elements = v.Bands
		}
		if reversed {
			w.start, w.jump = int(w.count-1)*w.jump, -w.jump
		}
		walks[axis] = w
	}
	s := sampler{layout: v.Layout, stream: stream, values: r.Values}
	s.take(walks, 0, 0, 1)
	if s.err != nil {
		return nil, s.err
	}
	return r, nil
}

type sampler struct {
	layout *array.Layout
	stream *object.Stream
	values []float64
	stored [128]float64 // scratch
	err    error
}

// take visits elements in the order of storage. Each bit of channels is one that
// the element goes to, since a band may serve several.
func (s *sampler) take(walks []walk, element int64, pixel int, channels uint) {
	if len(walks) == 0 {
		var number float64
		number, s.err = s.number(element)
		for ; channels != 0; pixel, channels = pixel+1, channels>>1 {
			if channels&1 != 0 {
				s.values[pixel] = number
			}
		}
		return
	}
	w := &walks[0]
	// A float holds such elements exactly, so they need not become values one by one.
	if len(walks) == 1 && w.elements == nil && channels&(channels-1) == 0 && s.layout.FitsFloat() {
		s.line(w, element, pixel+w.start+int(channels/2))
		return
	}
	if w.elements == nil {
		for i := int64(0); i < w.count && s.err == nil; i++ {
			s.take(walks[1:], element+i*w.step*w.stride, pixel+w.start+int(i)*w.jump, channels)
		}
		return
	}
	for band, channels := nextBand(w.elements, -1); channels != 0 && s.err == nil; band, channels = nextBand(w.elements, band) {
		s.take(walks[1:], element+band*w.stride, pixel, channels)
	}
}

// line takes elements along the fastest axis, as number would but several times faster.
func (s *sampler) line(w *walk, element int64, pixel int) {
	l, size := s.layout, int64(s.layout.Size)
	for i := int64(0); i < w.count; {
		// Element moves the stream, and reports a file that is too short.
		if _, s.err = l.Element(s.stream, element+i*w.step); s.err != nil {
			return
		}
		ahead := s.stream.Peek(int(size))
		stored := s.stored[:min(w.count-i, (int64(len(ahead))-size)/(w.step*size)+1, int64(len(s.stored)))]
		if w.step == 1 {
			l.Floats(stored, ahead)
		} else {
			for j := range stored {
				l.Floats(stored[j:j+1], ahead[int64(j)*w.step*size:])
			}
		}
		i += int64(len(stored))
		l.InterpretFloats(stored)
		for _, number := range stored {
			s.values[pixel], pixel = number, pixel+w.jump
		}
	}
}

// nextBand returns the least band after one, with a bit for each of its channels.
func nextBand(bands []int64, after int64) (next int64, channels uint) {
	next = math.MaxInt64
	for i, band := range bands {
		if band > after && band < next {
			next, channels = band, 0
		}
		if band == next {
			channels |= 1 << i
		}
	}
	return next, channels
}

func (s *sampler) number(element int64) (float64, error) {
	v, err := s.layout.Element(s.stream, element)
	if err != nil || v.IsNull() {
		return math.NaN(), err
	}
	if v.Kind == value.Complex {
		return math.Hypot(v.Float(), v.Imag()), nil
	}
	return v.Float(), nil
}
