package preview

import (
	"bytes"
	"math"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/wording"
	"github.com/pdssite/pdssite/internal/pds4/array"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/transform"
)

const (
	stripBands  = 6
	stripPixels = 128 * 128
	// A mean spectrum is of meanPlaces × meanPlaces pixels, at up to meanBands bands.
	meanPlaces = 4
	meanBands  = 1024
)

// Strip is some bands of a cube, side by side in one image.
type Strip struct {
	Image
	// Labels has one for each band.
	Labels []string
}

// bands shows bands from the first to the last, each with a stretch of its own.
func (m *maker) bands(p *Preview, view transform.View) error {
	l := view.Layout
	total := l.Axes[view.BandAxis].Elements
	count := int(min(total, stripBands))
	strip, tiles, channels := &Strip{}, make([]*transform.Image, count), 1
	for i := range count {
		view.Bands = []int64{int64(i) * (total - 1) / int64(count-1)}
		raster, err := m.sample(view, stripPixels, maxImageBytes/stripBands)
		if err != nil {
			return err
		}
		tiles[i] = raster.Stretch(raster.Percentiles(transform.DefaultClip, 100-transform.DefaultClip))
		channels = max(channels, tiles[i].Channels)
		strip.Labels = append(strip.Labels, axisName(l, view.BandAxis)+" "+wording.Number(view.Bands[0]+1))
	}
	strip.Image, p.Bands = encode(sideBySide(tiles, channels), false), strip
	return nil
}

// sideBySide joins grey tiles of one size. It takes two channels to keep their gaps transparent.
func sideBySide(tiles []*transform.Image, channels int) *transform.Image {
	width, height := tiles[0].Width, tiles[0].Height
	sheet := &transform.Image{Width: len(tiles) * width, Height: height, Channels: channels}
	sheet.Pixels = bytes.Repeat([]byte{255}, sheet.Width*height*channels)
	for i, tile := range tiles {
		for at := range width * height {
			copy(sheet.Pixels[(at/width*sheet.Width+i*width+at%width)*channels:], tile.Pixels[at*tile.Channels:][:tile.Channels])
		}
	}
	return sheet
}

// meanSpectrum plots along an axis the mean of a grid of places across the others.
func (m *maker) meanSpectrum(p *Preview, l *array.Layout, axis int, others ...int) error {
	starts := []int64{0}
	for _, other := range others {
		var spread []int64
		elements := l.Axes[other].Elements
		for i, count := int64(0), min(elements, meanPlaces); i < count; i++ {
			for _, start := range starts {
				spread = append(spread, start+(2*i+1)*elements/(2*count)*l.Stride(other))
			}
		}
		starts = spread
	}
	var sums, counts []float64
	var step int64
	for _, start := range starts {
		raster, err := from(l, start, axis).Sample(m.rewind(), meanBands)
		if err != nil {
			return err
		}
		if sums == nil {
			sums, counts, step = make([]float64, raster.Width), make([]float64, raster.Width), raster.Across
		}
		for i, v := range raster.Values {
			if !math.IsNaN(v) {
				sums[i], counts[i] = sums[i]+v, counts[i]+1
			}
		}
	}
	for i := range sums {
		sums[i] /= counts[i]
	}
	y := &series{name: "Mean " + strings.ToLower(quantity(l)), unit: unitOf(l.Unit), values: sums}
	y.measure()
	if y.plottedCount > 1 {
		plot := draw(coordinates(l, axis, len(sums), step), [][]*series{{y}})
		plot.Caption = "The mean of " + wording.Counted(len(starts), "place") + " spread evenly over the array."
		p.Plots = append(p.Plots, plot)
	}
	return nil
}

// spectralBins returns what the spectral dictionary says of an axis, or nil.
func spectralBins(l *array.Layout, axis int) *label.Node {
	if bins := transform.SpectralBins(l); bins != nil && strings.EqualFold(bins.Get("axis_name"), l.Axes[axis].Name) {
		return bins
	}
	return nil
}

// coordinates returns the wavelengths or the like of every step'th element of an
// axis, or else their numbers.
func coordinates(l *array.Layout, axis, count int, step int64) *series {
	numbers := numbered(axisName(l, axis)+" (index)", count, step)
	bins := spectralBins(l, axis)
	if bins == nil {
		return numbers
	}
	x, elements := &series{values: make([]float64, count)}, l.Axes[axis].Elements
	centre := func(parent *label.Node, prefix string) float64 {
		for _, child := range parent.Children {
			kind, found := strings.CutPrefix(child.Name, prefix)
			if number, err := strconv.ParseFloat(child.Value(), 64); found && kind != "" && err == nil {
				x.name, x.unit = clip(strings.ToUpper(kind[:1])+kind[1:], 40), unitOf(child.Attr("unit"))
				return number
			}
		}
		return math.NaN()
	}
	var listed []*label.Node
	for _, child := range bins.Children {
		if strings.HasPrefix(child.Name, "Bin") {
			listed = append(listed, child)
		}
	}
	first, last := centre(bins, "first_center_"), centre(bins, "last_center_")
	for i := range x.values {
		switch element := int64(i) * step; {
		case int64(len(listed)) == elements:
			x.values[i] = centre(listed[element], "center_")
		case bins.Get("sampling_scale") == "Linear":
			x.values[i] = first + float64((last-first)*float64(element))/float64(elements-1)
		}
	}
	x.measure()
	if !x.monotonic || x.plottedCount < count {
		return numbers
	}
	return x
}
