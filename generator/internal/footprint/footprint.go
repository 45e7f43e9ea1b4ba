// Package footprint finds the part of a body that a label says its product covers.
package footprint

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/unit"
)

// Footprint is a box, with the kind of its latitudes as the label gives it.
type Footprint struct {
	Box
	LatitudeType string
}

// geometryClasses gives, best first, the classes of the geometry dictionary that
// describe a footprint. Its longitudes are east-positive, whatever a map
// projection in the same label uses.
var geometryClasses = []struct {
	name string
	read func(*label.Node) (Box, bool)
}{
	{"Footprint_Vertices", boxOfPoints(polygon)},
	{"Surface_Geometry_Min_Max", extremes},
	{"Surface_Geometry_Specific", boxOfPoints(around)},
	{"Surface_Geometry_Start_Stop", boxOfPoints(around)},
}

// Of returns a label's footprint: by the first of the rules that fits it, or else
// from its cartography, or else from its geometry.
func Of(root *label.Node, rules []Rule) (Footprint, bool) {
	area := observationArea(root)
	for _, rule := range rules {
		if box, ok := rule.read(area); ok && box.isReal() {
			return Footprint{Box: box}, true
		}
	}
	var found Footprint
	var domains []*label.Node
	geometry := make([][]*label.Node, len(geometryClasses))
	area.Child("Discipline_Area").Walk(func(node *label.Node) bool {
		switch node.Name {
		case "Cartography", "Bounding_Coordinates":
			domains = append(domains, node)
			return false
		case "latitude_type":
			found.LatitudeType = node.Value()
		}
		for i, class := range geometryClasses {
			if node.Name == class.name {
				geometry[i] = append(geometry[i], node)
			}
		}
		return true
	})
	for _, node := range domains {
		if mapped := readCartography(root, node); mapped.isReal() {
			return mapped.Footprint, true
		}
		found.LatitudeType = cmp.Or(found.LatitudeType, descendant(node, "latitude_type").Value())
	}
	for i, class := range geometryClasses {
		for _, node := range geometry[i] {
			if box, ok := class.read(node); ok && box.isReal() {
				return Footprint{box, found.LatitudeType}, true
			}
		}
	}
	return Footprint{}, false
}

func observationArea(root *label.Node) *label.Node {
	return cmp.Or(root.Child("Observation_Area"), root.Child("Context_Area"))
}

func descendant(node *label.Node, name string) (found *label.Node) {
	node.Walk(func(inner *label.Node) bool {
		if found == nil && inner.Name == name {
			found = inner
		}
		return found == nil
	})
	return found
}

// quantity reads an attribute in its fixed unit, and is NaN if that cannot be done.
func quantity(node *label.Node) float64 {
	if node == nil {
		return math.NaN()
	}
	text, _ := unit.Fixed(node.Name, node.Value(), node.Attr("unit"))
	if number, err := strconv.ParseFloat(text, 64); err == nil && !math.IsInf(number, 0) {
		return number
	}
	return math.NaN()
}

// angles reads attributes in degrees. Values far out of range are stand-ins for "unknown".
func angles(find func(name string) *label.Node, names ...string) ([]float64, bool) {
	list := make([]float64, len(names))
	for i, name := range names {
		list[i] = quantity(find(name))
		if !(math.Abs(list[i]) <= 720) {
			return nil, false
		}
	}
	return list, true
}

func eastward(direction *label.Node) float64 {
	if strings.Contains(strings.ToLower(direction.Value()), "west") {
		return -1
	}
	return 1
}

func extremes(node *label.Node) (Box, bool) {
	sides, ok := angles(node.Child, "minimum_longitude", "maximum_longitude", "minimum_latitude", "maximum_latitude")
	if !ok {
		return Box{}, false
	}
	return between(sides[0], sides[1], sides[2], sides[3]), true
}

func boxOfPoints(enclose func([]point) Box) func(*label.Node) (Box, bool) {
	return func(node *label.Node) (Box, bool) {
		var points []point
		node.Walk(func(inner *label.Node) bool {
			for _, prefix := range [...]string{"pixel_", "start_", "stop_"} {
				if len(inner.Children) == 0 || inner.Child(prefix+"longitude") == nil {
					continue
				}
				if pair, ok := angles(inner.Child, prefix+"longitude", prefix+"latitude"); ok {
					points = append(points, point{pair[0], pair[1]})
				}
			}
			return true
		})
		if points == nil {
			return Box{}, false
		}
		return enclose(points), true
	}
}
