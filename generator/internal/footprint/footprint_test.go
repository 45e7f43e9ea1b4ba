package footprint

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/testenv/labels"
)

func parse(t *testing.T, area, files string) *label.Node {
	t.Helper()
	doc, err := label.Parse([]byte(labels.E("Product", labels.E("Observation_Area", area), labels.E("File_Area_Observational", files))))
	if err != nil {
		t.Fatal(err)
	}
	return doc.Root
}

func bounds(west, east, south, north float64) string {
	return labels.E("Bounding_Coordinates", labels.Leaves(fmt.Sprintf(
		"west_bounding_coordinate %g east_bounding_coordinate %g south_bounding_coordinate %g north_bounding_coordinate %g", west, east,
		south, north)))
}

// mapLabel has 100 by 100 pixels on a body where a degree is a kilometre.
func mapLabel(t *testing.T, stated, projection, parameters string, left, top, side float64) *label.Node {
	step := func(axis string) string {
		return fmt.Sprintf(`<pixel_resolution_%s unit="km/pixel">%g</pixel_resolution_%[1]s>`, axis, side/100)
	}
	planar := labels.E("Planar", labels.E("Map_Projection", labels.E(projection, labels.Leaves(parameters))),
		labels.E("Planar_Coordinate_Information", labels.E("Coordinate_Representation", step("x"), step("y"))),
		labels.E("Geo_Transformation", labels.Leaves(fmt.Sprintf("upperleft_corner_x %g upperleft_corner_y %g", 1000*left, 1000*top))))
	model := labels.E("Geodetic_Model", labels.Leaves(fmt.Sprint("a_axis_radius ", 1000/radian)))
	return parse(t, labels.E("Discipline_Area", labels.E("Cartography", labels.E("Spatial_Domain", stated),
		labels.E("Spatial_Reference_Information", planar, model))), labels.Array("UnsignedByte", "", "", 100, 100))
}

func expectBox(t *testing.T, name string, root *label.Node, rules []Rule, want Box) {
	t.Helper()
	got, found := Of(root, rules)
	if found != want.isReal() ||
		math.Abs(got.West-want.West)+math.Abs(got.Width-want.Width)+math.Abs(got.South-want.South)+math.Abs(got.North-want.North) > 0.05 {
		t.Errorf("%s: got %v, want %v", name, got.Box, want)
	}
}

func TestAProjectionOverrulesAUselessBox(t *testing.T) {
	const south, north = "latitude_of_projection_origin -90", "latitude_of_projection_origin 90"
	for name, c := range map[string]struct {
		root     *label.Node
		want     Box
		disputed bool
	}{
		"a pole": {
			mapLabel(t, bounds(-135, 135, -82.94, -82.94), "Polar_Stereographic", south, -5, 5, 10), Box{0, 360, -90, -82.94}, true,
		},
		"across 180°": {
			mapLabel(t, bounds(-170, 170, 0, 20), "Equirectangular", "longitude_of_central_meridian 180", -10, 20, 20), Box{170, 20, 0, 20}, true,
		},
		"a right box": {
			mapLabel(t, bounds(170.1, 190, 0, 20), "Equirectangular", "longitude_of_central_meridian 180", -10, 20, 20),
			Box{170.1, 19.9, 0, 20}, false,
		},
		"blank corners":  {mapLabel(t, bounds(0, 360, 85, 90), "Polar_Stereographic", north, -5, 5, 10), Box{0, 360, 82.94, 90}, false},
		"a quadrant":     {mapLabel(t, "", "Polar_Stereographic", north, 0, 5, 5), Box{90, 90, 82.94, 90}, false},
		"a wrong corner": {mapLabel(t, bounds(10, 30, 40, 60), "Equirectangular", "", 0, 0, 20), Box{10, 20, 40, 60}, true},
		"PDS3's origin": {
			mapLabel(t, bounds(0, 2, 59, 60), "Equirectangular", "latitude_of_projection_origin 60", 0, 60, 1), Box{0, 2, 59, 60}, false,
		},
		"a whole disc":  {mapLabel(t, bounds(0, 0, 0, 0), "Orthographic", "", -60, 60, 120), Box{270, 180, -90, 90}, false},
		"a whole globe": {mapLabel(t, bounds(0, 360, -90, 90), "Sinusoidal", "", -180, 180, 360), Box{0, 360, -90, 90}, false},
		"stereographic": {mapLabel(t, bounds(-135, 135, -82.94, -82.94), "Stereographic", south, -5, 5, 10), Box{0, 360, -90, -82.94}, true},
		"a scale factor": {mapLabel(t, "", "Mercator", "standard_parallel_1 60 scale_factor_at_projection_origin 0.5", 0, 1, 1),
			Box{0, 2, 0, 2}, false},
		"a factor of 1": {mapLabel(t, "", "Mercator", "standard_parallel_1 60 scale_factor_at_projection_origin 1", 0, 1, 1),
			Box{0, 2, 0, 2}, false},
		"another kind": {mapLabel(t, bounds(1, 2, 3, 4), "Robinson", "", 0, 0, 20), Box{1, 1, 3, 4}, false},
	} {
		expectBox(t, name, c.root, nil, c.want)
		if disputed := len(Disputes(c.root)) > 0; disputed != c.disputed {
			t.Errorf("%s: disputed: %t", name, disputed)
		}
	}
}

