package record

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/unit"
	"github.com/pdssite/pdssite/internal/search/field"
)

// box is a footprint in degrees. It runs east from west by width.
type box struct {
	west, width, south, north float64
}

// footprintSources gives, best first, the classes that can describe a footprint.
var footprintSources = []struct {
	class string
	read  func(node *label.Node, eastward float64) (box, bool)
}{
	{"Bounding_Coordinates", boundingBox},
	{"Footprint_Vertices", polygonBox},
	{"Surface_Geometry_Min_Max", extremesBox},
	{"Surface_Geometry_Specific", pointsBox},
	{"Surface_Geometry_Start_Stop", pointsBox},
}

func (b *builder) addFootprint(root *label.Node) {
	eastward, latitudeType := 1.0, ""
	found := make([][]*label.Node, len(footprintSources))
	cmp.Or(root.Child("Observation_Area"), root.Child("Context_Area")).Child("Discipline_Area").Walk(func(node *label.Node) bool {
		switch node.Name {
		case "longitude_direction":
			if strings.Contains(strings.ToLower(node.Value()), "west") {
				eastward = -1
			}
		case "latitude_type":
			latitudeType = node.Value()
		}
		for i, source := range footprintSources {
			if node.Name == source.class {
				found[i] = append(found[i], node)
			}
		}
		return true
	})
	for i, source := range footprintSources {
		for _, node := range found[i] {
			if area, ok := source.read(node, eastward); ok && area.south >= -90 && area.north <= 90 {
				area.west = turn(area.west)
				b.addNumber(field.West, area.west, "deg")
				b.addNumber(field.East, area.west+area.width, "deg")
				b.addNumber(field.South, area.south, "deg")
				b.addNumber(field.North, area.north, "deg")
				b.add(field.CoordinateSystem, latitudeType)
				return
			}
		}
	}
}

// addNumber rounds to 12 digits, below which sums and conversions leave noise.
func (b *builder) addNumber(name string, number float64, fixedUnit string) {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(number, 'g', 12, 64), 64)
	f := b.field(name)
	f.Values, f.Unit = []string{unit.Format(rounded)}, fixedUnit
}

// turn returns an angle as 0 <= degrees < 360.
func turn(degrees float64) float64 {
	if degrees = math.Mod(degrees, 360); degrees < 0 {
		degrees += 360
	}
	if degrees > 360-1e-9 {
		return 0
	}
	return degrees
}

// angles reads the named children in degrees. Values far out of range are
// stand-ins for "unknown".
func angles(node *label.Node, names ...string) ([]float64, bool) {
	list := make([]float64, len(names))
	for i, name := range names {
		child := node.Child(name)
		text, _ := unit.Fixed(name, child.Value(), child.Attr("unit"))
		var err error
		if list[i], err = strconv.ParseFloat(text, 64); err != nil || !(math.Abs(list[i]) <= 720) {
			return nil, false
		}
	}
	return list, true
}

func between(west, east, south, north float64) box {
	width := turn(east - west)
	if math.Abs(east-west) >= 360-1e-9 {
		west, width = 0, 360
	}
	return box{west, width, min(south, north), max(south, north)}
}

func boundingBox(node *label.Node, eastward float64) (box, bool) {
	sides, ok := angles(node, "west_bounding_coordinate", "east_bounding_coordinate", "south_bounding_coordinate", "north_bounding_coordinate")
	if !ok {
		return box{}, false
	}
	return between(eastward*sides[0], eastward*sides[1], sides[2], sides[3]), true
}

// The geometry dictionary's longitudes are east-positive, whatever a map
// projection in the same label uses.
func extremesBox(node *label.Node, _ float64) (box, bool) {
	sides, ok := angles(node, "minimum_longitude", "maximum_longitude", "minimum_latitude", "maximum_latitude")
	if !ok {
		return box{}, false
	}
	return between(sides[0], sides[1], sides[2], sides[3]), true
}

func pointsOf(node *label.Node) (longitudes, latitudes []float64) {
	node.Walk(func(inner *label.Node) bool {
		for _, prefix := range [...]string{"pixel_", "start_", "stop_"} {
			if inner.Child(prefix+"longitude") == nil {
				continue
			}
			if point, ok := angles(inner, prefix+"longitude", prefix+"latitude"); ok {
				longitudes, latitudes = append(longitudes, turn(point[0])), append(latitudes, point[1])
			}
		}
		return true
	})
	return longitudes, latitudes
}

// pointsBox returns the narrowest box around some points: all but their widest gap.
func pointsBox(node *label.Node, _ float64) (box, bool) {
	longitudes, latitudes := pointsOf(node)
	if longitudes == nil {
		return box{}, false
	}
	slices.Sort(longitudes)
	west, gap := longitudes[0], 360-(longitudes[len(longitudes)-1]-longitudes[0])
	for i := 1; i < len(longitudes); i++ {
		if step := longitudes[i] - longitudes[i-1]; step > gap {
			west, gap = longitudes[i], step
		}
	}
	return box{west, 360 - gap, slices.Min(latitudes), slices.Max(latitudes)}, true
}

// polygonBox is pointsBox, except that a polygon that winds around a pole covers it.
func polygonBox(node *label.Node, eastward float64) (box, bool) {
	area, ok := pointsBox(node, eastward)
	longitudes, _ := pointsOf(node)
	winding := 0.0
	for i, longitude := range longitudes {
		winding += turn(longitudes[(i+1)%len(longitudes)]-longitude+180) - 180
	}
	if len(longitudes) > 2 && math.Abs(winding) > 180 {
		if area.west, area.width = 0, 360; area.north+area.south > 0 {
			area.north = 90
		} else {
			area.south = -90
		}
	}
	return area, ok
}
