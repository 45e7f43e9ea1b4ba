package preview

import (
	"math"
	"strconv"
)

// Size is the width and height of the square in which a Line's path is drawn.
const Size = 1000

// A line has at most the lowest and highest point in each of so many strips.
const strips = 250

// Plot is panels above one another, with one horizontal axis.
type Plot struct {
	X       Axis
	Panels  []Panel
	Caption string
}

// Panel is lines that share a vertical axis.
type Panel struct {
	// Title names what all the lines show, if their own names do not.
	Title string
	Y     Axis
	Lines []Line
}

// Line is a named SVG path.
type Line struct {
	Name, Path string
}

// draw plots measured series, each of which has some value, against one that is in order.
func draw(x *series, panels [][]*series) Plot {
	var plot Plot
	if x.time {
		plot.X = timeAxis(x.least, x.most)
	} else {
		plot.X = numberAxis(x.least, x.most, x.whole, false)
	}
	plot.X.Title = withUnit(x.name, x.unit)
	for _, lines := range panels {
		least, most, whole := math.Inf(1), math.Inf(-1), true
		for _, line := range lines {
			least, most, whole = min(least, line.least), max(most, line.most), whole && line.whole
		}
		panel := Panel{Y: numberAxis(least, most, whole, true)}
		for _, line := range lines {
			panel.Lines = append(panel.Lines, Line{withUnit(line.name, line.unit), trace(x.values, line.values, &plot.X, &panel.Y)})
		}
		plot.Panels = append(plot.Panels, panel)
	}
	return plot
}

type point struct{ x, y int }

// pen writes a path in relative moves, which are short and compress well.
type pen struct {
	path []byte
	at   point
	down bool
}

func (p *pen) to(next point) {
	if !p.down {
		// The empty stroke makes a dot of a point that stands alone.
		p.path = append(appendPair(append(p.path, 'M'), next), "l0 0"...)
	} else if next != p.at {
		p.path = appendPair(append(p.path, ' '), point{next.x - p.at.x, next.y - p.at.y})
	}
	p.at, p.down = next, true
}

func appendPair(to []byte, p point) []byte {
	to = strconv.AppendInt(to, int64(p.x), 10)
	if p.y >= 0 {
		to = append(to, ' ')
	}
	return strconv.AppendInt(to, int64(p.y), 10)
}

// trace keeps the extremes of each run of values, so that no spike among them is
// lost, and lifts the pen over a run that has none.
func trace(xs, ys []float64, x, y *Axis) string {
	run := 1
	if len(ys) > 2*strips {
		run = (len(ys)-1)/strips + 1
	}
	p := pen{path: make([]byte, 0, 8*min(len(ys), 2*strips)+8)}
	for start := 0; start < len(ys); start += run {
		low, high := -1, -1
		for i := start; i < min(start+run, len(ys)); i++ {
			if math.IsNaN(xs[i]) || math.IsNaN(ys[i]) {
				continue
			}
			if low < 0 || ys[i] < ys[low] {
				low = i
			}
			if high < 0 || ys[i] > ys[high] {
				high = i
			}
		}
		if low < 0 {
			p.down = false
			continue
		}
		for _, i := range [...]int{min(low, high), max(low, high)} {
			p.to(point{x.place(xs[i]), Size - y.place(ys[i])})
		}
	}
	return string(p.path)
}