func TestStatedBoxes(t *testing.T) {
	secondary := labels.E("Secondary_Spatial_Domain", bounds(350, 310, 0, 30), labels.E("longitude_direction", "Positive West"))
	for domains, want := range map[string]Box{
		labels.E("Spatial_Domain", bounds(10, 50, 0, 30)) + secondary: {10, 40, 0, 30},
		labels.E("Spatial_Domain", bounds(0, 0, 0, 0)) + secondary:    {10, 40, 0, 30},
		labels.E("Spatial_Domain", bounds(0, 0, 0, 0)):                {},
	} {
		expectBox(t, domains, parse(t, labels.E("Discipline_Area", labels.E("Cartography", domains)), ""), nil, want)
	}
}

func TestRulesNameAMissionsOwnAttributes(t *testing.T) {
	corners := Rule{Class: "isda:Corners", Longitudes: strings.Fields("x1 x2 x3 isda:x4"), Latitudes: strings.Fields("y1 y2 y3 y4")}
	sides := Rule{Class: "Corners", West: "w", East: "e", South: "s", North: "n", PositiveWest: true}
	for leaves, want := range map[string]Box{
		"x1 359 y1 5 x2 2 y2 5 x3 358 y3 1 x4 1 y4 1":          {358, 4, 1, 5},
		"x1 0 y1 -88 x2 180 y2 -87 x3 90 y3 -88 x4 270 y4 -88": {0, 360, -90, -87},
		"w 20 e 10 s 1 n 2":                       {340, 10, 1, 2},
		"x1 0 y1 0 x2 0 y2 0 x3 0 y3 0 x4 0 y4 0": {},
		"x1 1 y1 1": {},
	} {
		expectBox(t, leaves, parse(t, labels.E("Mission_Area", labels.E("Corners", labels.Leaves(leaves))), ""), []Rule{corners, sides}, want)
	}
}

func TestAnyProjectionGivesASoundBoxOrNone(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	number := func() float64 {
		return []float64{0, 90, -90, 45, 180, 1e-300, 1e300, -1e305, random.NormFloat64() * 50, random.Float64()}[random.IntN(10)]
	}
	names := strings.Fields("Equirectangular Sinusoidal Mercator Transverse_Mercator Polar_Stereographic Lambert_Conformal_Conic " +
		"Orthographic Lambert_Azimuthal_Equal_Area")
	for range 600 {
		name, parameters := names[random.IntN(len(names))], fmt.Sprintf(
			"latitude_of_projection_origin %g standard_parallel_1 %g standard_parallel_2 %g longitude_of_central_meridian %g "+
				"scale_factor_at_projection_origin %g",
			number(), number(), number(), number(), number())
		got, found := Of(mapLabel(t, bounds(number(), number(), number(), number()), name, parameters, number(), number(), number()), nil)
		if sound := got.West >= 0 && got.West < 360 && got.Width >= 0 && got.Width <= 360 && got.South <= got.North; found && !sound {
			t.Errorf("%s with %s gives %v", name, parameters, got.Box)
		}
	}
}
