package footprint

import (
	"errors"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/label"
)

// Rule names the attributes of a mission's own class that give a footprint. It is
// a [[footprints]] table of pdssite.toml.
type Rule struct {
	Class string `toml:"class"`
	// Longitudes and Latitudes run in parallel, an item for each corner, in any order.
	Longitudes []string `toml:"longitudes"`
	Latitudes  []string `toml:"latitudes"`
	// The four sides stand in place of corners.
	West         string `toml:"west"`
	East         string `toml:"east"`
	South        string `toml:"south"`
	North        string `toml:"north"`
	PositiveWest bool   `toml:"positive_west"`
}

func (r *Rule) sides() []string {
	return []string{r.West, r.East, r.South, r.North}
}

// Check says what a rule lacks.
func (r *Rule) Check() error {
	corners, sides := len(r.Longitudes)+len(r.Latitudes) > 0, strings.Join(r.sides(), "") != ""
	switch {
	case r.Class == "":
		return errors.New(`the class that has the attributes, as class = "System_Level_Coordinates"`)
	case corners == sides:
		return errors.New("either longitudes and latitudes, or west, east, south and north")
	case len(r.Longitudes) != len(r.Latitudes):
		return errors.New("as many longitudes as latitudes")
	case sides && slices.Contains(r.sides(), ""):
		return errors.New("all of west, east, south and north")
	}
	return nil
}

// Attributes returns the names of the rule's attributes, as Class.attribute.
func (r *Rule) Attributes() (names []string) {
	for _, name := range slices.Concat(r.Longitudes, r.Latitudes, r.sides()) {
		if name != "" {
			names = append(names, unprefixed(r.Class)+"."+unprefixed(name))
		}
	}
	return names
}

func unprefixed(name string) string {
	return name[strings.LastIndexByte(name, ':')+1:]
}

func (r *Rule) read(area *label.Node) (Box, bool) {
	class, sign := descendant(area, unprefixed(r.Class)), 1.0
	find := func(name string) *label.Node { return class.Child(unprefixed(name)) }
	if r.PositiveWest {
		sign = -1
	}
	if sides, ok := angles(find, r.sides()...); ok {
		return between(sign*sides[0], sign*sides[1], sides[2], sides[3]), true
	}
	var corners []point
	for i := range r.Longitudes {
		pair, ok := angles(find, r.Longitudes[i], r.Latitudes[i])
		if !ok {
			return Box{}, false
		}
		corners = append(corners, point{sign * pair[0], pair[1]})
	}
	if corners == nil {
		return Box{}, false
	}
	// Corners in one hemisphere that no half of it holds lie around its pole.
	box := around(corners)
	if box.Width > 180 && box.South*box.North > 0 && box.isReal() {
		box = box.withPole(box.North)
	}
	return box, true
}
