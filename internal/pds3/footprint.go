package pds3

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/pds3/odl"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/unit"
)

// eastwardBodies have east-positive longitudes in every system.
var eastwardBodies = []string{"EARTH", "MOON", "SUN", "VENUS"}

// addFootprint takes the box of a map projection, or else the first box or centre that the label or an
// index gives. Where nothing tells which way longitudes run there is none, as it might be a mirror image.
func (t *translator) addFootprint(area *label.Node) {
	var maps, others []*odl.Statement
	var walk func(*odl.Statement)
	walk = func(block *odl.Statement) {
		if strings.Contains(block.Name, "MAP_PROJECTION") {
			maps = append(maps, block)
		} else {
			others = append(others, block)
		}
		for _, child := range block.Children {
			if child.IsBlock && !holdsNumbers(child) {
				walk(child)
			}
		}
	}
	walk(t.top)
	for _, row := range t.rows {
		others = append(others, row.Statement)
	}
	for _, block := range slices.Concat(maps, others) {
		if t.addBox(area, block, "MINIMUM", "MAXIMUM") {
			return
		}
	}
	for _, block := range others { // a projection's centre need not lie within its map
		if t.addBox(area, block, "CENTER", "CENTER") {
			return
		}
	}
}

// degrees is NaN for a keyword that is absent or no angle.
func degrees(block *odl.Statement, name string) float64 {
	keyword := block.Keyword(name)
	if keyword == nil || len(keyword.Values) != 1 {
		return math.NaN()
	}
	text, _ := unit.Fixed("longitude", keyword.Values[0].Text, unitOf(keyword.Values[0].Unit))
	number, err := strconv.ParseFloat(text, 64)
	if err != nil || math.Abs(number) > 720 {
		return math.NaN()
	}
	return number
}

func (t *translator) addBox(area *label.Node, block *odl.Statement, least, most string) bool {
	south, north := degrees(block, least+"_LATITUDE"), degrees(block, most+"_LATITUDE")
	if math.IsNaN(south + north) {
		return false
	}
	convention := func(name string) string { return symbol(cmp.Or(block.Get(name), first(t.stated(name)))) }
	direction, system := convention("POSITIVE_LONGITUDE_DIRECTION"), convention("COORDINATE_SYSTEM_NAME")
	if direction == "" && (system == "PLANETOCENTRIC" || slices.Contains(eastwardBodies, symbol(first(t.stated("TARGET_NAME"))))) {
		direction = "EAST"
	}
	west, east := degrees(block, "WESTERNMOST_LONGITUDE"), degrees(block, "EASTERNMOST_LONGITUDE")
	switch span := east - west; {
	case math.IsNaN(span):
		west, east = degrees(block, least+"_LONGITUDE"), degrees(block, most+"_LONGITUDE")
		if direction == "WEST" {
			west, east = east, west
		}
	case direction != "":
	case span > 0 && span < 180 || math.Abs(span) == 360:
		direction = "EAST"
	case span < 0 && span > -180:
		direction = "WEST"
	}
	if math.IsNaN(west+east) || direction != "EAST" && direction != "WEST" {
		return false
	}
	discipline := t.add(area, "Discipline_Area")
	t.set(t.add(discipline, "Bounding_Coordinates"),
		"west_bounding_coordinate", unit.Format(west), "east_bounding_coordinate", unit.Format(east),
		"south_bounding_coordinate", unit.Format(south), "north_bounding_coordinate", unit.Format(north))
	latitudes := map[string]string{"PLANETOCENTRIC": "Planetocentric", "PLANETOGRAPHIC": "Planetographic"}[system]
	t.set(t.add(discipline, "Geodetic_Model"), "longitude_direction", direction, "latitude_type", latitudes)
	return true
}
