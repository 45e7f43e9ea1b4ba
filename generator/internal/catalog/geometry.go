package catalog

import (
	"cmp"
	_ "embed" // for the table of bodies
	"encoding/binary"
	"encoding/json"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/pdssite/pdssite/internal/search/field"
)

// body is one for which the IAU defines coordinate systems.
type body struct {
	name   string
	code   int
	radius float64
	// roundness is its polar radius over its equatorial one.
	roundness float64
}

//go:embed bodies.tsv
var bodyTable string

var bodies = sync.OnceValue(func() map[string]*body {
	byName := map[string]*body{}
	for line := range strings.Lines(bodyTable) {
		if cells := strings.Split(strings.TrimSpace(line), "\t"); len(cells) >= 3 {
			b := &body{name: cells[0], roundness: 1}
			b.code, _ = strconv.Atoi(cells[1])
			b.radius, _ = strconv.ParseFloat(cells[2], 64)
			if len(cells) > 3 {
				b.roundness, _ = strconv.ParseFloat(cells[3], 64)
			}
			byName[strings.ToLower(b.name)] = b
		}
	}
	return byName
})

// numbered matches (4) Vesta, 4 Vesta and 67P/Churyumov-Gerasimenko 1 (1969 R1).
var numbered = regexp.MustCompile(`^\(?(\d+)(?:\) *| +|p/)(.*?)(?: \(.*\))?$`)

func bodyNamed(name string) *body {
	name = strings.ToLower(name)
	if known := bodies()[name]; known != nil || name == "" || name[0] > '9' {
		return known
	}
	parts := numbered.FindStringSubmatch(name)
	if parts == nil {
		return nil
	}
	for _, candidate := range []string{parts[1] + " " + parts[2], parts[2], strings.TrimSuffix(parts[2], " 1")} {
		// Asteroids share their names with satellites, which have short codes.
		if known := bodies()[candidate]; known != nil && (known.code >= 1e8 || known.name == "Pluto") {
			return known
		}
	}
	return nil
}

// bodyOf returns the body that a footprint is on: the only one among its record's targets.
func bodyOf(record field.Record) (found *body) {
	if record.First(field.West) == "" {
		return nil
	}
	for _, name := range record.Values(field.Target) {
		if named := bodyNamed(name); named != nil && found != nil && named != found {
			return nil
		} else if named != nil {
			found = named
		}
	}
	return found
}

// crs returns the body's sphere with east-positive longitudes as PROJJSON.
func (b *body) crs() any {
	if b == nil {
		return nil // to leave it out would mean the Earth
	}
	type object = map[string]any
	sphere := b.name + " (2015) - Sphere"
	axis := func(name, abbreviation, direction string) object {
		return object{"name": name, "abbreviation": abbreviation, "direction": direction, "unit": "degree"}
	}
	return object{
		"type": "GeographicCRS", "name": sphere + " / Ocentric", "id": object{"authority": "IAU", "code": b.code, "version": 2015},
		"datum": object{
			"type": "GeodeticReferenceFrame", "name": sphere, "ellipsoid": object{"name": sphere, "radius": b.radius},
			"prime_meridian": object{"name": "Reference Meridian", "longitude": 0},
		},
		"coordinate_system": object{
			"subtype": "ellipsoidal", "axis": []object{axis("Geodetic latitude", "Lat", "north"), axis("Geodetic longitude", "Lon", "east")},
		},
	}
}

// box is west, south, east and north.
type box [4]float64

func footprintOf(record field.Record) (b box, found bool) {
	for i, name := range [...]string{field.West, field.South, field.East, field.North} {
		text := record.First(name)
		if text == "" {
			return b, false
		}
		b[i], _ = strconv.ParseFloat(text, 64)
	}
	return b, true
}

// planetocentric converts a box's latitudes if they are planetographic: on the
// label's own spheroid, or else on that of its body.
func planetocentric(b box, record field.Record) box {
	if !strings.EqualFold(record.First(field.CoordinateSystem), "Planetographic") {
		return b
	}
	radius := func(name, older string) float64 {
		const model = "cart:Geodetic_Model.cart:"
		metres, _ := strconv.ParseFloat(cmp.Or(record.First(model+name), record.First(model+older)), 64)
		return metres
	}
	roundness := radius("c_axis_radius", "polar_radius") / radius("a_axis_radius", "semi_major_radius")
	if !(roundness > 0 && roundness <= 1) {
		roundness = cmp.Or(bodyOf(record), &body{roundness: 1}).roundness
	}
	for _, side := range [...]int{1, 3} {
		sin, cos := math.Sincos(b[side] * math.Pi / 180)
		// Rounded, which hides how each processor rounds.
		b[side] = math.Round(math.Atan2(roundness*roundness*sin, cos)*180/math.Pi*1e8) / 1e8
	}
	return b
}

// shapes is a column of footprints as well-known binary, with longitudes from -180 to 180.
type shapes struct {
	cells
	rows   int
	kinds  []string
	extent box
}

// The codes of well-known binary.
const wkbPoint, wkbLine, wkbPolygon, wkbPolygons = 1, 2, 3, 6

func (s *shapes) add(record field.Record) {
	s.rows++
	b, found := footprintOf(record)
	if !found {
		return
	}
	if b[2]-b[0] >= 360 {
		b[0], b[2] = -180, 180
	} else if b[0] >= 180 {
		b[0], b[2] = b[0]-360, b[2]-360
	}
	west, south, east, north := b[0], b[1], b[2], b[3]
	kind := "MultiPolygon"
	var data []byte
	switch {
	case west == east && south == north:
		kind, data = "Point", appendPoints(appendHeader(nil, wkbPoint), west, south)
	case west == east || south == north && east <= 180:
		kind, data = "LineString", appendPoints(appendHeader(nil, wkbLine, 2), west, south, east, north)
	case east <= 180:
		data = appendRectangle(appendHeader(nil, wkbPolygons, 1), b)
	default:
		data = appendRectangle(appendRectangle(appendHeader(nil, wkbPolygons, 2), box{west, south, 180, north}),
			box{-180, south, east - 360, north})
		b[0], b[2] = -180, 180
	}
	if s.runs == nil {
		s.extent = b
	}
	s.extent = box{min(s.extent[0], b[0]), min(s.extent[1], b[1]), max(s.extent[2], b[2]), max(s.extent[3], b[3])}
	s.runs = append(s.runs, run{s.rows - 1, s.rows, []string{string(data)}})
	if !slices.Contains(s.kinds, kind) {
		s.kinds = append(s.kinds, kind)
	}
}

func appendHeader(data []byte, numbers ...uint32) []byte {
	data = append(data, 1) // little-endian
	for _, number := range numbers {
		data = binary.LittleEndian.AppendUint32(data, number)
	}
	return data
}

func appendPoints(data []byte, coordinates ...float64) []byte {
	for _, each := range coordinates {
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(each))
	}
	return data
}

func appendRectangle(data []byte, b box) []byte {
	return appendPoints(appendHeader(data, wkbPolygon, 1, 5), b[0], b[1], b[2], b[1], b[2], b[3], b[0], b[3], b[0], b[1])
}

// metadata returns what GeoParquet keeps under the key "geo".
func (s *shapes) metadata(on *body) string {
	geometry := map[string]any{"encoding": "WKB", "geometry_types": append([]string{}, s.kinds...), "crs": on.crs()}
	if s.runs != nil {
		geometry["bbox"] = s.extent
	}
	data, _ := json.Marshal(map[string]any{
		"version": "1.1.0", "primary_column": geometryColumn, "columns": map[string]any{geometryColumn: geometry},
	})
	return string(data)
}
