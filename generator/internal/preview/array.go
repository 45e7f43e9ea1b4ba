package preview

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/wording"
	"github.com/pdssite/pdssite/internal/pds4/array"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/transform"
	"github.com/pdssite/pdssite/internal/pds4/value"
)

// maxImageBytes is about the most that is read for one picture of an array.
const maxImageBytes = 96 << 20

var errPictures = errors.New("a product shows at most " + strconv.Itoa(maxPictures) + " pictures")

func axisName(l *array.Layout, axis int) string {
	return clip(cmp.Or(l.Axes[axis].Name, "Axis "+strconv.Itoa(axis+1)), 40)
}

func (m *maker) array(p *Preview, node *label.Node) error {
	layout, err := array.Parse(node)
	if err != nil {
		return err
	}
	shape := make([]string, len(layout.Axes))
	for i, axis := range layout.Axes {
		shape[i] = wording.Number(axis.Elements)
	}
	p.Summary += ", " + strings.Join(shape, " × ") + ", " + layout.Name
	if end := layout.ElementOffset(layout.Count); end > p.File.Size {
		return fmt.Errorf("the array ends at byte %s, but its file has %s", wording.Number(end), wording.Counted(p.File.Size, "byte"))
	}
	p.Formats = []string{"fits", "npy"}
	if l, ok := listOf(layout); ok {
		if l.width == 1 {
			p.Formats = []string{"csv", "votable", "parquet", "fits", "npy"}
		}
		return m.list(p, l)
	}
	view := transform.ViewOf(layout)
	p.Formats, p.Viewer = append(p.Formats, "png"), imageViewer(view)
	m.pictures++
	if m.pictures > maxPictures {
		return errPictures
	}
	if err := m.image(p, view); err != nil {
		return err
	}
	switch {
	case view.BandAxis >= 0 && len(view.Bands) == 1 && layout.Axes[view.BandAxis].Elements > 1:
		return errors.Join(m.bands(p, view), m.meanSpectrum(p, view.Layout, view.BandAxis, view.Horizontal, view.Vertical))
	case node.Name == "Array_2D_Spectrum" && spectralBins(layout, view.Vertical) != nil:
		return m.meanSpectrum(p, layout, view.Vertical, view.Horizontal)
	case node.Name == "Array_2D_Spectrum":
		return m.meanSpectrum(p, layout, view.Horizontal, view.Vertical)
	}
	return nil
}

func quantity(l *array.Layout) string {
	if l.Kind == value.Complex {
		return "Magnitude"
	}
	return "Value"
}

// sample reads a view at no more than so many pixels, and at fewer where they lie
// so far apart that reading them would cost more than about so many bytes.
func (m *maker) sample(view transform.View, pixels, bytes int64) (*transform.Raster, error) {
	l, channels := view.Layout, int64(len(view.Bands))
	fast := max(view.Horizontal, view.Vertical)
	for step := int64(1); ; step += 1 + step/16 {
		_, columns, lines := view.Thin(step)
		if fast == view.Vertical {
			columns, lines = lines, columns
		}
		if max(columns, lines) > maxSide || columns*lines > pixels {
			continue
		}
		cost := lines * min(l.Axes[fast].Elements*l.Stride(fast)*int64(l.Size), columns*smallRead)
		if view.BandAxis < fast {
			cost *= channels
		}
		if cost <= bytes {
			return view.SampleEvery(m.rewind(), step)
		}
	}
}

func (m *maker) image(p *Preview, view transform.View) error {
	raster, err := m.sample(view, maxPixels, maxImageBytes)
	if err != nil {
		return err
	}
	if !slices.ContainsFunc(raster.Values, func(v float64) bool { return !math.IsNaN(v) }) {
		return errors.New("every value that was sampled is a special constant, outside the valid range, or no number")
	}
	gaps := m.stretched(p, raster)
	p.Picture.Unit = unitOf(view.Layout.Unit)
	p.Picture.Caption = imageCaption(view, raster.Steps, gaps)
	return nil
}

// stretched makes the picture of a raster, and reports whether it has gaps.
func (m *maker) stretched(p *Preview, raster *transform.Raster) (gaps bool) {
	low, high := raster.Percentiles(transform.DefaultClip, 100-transform.DefaultClip)
	pixels := raster.Stretch(low, high)
	p.Picture = m.picture(pixels, false)
	p.Picture.Low, p.Picture.High = shortNumbers(low, high)
	return pixels.Channels > raster.Channels
}

// shortNumbers writes the ends of a range with digits enough to tell them apart.
func shortNumbers(low, high float64) (string, string) {
	digits := 4
	if size := max(math.Abs(low), math.Abs(high)); high > low && !math.IsInf(high-low, 0) {
		digits = min(max(digits, exponent(size)-exponent(high-low)+3), 17)
	}
	format := func(v float64) string {
		text := strconv.FormatFloat(v, 'g', digits, 64)
		if size := math.Abs(v); size >= 1e4 && size < 1e9 && digits <= exponent(v) {
			text = strconv.FormatFloat(v, 'f', 0, 64)
		}
		if v < 0 {
			return "−" + text[1:]
		}
		return text
	}
	return format(low), format(high)
}

func imageCaption(view transform.View, steps transform.Steps, gaps bool) string {
	l := view.Layout
	var parts []string
	if view.BandAxis >= 0 {
		name, count := axisName(l, view.BandAxis), wording.Number(l.Axes[view.BandAxis].Elements)
		if b := view.Bands; len(b) == 3 {
			parts = append(parts, fmt.Sprintf("%s %d, %d and %d as red, green and blue.", name, b[0]+1, b[1]+1, b[2]+1))
		} else {
			parts = append(parts, name+" "+wording.Number(b[0]+1)+" of "+count+".")
		}
	}
	across, down := "rightwards", "downwards"
	if view.RightToLeft {
		across = "leftwards"
	}
	if view.BottomToTop {
		down = "upwards"
	}
	parts = append(parts, axisName(l, view.Horizontal)+" increases "+across+" and "+axisName(l, view.Vertical)+" "+down+".")
	if len(l.Axes) > 3 {
		parts = append(parts, "Further axes are at their first element.")
	}
	if l.Kind == value.Complex {
		parts = append(parts, "Complex values are shown by magnitude.")
	}
	if steps.Across != steps.Down {
		ways := " is shown across, and one in " + wording.Number(steps.Down) + " down."
		parts = append(parts, "One element in "+wording.Number(steps.Across)+ways)
	} else if steps.Across > 1 {
		parts = append(parts, "One element in "+wording.Number(steps.Across)+" is shown each way.")
	}
	if gaps {
		parts = append(parts, "Special and invalid values are chequered.")
	}
	return strings.Join(parts, " ")
}
