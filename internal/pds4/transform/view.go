package transform

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/array"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/object"
	"github.com/pdssite/pdssite/internal/pds4/value"
)

// MaxSamples bounds a Raster's values: its pixels times its channels.
const MaxSamples = 1 << 24

// View says how an array is to be looked at. Axes are places in Layout.Axes.
type View struct {
	Layout *array.Layout
	// Vertical is -1 for an array of one axis, which is then a single row.
	Horizontal, Vertical     int
	RightToLeft, BottomToTop bool
	// BandAxis is -1 if there is none. Any further axis stays at its first element.
	BandAxis int
	// Bands count from 0: one for grey, or three for red, green and blue.
	Bands []int64
}

// ViewOf follows the label's Display_Settings, or else its Display_2D_Image and the
// names of the axes. Of a cube it takes the middle band, or all three of a colour image.
func ViewOf(layout *array.Layout) View {
	settings := displaySettings(layout.Node)
	direction, colour := settings.Child("Display_Direction"), settings.Child("Color_Display_Settings")
	taken := make([]bool, len(layout.Axes))
	named := func(names ...string) int {
		for _, name := range names {
			for i, axis := range layout.Axes {
				if !taken[i] && name != "" && strings.EqualFold(axis.Name, name) {
					taken[i] = true
					return i
				}
			}
		}
		return -1
	}
	v := View{
		Layout: layout, Bands: []int64{0},
		Horizontal:  named(direction.Get("horizontal_display_axis")),
		Vertical:    named(direction.Get("vertical_display_axis")),
		BandAxis:    -1,
		RightToLeft: strings.EqualFold(direction.Get("horizontal_display_direction"), "Right to Left"),
		BottomToTop: strings.EqualFold(direction.Get("vertical_display_direction"), "Bottom to Top"),
	}
	if core := layout.Node.Child("Display_2D_Image"); direction == nil {
		v.RightToLeft = strings.EqualFold(core.Get("sample_display_direction"), "Left")
		v.BottomToTop = strings.EqualFold(core.Get("line_display_direction"), "Up")
	}
	if len(layout.Axes) > 2 {
		v.BandAxis = named(colour.Get("color_display_axis"), "Band", "Wavelength")
	}
	axes := [...]*int{&v.Horizontal, &v.Vertical, &v.BandAxis}
	for i, name := range [...]string{"Sample", "Line"} {
		if *axes[i] < 0 && len(layout.Axes) > 1 {
			*axes[i] = named(name)
		}
	}
	for _, axis := range axes {
		for i := len(taken) - 1; i >= 0 && *axis < 0; i-- {
			if !taken[i] {
				*axis, taken[i] = i, true
			}
		}
	}
	if v.BandAxis >= 0 {
		v.Bands = chooseBands(layout.Node, colour, layout.Axes[v.BandAxis].Elements)
	}
	return v
}

func chooseBands(node, colour *label.Node, count int64) (bands []int64) {
	for _, channel := range [...]string{"red", "green", "blue"} {
		if band, _ := strconv.ParseInt(colour.Get(channel+"_channel_band"), 10, 64); band >= 1 && band <= count {
			bands = append(bands, band-1)
		}
	}
	switch {
	case len(bands) == 3:
		return bands
	case count == 3 && node.Name != "Array_3D_Spectrum" && node.Name != "Array_3D_Movie":
		return []int64{0, 1, 2}
	}
	return []int64{count / 2}
}

// displaySettings finds those that refer to an array, or nil.
func displaySettings(node *label.Node) (found *label.Node) {
	root, id := node, node.Get("local_identifier")
	for root.Parent != nil {
		root = root.Parent
	}
	root.Walk(func(settings *label.Node) bool {
		if settings.Name != "Display_Settings" {
			return found == nil
		}
		for _, reference := range settings.Child("Local_Internal_Reference").All("local_identifier_reference") {
			if found == nil && reference.Value() == id {
				found = settings
			}
		}
		return false
	})
	return found
}

