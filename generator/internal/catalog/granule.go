package catalog

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/pdstime"
	"github.com/pdssite/pdssite/internal/render"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/field"
)

// granule is a record in EPNCore's terms.
type granule struct {
	field.Record
	links                          *exchange.Request
	measures                       [measureCount]span
	frequency, longitude, latitude span
	// kinds has a bit for each of the productTypes that the label shows.
	kinds uint
}

type span struct {
	ends  [2]float64
	known bool
}

func (s *span) include(number float64) {
	if !s.known {
		s.ends, s.known = [2]float64{number, number}, true
	}
	s.ends = [2]float64{min(s.ends[0], number), max(s.ends[1], number)}
}

// The quantities that are found by their attributes' names and units, since every dictionary has its own.
const (
	noMeasure = iota
	exposure
	incidence
	emergence
	phase
	stepAcross
	stepDown
	measureCount
)

var measureNames = []struct {
	ending, unit string
	measure      int
}{
	{"exposure_duration", "s", exposure}, {"exposure_time", "s", exposure}, {"integration_time", "s", exposure},
	{"incidence_angle", "deg", incidence}, {"emission_angle", "deg", emergence}, {"phase_angle", "deg", phase},
	{"cart:pixel_scale_x", "pixel/deg", stepAcross}, {"cart:pixel_scale_y", "pixel/deg", stepDown},
}

// productTypes gives, most telling first, how the names of a type's classes start.
var productTypes = [][2]string{
	{"pds:Array_3D_Spectrum", "sc"}, {"pds:Array_3D_Movie", "mo"}, {"cart:Map_Projection", "ma"}, {"pds:Array_2D_Map", "ma"},
	{"pds:Array_2D_Image", "im"}, {"pds:Array_3D_Image", "im"}, {"pds:Encoded_Image", "im"},
	{"pds:Array_1D_Spectrum", "sp"}, {"pds:Array_2D_Spectrum", "sp"}, {"sp:", "sp"}, {"pds:Array_3D", "cu"}, {"pds:Table_", "ca"},
}

// meaning is what a field's name says.
type meaning struct {
	name    string
	measure int
	kinds   uint
}

func (t *epnTable) meaningOf(name string) meaning {
	m, known := t.meanings[name]
	place, isColumn := t.places[name]
	if m.name = name; known || !isColumn {
		return m
	}
	for _, each := range measureNames {
		if strings.HasSuffix(name, each.ending) && t.all[place].Unit == each.unit {
			m.measure = each.measure
		}
	}
	for i, each := range productTypes {
		if strings.HasPrefix(name, each[0]) {
			m.kinds |= 1 << i
		}
	}
	m.name = t.all[place].Name // which keeps no shard in memory
	t.meanings[m.name] = m
	return m
}

func (t *epnTable) granuleOf(record field.Record) *granule {
	g := &granule{Record: record, links: &t.links}
	if missing := len(record) - len(t.recent); missing > 0 {
		t.recent = append(t.recent, make([]meaning, missing)...)
	}
	for at, each := range record {
		m := &t.recent[at]
		if m.name != each.Name {
			*m = t.meaningOf(each.Name)
		}
		g.kinds |= m.kinds
		for i := 0; m.measure != noMeasure && i < len(each.Values); i++ {
			// Labels write -999 and the like for an unknown value.
			if number, err := strconv.ParseFloat(each.Values[i], 64); err == nil && m.measure >= stepAcross && number > 0 {
				g.measures[m.measure].include(1 / number)
			} else if err == nil && m.measure < stepAcross && number >= 0 && (number <= 180 || m.measure == exposure && number < 1e30) {
				g.measures[m.measure].include(number)
			}
		}
	}
	for _, name := range [...]string{field.MinWavelength, field.MaxWavelength} {
		if micrometres, _ := strconv.ParseFloat(cmp.Or(record.First(name), "0"), 64); micrometres > 0 {
			g.frequency.include(299792458e6 / micrometres)
		}
	}
	if b, found := footprintOf(record); found {
		// Across the prime meridian, c1min is the greater.
		if b[2] > 360 {
			b[2] -= 360
		}
		g.longitude, g.latitude = span{[2]float64{b[0], b[2]}, true}, span{[2]float64{b[1], b[3]}, true}
	}
	return g
}

