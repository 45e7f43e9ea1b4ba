package footprint

import (
	"math"
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/label"
)

// cartography is what one Cartography class comes to.
type cartography struct {
	Footprint
	// disputed is a Bounding_Coordinates that does not fit the projection's extent.
	disputed *label.Node
	extent   Box
}

// Dispute is a stated box that the label's own map projection contradicts.
type Dispute struct {
	Stated *label.Node
	// Extent is what the projection gives. Trusted says that search goes by it.
	Extent  Box
	Trusted bool
}

// Disputes returns a label's disputed boxes.
func Disputes(root *label.Node) (disputes []Dispute) {
	for _, node := range observationArea(root).Child("Discipline_Area").All("Cartography") {
		if c := readCartography(root, node); c.disputed != nil {
			disputes = append(disputes, Dispute{c.disputed, c.extent, c.Box == c.extent})
		}
	}
	return disputes
}

// readCartography also takes a Bounding_Coordinates that stands alone.
func readCartography(root, node *label.Node) (c cartography) {
	model := descendant(node, "Geodetic_Model")
	bounds := node.Child("Spatial_Domain").Child("Bounding_Coordinates")
	if node.Name == "Bounding_Coordinates" {
		bounds = node
		if direction := descendant(node.Parent, "longitude_direction"); direction != nil {
			model = direction.Parent
		}
	}
	c.Footprint = stated(bounds, model)
	// A secondary domain restates the first in conventions of its own.
	if secondary := node.Child("Secondary_Spatial_Domain"); !c.isReal() && secondary != nil {
		bounds = secondary.Child("Bounding_Coordinates")
		c.Footprint = stated(bounds, secondary)
	}
	var chosen *outline
	for _, each := range mapsOf(root, node, model) {
		traced := each.trace()
		if traced != nil && (chosen == nil || c.isReal() && !chosen.fits(c.Box) && traced.fits(c.Box)) {
			chosen = traced
		}
	}
	switch {
	case chosen == nil || c.isReal() && chosen.equals(c.Box):
		return c
	case c.isReal() && !chosen.fits(c.Box):
		c.disputed, c.extent = bounds, chosen.Box
		// Even a useless box is made from the map's corners. One that has latitudes
		// beyond the map more likely means that the corner is wrong.
		if c.North > chosen.North+chosen.slack || c.South < chosen.South-chosen.slack {
			return c
		}
	}
	c.Footprint = Footprint{chosen.Box, model.Get("latitude_type")}
	return c
}

// stated reads a box in the conventions that a class gives.
func stated(bounds, conventions *label.Node) Footprint {
	sides, ok := angles(bounds.Child, "west_bounding_coordinate", "east_bounding_coordinate", "south_bounding_coordinate",
		"north_bounding_coordinate")
	if !ok {
		return Footprint{}
	}
	sign := eastward(conventions.Child("longitude_direction"))
	return Footprint{between(sign*sides[0], sign*sides[1], sides[2], sides[3]), conventions.Get("latitude_type")}
}

// mapsOf returns the ways in which a label's projection can be read, the likeliest first.
func mapsOf(root, node, model *label.Node) (maps []raster) {
	planar := descendant(node.Child("Spatial_Reference_Information"), "Planar")
	corner, steps := planar.Child("Geo_Transformation"), planar.Child("Planar_Coordinate_Information").Child("Coordinate_Representation")
	if corner == nil {
		return nil
	}
	lines, samples := mappedSize(root, node.Get("Local_Internal_Reference", "local_identifier_reference"))
	r := raster{left: quantity(corner.Child("upperleft_corner_x")), top: quantity(corner.Child("upperleft_corner_y"))}
	across, down := math.Abs(metresPerPixel(steps.Child("pixel_resolution_x"))), math.Abs(metresPerPixel(steps.Child("pixel_resolution_y")))
	r.width, r.height, r.pixel = samples*across, lines*down, max(across, down)
	// Older versions of the dictionary have the second names.
	radius := or(quantity(model.Child("a_axis_radius")), quantity(model.Child("semi_major_radius")))
	polar := or(or(quantity(model.Child("c_axis_radius")), quantity(model.Child("polar_radius"))), radius)
	if !(r.width > 0 && r.height > 0 && polar > 0 && radius > 0) || math.IsNaN(r.left+r.top) || planar.Child("Map_Projection") == nil {
		return nil
	}
	body := spheroid{radius, min(polar, radius), strings.EqualFold(model.Get("latitude_type"), "Planetographic")}
	for _, parameters := range planar.Child("Map_Projection").Children {
		meridian := or(quantity(parameters.Child("longitude_of_central_meridian")),
			quantity(parameters.Child("straight_vertical_longitude_from_pole")))
		for _, r.projection = range projectionsOf(parameters, body) {
			// Not all west-positive labels count their central meridian westward.
			r.radius, r.meridian = radius, eastward(model.Child("longitude_direction"))*or(meridian, 0)
			maps = append(maps, r)
			if r.meridian != or(meridian, 0) {
				r.meridian = meridian
				maps = append(maps, r)
			}
		}
	}
	return maps
}

func metresPerPixel(node *label.Node) float64 {
	if strings.HasSuffix(node.Attr("unit"), "m/pixel") {
		return quantity(node)
	}
	return math.NaN()
}

// or replaces a NaN.
func or(number, fallback float64) float64 {
	if math.IsNaN(number) {
		return fallback
	}
	return number
}

// mappedSize measures the array with a local identifier, or for "" the first image.
func mappedSize(root *label.Node, identifier string) (lines, samples float64) {
	for _, area := range root.Children {
		for _, object := range area.Children {
			if !strings.HasPrefix(object.Name, "Array") || identifier != "" && object.Get("local_identifier") != identifier {
				continue
			}
			lines, samples = 0, 0
			for _, axis := range object.All("Axis_Array") {
				switch strings.ToLower(axis.Get("axis_name")) {
				case "line":
					lines = quantity(axis.Child("elements"))
				case "sample":
					samples = quantity(axis.Child("elements"))
				}
			}
			if lines > 0 && samples > 0 {
				return lines, samples
			}
		}
	}
	return 0, 0
}