// Raster is a view's scaled values: rows from the top, pixels from the left, and
// a pixel's channels together. NaN stands for special and invalid values.
type Raster struct {
	Width, Height, Channels int
	// Step is how many elements a pixel stands for, each way.
	Step   int64
	Values []float64
}

// walk says which elements of one axis to take, and where they go in a Raster.
type walk struct {
	count, step, stride int64
	elements            []int64 // if not every step'th
	start, jump         int
}

// Sample reads the view, taking every Step'th element so as to have at most
// maxSamples values. It skips what it does not need, by seeking if the stream can.
func (v View) Sample(stream *object.Stream, maxSamples int) (*Raster, error) {
	width, height, channels := v.Layout.Axes[v.Horizontal].Elements, int64(1), len(v.Bands)
	if v.Vertical >= 0 {
		height = v.Layout.Axes[v.Vertical].Elements
	}
	for _, band := range v.Bands {
		if band < 0 || band > 0 && (v.BandAxis < 0 || band >= v.Layout.Axes[v.BandAxis].Elements) {
			return nil, errors.New("the array has no band " + itoa(band+1))
		}
	}
	if channels != 1 && channels != 3 {
		return nil, errors.New("a picture has one band or three")
	}
	pixels := int64(max(min(maxSamples, MaxSamples)/channels, 1))
	step := max(int64(math.Sqrt(float64(width*height/pixels))), 1)
	for ((width-1)/step+1)*((height-1)/step+1) > pixels {
		step += 1 + step/64
	}
	r := &Raster{Width: int((width-1)/step + 1), Height: int((height-1)/step + 1), Channels: channels, Step: step}
	r.Values = make([]float64, r.Width*r.Height*channels)
	walks := make([]walk, len(v.Layout.Axes))
	for axis := range walks {
		w, reversed := walk{count: 1, step: step, stride: v.Layout.Stride(axis)}, false
		switch axis {
		case v.Horizontal:
			w.count, w.jump, reversed = int64(r.Width), channels, v.RightToLeft
		case v.Vertical:
			w.count, w.jump, reversed = int64(r.Height), r.Width*channels, v.BottomToTop
		case v.BandAxis:
			w.elements = v.Bands
		}
		if reversed {
			w.start, w.jump = int(w.count-1)*w.jump, -w.jump
		}
		walks[axis] = w
	}
	s := sampler{layout: v.Layout, stream: stream, values: r.Values}
	for i := range v.Layout.Constants {
		s.constants = append(s.constants, v.Layout.Constants[i].Stored.Float())
	}
	if s.take(walks, 0, 0, 1); s.err != nil {
		return nil, s.err
	}
	return r, nil
}

type sampler struct {
	layout *array.Layout
	stream *object.Stream
	values []float64
	// constants are the layout's special ones, as stored.
	constants []float64
	stored    [128]float64 // scratch
	err       error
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
	if l := s.layout; len(walks) == 1 && w.elements == nil && channels&(channels-1) == 0 && (l.Size < 8 || l.Kind == value.Real) {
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
	l, least, most := s.layout, math.Inf(-1), math.Inf(1)
	if l.ValidMin != nil {
		least = l.ValidMin.Stored.Float()
	}
	if l.ValidMax != nil {
		most = l.ValidMax.Stored.Float()
	}
	size := int64(l.Size)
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
		for _, number := range stored {
			valid := !(number < least || number > most)
			for _, constant := range s.constants {
				valid = valid && number != constant
			}
			if !valid {
				number = math.NaN()
			} else if l.Scaled {
				number = float64(number*l.Factor) + l.Shift
			}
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
	if err != nil || v.IsFlagged() {
		return math.NaN(), err
	}
	if v.Kind == value.Complex {
		return math.Hypot(v.Float(), v.Imag()), nil
	}
	return v.Float(), nil
}
