package footprint

import (
	"math"
	"slices"
)

// Box is a footprint in degrees. It runs east from West, which is from 0 to 360, by Width.
type Box struct {
	West, Width, South, North float64
}

type point struct {
	longitude, latitude float64
}

// turn returns an angle as 0 <= degrees < 360.
func turn(degrees float64) float64 {
	degrees = math.Mod(degrees, 360)
	if degrees < 0 {
		degrees += 360
	}
	if degrees > 360-1e-9 {
		return 0
	}
	return degrees
}

func between(west, east, south, north float64) Box {
	width := turn(east - west)
	if math.Abs(east-west) >= 360-1e-9 {
		west, width = 0, 360
	}
	return Box{turn(west), width, min(south, north), max(south, north)}
}

// around returns the narrowest box around some points: all but their widest gap.
func around(points []point) Box {
	box, longitudes := Box{South: points[0].latitude, North: points[0].latitude}, make([]float64, len(points))
	for i, each := range points {
		longitudes[i], box.South, box.North = turn(each.longitude), min(box.South, each.latitude), max(box.North, each.latitude)
	}
	slices.Sort(longitudes)
	box.West, box.Width = longitudes[0], longitudes[len(longitudes)-1]-longitudes[0]
	for i := 1; i < len(longitudes); i++ {
		if width := 360 - (longitudes[i] - longitudes[i-1]); width < box.Width {
			box.West, box.Width = longitudes[i], width
		}
	}
	return box
}

// polygon is around, except that an outline that winds around a pole covers it.
func polygon(points []point) Box {
	box, winding := around(points), 0.0
	for i, each := range points {
		winding += turn(points[(i+1)%len(points)].longitude-each.longitude+180) - 180
	}
	if len(points) > 2 && math.Abs(winding) > 180 {
		return box.withPole(box.North + box.South)
	}
	return box
}

// withPole takes in the pole of a latitude's hemisphere.
func (b Box) withPole(latitude float64) Box {
	if latitude > 0 {
		return Box{0, 360, b.South, 90}
	}
	return Box{0, 360, -90, b.North}
}

// isReal is false for the stand-ins that labels give for no footprint, and for a NaN.
func (b Box) isReal() bool {
	return b.South >= -90 && b.North <= 90 && b != Box{} && b.West >= 0 && b.Width >= 0
}

// has reports whether a point is in the box, or within some degrees of arc of it.
func (b Box) has(p point, slack float64) bool {
	beyond := turn(p.longitude-b.West) - b.Width
	beyond = min(beyond, 360-b.Width-beyond)
	return p.latitude >= b.South-slack && p.latitude <= b.North+slack && beyond*math.Cos(p.latitude*radian) <= slack
}
