package preview

import (
	"slices"
	"strconv"

	"github.com/pdssite/pdssite/generator/internal/wording"
	"github.com/pdssite/pdssite/internal/pds4/array"
	"github.com/pdssite/pdssite/internal/pds4/transform"
	"github.com/pdssite/pdssite/internal/pds4/value"
)

const (
	// An array is a list of vectors if it has up to maxListWidth components, and is
	// listRatio times as long.
	maxListWidth = 8
	listRatio    = 16
)

// list is an array that is better plotted than pictured.
type list struct {
	*array.Layout
	long int
	// width counts the components, which lie apart elements from each other.
	width, apart int64
	short        int
}

func listOf(l *array.Layout) (list, bool) {
	for long, axis := range l.Axes {
		width := l.Count / axis.Elements
		if width == 1 {
			return list{Layout: l, long: long, width: 1}, true
		}
		short := slices.IndexFunc(l.Axes, func(other array.Axis) bool { return other.Elements == width })
		if short >= 0 && width <= maxListWidth && axis.Elements >= listRatio*width {
			return list{l, long, width, l.Stride(short), short}, true
		}
	}
	return list{}, false
}

// from is the view of one axis, starting at an element.
func from(l *array.Layout, start int64, axis int) transform.View {
	return transform.View{Layout: l.From(start), Horizontal: axis, Vertical: -1, BandAxis: -1, Bands: []int64{0}}
}

func (l list) name(component int64, alone string) string {
	if l.width == 1 {
		return alone
	}
	return axisName(l.Layout, l.short) + " " + strconv.FormatInt(component+1, 10)
}

// list shows the first elements of each component, and plots them all.
func (m *maker) list(p *Preview, l list) error {
	length := l.Axes[l.long].Elements
	p.Table = &Table{Shown: int(l.width), Records: length, Rows: make([][]Cell, min(length, firstRows))}
	var lines []*series
	var step int64
	for component := range l.width {
		p.Table.Columns = append(p.Table.Columns, Column{Name: l.name(component, "Value"), Unit: unitOf(l.Unit), Numeric: true})
		view, stream := from(l.Layout, component*l.apart, l.long), m.rewind()
		for i := range p.Table.Rows {
			if _, err := view.Layout.Element(stream, int64(i)*l.Stride(l.long)); err != nil {
				p.Table = nil
				return err
			}
			p.Table.Rows[i] = append(p.Table.Rows[i], Cell{readingOf(l.Decode(stream.Peek(int(l.Size))))})
		}
		raster, err := view.Sample(m.rewind(), maxSpectrumSize/int(l.width))
		if err != nil {
			p.Table = nil
			return err
		}
		y := &series{name: l.name(component, quantity(l.Layout)), unit: unitOf(l.Unit), values: raster.Values}
		y.whole = l.Result().Kind < value.Real
		y.measure()
		if y.plottedCount > 1 {
			lines, step = append(lines, y), raster.Across
		}
	}
	p.Viewer = listViewer(l)
	if len(lines) == 0 {
		return nil
	}
	plot := draw(coordinates(l.Layout, l.long, len(lines[0].values), step), slices.Collect(slices.Chunk(lines, maxLines)))
	plot.Caption = "All " + wording.Counted(l.Count, "element")
	if step > 1 {
		plot.Caption += ", sampled at one in " + wording.Number(step)
	}
	plot.Caption += "."
	p.Plots = []Plot{plot}
	return nil
}
