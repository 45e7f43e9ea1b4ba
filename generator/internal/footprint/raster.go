package footprint

import (
	"math"
	"slices"
)

// raster is an image's rectangle in a projection's plane, in metres.
type raster struct {
	projection
	left, top, width, height float64
	// meridian is the central one, in degrees east.
	pixel, radius, meridian float64
}

// outline is a raster's extent on its body.
type outline struct {
	Box
	// edges has the points along each side, and then those along the map's own rim.
	edges   [5][]point
	corners []point
	centre  []point
	// slack is how many degrees two boxes may differ by and be the same.
	slack float64
}

// steps is how many pieces an edge is cut into.
const steps = 128

func (r *raster) at(x, y float64) (point, bool) {
	longitude, latitude := r.inverse(x, y)
	ok := math.Abs(latitude) <= math.Pi/2+1e-9 && math.Abs(longitude) < 1e6
	return point{r.meridian + longitude/radian, max(-90, min(90, latitude/radian))}, ok
}

// cuts includes the projection's axes, on which an edge has its extremes.
func cuts(from, length float64, axes ...float64) []float64 {
	places := make([]float64, 0, steps+4)
	for i := range steps + 1 {
		places = append(places, from+length*float64(i)/steps)
	}
	for _, axis := range axes {
		if axis > from && axis < from+length {
			places = append(places, axis)
		}
	}
	slices.Sort(places)
	return places
}

// trace returns nil if none of the raster is on the body.
func (r *raster) trace() *outline {
	o := &outline{}
	xs, ys := cuts(r.left, r.width, 0), cuts(r.top-r.height, r.height, 0, r.poles[0], r.poles[1])
	right, bottom, whole := xs[len(xs)-1], ys[0], true
	add := func(to *[]point, x, y float64) {
		p, ok := r.at(x, y)
		whole = whole && ok
		if ok {
			*to = append(*to, p)
		}
	}
	for _, x := range xs {
		add(&o.edges[0], x, r.top)
		add(&o.edges[1], x, bottom)
	}
	for _, y := range ys {
		add(&o.edges[2], r.left, y)
		add(&o.edges[3], right, y)
	}
	for _, corner := range [...][2]float64{{r.left, r.top}, {right, r.top}, {r.left, bottom}, {right, bottom}} {
		add(&o.corners, corner[0], corner[1])
	}
	add(&o.centre, r.left+r.width/2, r.top-r.height/2)
	if !whole {
		o.edges[4] = r.rim(xs, ys)
	}
	points := slices.Concat(o.edges[:]...)
	if len(points) == 0 {
		return nil
	}
	// Rounded to a millionth of a degree, which hides how each processor rounds.
	box := r.enclose(points)
	round := func(degrees float64) float64 { return math.Round(degrees*1e6) / 1e6 }
	o.Box = Box{turn(round(box.West)), round(box.Width), round(box.South), round(box.North)}
	// Stated boxes are rounded, and some go by the centres of pixels.
	o.slack = (2*r.pixel + max(r.width, r.height)/100) / r.radius / radian
	return o
}

// rim finds where the lines of a grid leave the body.
func (r *raster) rim(xs, ys []float64) (points []point) {
	cross := func(x, y, outX, outY float64) {
		for range 40 {
			if _, on := r.at((x+outX)/2, (y+outY)/2); on {
				x, y = (x+outX)/2, (y+outY)/2
			} else {
				outX, outY = (x+outX)/2, (y+outY)/2
			}
		}
		p, _ := r.at(x, y)
		points = append(points, p)
	}
	above := make([]bool, len(xs))
	for j, y := range ys {
		for i, x := range xs {
			_, on := r.at(x, y)
			switch {
			case i > 0 && on && !above[i-1]:
				cross(x, y, xs[i-1], y)
			case i > 0 && !on && above[i-1]:
				cross(xs[i-1], y, x, y)
			}
			switch {
			case j > 0 && on && !above[i]:
				cross(x, y, x, ys[j-1])
			case j > 0 && !on && above[i]:
				cross(x, ys[j-1], x, y)
			}
			above[i] = on
		}
	}
	return points
}

func (r *raster) enclose(points []point) Box {
	// A pole has no longitude.
	box, offPole := around(points), slices.DeleteFunc(slices.Clone(points), func(p point) bool { return math.Abs(p.latitude) > 90-1e-7 })
	if !r.wraps {
		west, east := math.Inf(1), math.Inf(-1)
		for _, p := range points {
			west, east = min(west, p.longitude), max(east, p.longitude)
		}
		box = between(west, east, box.South, box.North)
	} else if len(offPole) > 0 {
		narrowest := around(offPole)
		box.West, box.Width = narrowest.West, narrowest.Width
	}
	for i, y := range r.poles {
		if r.left < 0 && r.left+r.width > 0 && y < r.top && y > r.top-r.height {
			box = box.withPole(float64(1 - 2*i))
		}
	}
	return box
}

// equals reports whether a box has the whole raster, and no more.
func (o *outline) equals(box Box) bool {
	return o.holds(box) && box.Width >= o.Width/2 && box.North >= o.North-o.slack && box.South <= o.South+o.slack &&
		o.allIn(box, o.centre) && o.allIn(box, slices.Concat(o.edges[:]...))
}

func (o *outline) holds(box Box) bool {
	nearest := max(box.South, min(box.North, 0))
	return o.allIn(o.Box, []point{{box.West, box.South}, {box.West + box.Width, box.North}, {box.West, nearest},
		{box.West + box.Width/2, nearest}, {box.West + box.Width, nearest}})
}

func (o *outline) allIn(box Box, points []point) bool {
	return !slices.ContainsFunc(points, func(p point) bool { return !box.has(p, o.slack) })
}

// fits also allows a box that is only the data within the raster, whose corners
// are then blank. Such a box reaches every side.
func (o *outline) fits(box Box) bool {
	if o.equals(box) {
		return true
	}
	for _, edge := range o.edges[:4] {
		if len(edge) > 0 && !slices.ContainsFunc(edge, func(p point) bool { return box.has(p, o.slack) }) {
			return false
		}
	}
	return o.holds(box) && o.allIn(box, o.centre) && (len(o.corners) < 4 || !o.allIn(box, o.corners))
}