func (g *granule) productType() string {
	for i, each := range productTypes {
		if g.kinds>>i&1 == 1 {
			return each[1]
		}
	}
	return "ci"
}

var processingLevels = map[string]string{"telemetry": "1", "raw": "2", "partially processed": "2", "calibrated": "3", "derived": "5"}

func (g *granule) processingLevel() (highest string) {
	for _, level := range g.Values(field.ProcessingLevel) {
		highest = max(highest, processingLevels[strings.ToLower(level)])
	}
	if highest == "" && g.First(field.ProductClass) != "Product_Observational" {
		return "6" // ancillary
	}
	return highest
}

// targetNames spells a major body as the IAU does, since EPN-TAP compares case.
func (g *granule) targetNames() string {
	names := slices.Clone(g.Values(field.Target))
	for i, name := range names {
		if known := bodyNamed(name); known != nil && strings.EqualFold(known.name, name) {
			names[i] = known.name
		}
	}
	return strings.Join(names, "#")
}

var targetClasses = map[string]string{
	"planet": "planet", "satellite": "satellite", "dwarf planet": "dwarf_planet", "comet": "comet", "asteroid": "asteroid",
	"centaur": "asteroid", "trans-neptunian object": "asteroid", "star": "star", "sun": "star", "exoplanet system": "exoplanet",
	"dust": "interplanetary_medium", "plasma stream": "interplanetary_medium", "plasma cloud": "interplanetary_medium",
	"meteoroid": "interplanetary_medium", "meteoroid stream": "interplanetary_medium", "meteorite": "sample", "sample": "sample",
	"lunar sample": "sample", "synthetic sample": "sample", "terrestrial sample": "sample", "laboratory analog": "sample",
	"calibration": "calibration", "calibration field": "calibration", "calibrator": "calibration", "equipment": "spacecraft",
	"sky": "sky", "galaxy": "sky", "nebula": "sky", "star cluster": "sky", "astrophysical": "sky",
}

func (g *granule) targetClasses() string {
	var classes []string
	for _, kind := range g.Values(field.TargetType) {
		if class := targetClasses[strings.ToLower(kind)]; class != "" && !slices.Contains(classes, class) {
			classes = append(classes, class)
		}
	}
	return strings.Join(classes, "#")
}

func julianDay(text string) string {
	instant, ok := pdstime.Parse(text)
	if !ok {
		return ""
	}
	return strconv.FormatFloat(2440587.5+float64(instant.Std().UnixMicro())/86400e6, 'f', 9, 64)
}

func (g *granule) frameType() string {
	if g.longitude.known {
		return "body"
	}
	return "none"
}

// region is empty for a box that four great circles would not come near.
func (g *granule) region() string {
	b, found := footprintOf(g.Record)
	if !found || b[0] == b[2] || b[1] == b[3] || b[2]-b[0] > 90 || b[1] == -90 || b[3] == 90 {
		return ""
	}
	west, east, south, north := render.Degrees(b[0]), render.Degrees(g.longitude.ends[1]), render.Degrees(b[1]), render.Degrees(b[3])
	return strings.Join([]string{"Polygon UNKNOWNFrame", west, south, west, north, east, north, east, south}, " ")
}

func (g *granule) bundleName() string {
	parts := strings.SplitN(g.First(field.LID), ":", 5)
	return parts[min(3, len(parts)-1)]
}

func (g *granule) history() (dates []string) {
	for _, date := range g.Values("pds:Modification_Detail.pds:modification_date") {
		if date = pdstime.ISO(date); date != "" {
			dates = append(dates, date)
		}
	}
	return dates
}

func (g *granule) created() string {
	if dates := g.history(); dates != nil {
		return cmp.Or(g.First(field.DataCreated), slices.Min(dates))
	}
	return cmp.Or(g.First(field.DataCreated), g.First(field.PublicationDate))
}

func (g *granule) modified() string {
	return slices.Max(append(g.history(), g.created()))
}

func (g *granule) kilobytes() string {
	size := g.First(field.LabelSize)
	if at := slices.Index(g.Values(field.DataURL), g.First(field.AccessURL)); at >= 0 {
		if size = ""; at < len(g.Values(field.DataSize)) {
			size = g.Values(field.DataSize)[at]
		}
	}
	count, err := strconv.ParseInt(size, 10, 64)
	if err != nil {
		return ""
	}
	return strconv.FormatInt((count+999)/1000, 10)
}
