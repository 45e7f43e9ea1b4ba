package catalog

import (
	"cmp"
	"regexp"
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
	above inherited

	targetName, targetClass     string
	created, modified, released string
}

// inherited is what stands in where a product's label lacks what EPN-TAP demands.
type inherited struct {
	TargetClass, Published string
}

// include takes what is still lacking from the row of a data set.
func (i *inherited) include(row field.Record) {
	_, class := targetsOf(row)
	i.TargetClass, i.Published = cmp.Or(i.TargetClass, class), cmp.Or(i.Published, strings.Clone(row.First(field.PublicationDate)))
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
	m.name = name
	if known || !isColumn {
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
	g := &granule{Record: record, links: &t.links, above: t.above}
	g.targetName, g.targetClass = targetsOf(record)
	if g.targetName == "" {
		g.targetClass = cmp.Or(g.targetClass, g.above.TargetClass, "calibration") // the one class that needs no body
	}
	g.created, g.modified, g.released = g.dates()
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
		b = planetocentric(b, record)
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
		if g.kinds>>i&1 == 0 {
			continue
		}
		if each[1] == "ca" && g.followsTime() {
			return "ts"
		}
		return each[1]
	}
	if isTimeName(g.First("pds:Axis_Array.pds:axis_name")) {
		return "ts"
	}
	return "ci"
}

var (
	timeName = regexp.MustCompile(`(?i)(^|[^a-z])(time|timestamp|date|datetime|epoch|year|doy|sol|` +
		`utc|ut|et|tdb|tt2000|met|scet|sclk|a?obt|[bhm]?jd|clock|lmst|ltst)([^a-z]|$)`)
	duration = regexp.MustCompile(`(?i)exposure|integration|duration|travel|delay|discovery`)
	counter  = regexp.MustCompile(`(?i)^((record|row|sample|frame|line)([ _]?(number|num|no|index|count|counter))?|index|counter)$`)
)

func isTimeName(name string) bool {
	return timeName.MatchString(name) && !duration.MatchString(name)
}

// followsTime reports whether a table's rows go by time: it is sampled in time, or
// its first field is a time, after any that only counts the rows.
func (g *granule) followsTime() bool {
	for _, class := range [...]string{"pds:Field_Character", "pds:Field_Delimited", "pds:Field_Binary"} {
		names, types := g.Values(class+".pds:name"), g.Values(class+".pds:data_type")
		first := slices.IndexFunc(names, func(name string) bool { return !counter.MatchString(name) })
		if first >= 0 && (isTimeName(names[first]) || len(types) == len(names) && isTimeType(types[first])) {
			return true
		}
	}
	return isTimeName(g.First("pds:Uniformly_Sampled.pds:sampling_parameter_name"))
}

func isTimeType(name string) bool {
	return strings.HasPrefix(name, "ASCII_Date") || name == "ASCII_Time"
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

// region is empty for a box that four great circles would not come near. It runs
// counter-clockwise as seen from above the body.
func (g *granule) region() string {
	b, found := footprintOf(g.Record)
	if !found || b[0] == b[2] || b[1] == b[3] || b[2]-b[0] > 90 || b[1] == -90 || b[3] == 90 {
		return ""
	}
	west, east := render.Degrees(b[0]), render.Degrees(g.longitude.ends[1])
	south, north := render.Degrees(g.latitude.ends[0]), render.Degrees(g.latitude.ends[1])
	return strings.Join([]string{"Polygon UNKNOWNFrame", west, south, east, south, east, north, west, north}, " ")
}

func (g *granule) bundleName() string {
	parts := strings.SplitN(g.First(field.LID), ":", 5)
	return parts[min(3, len(parts)-1)]
}

// undated stands in where neither a label nor its data sets give any date, as EPN-TAP demands one.
const undated = "1970-01-01T00:00:00"

// dates returns when a granule was created, modified and released. Without the Z they sort as text.
func (g *granule) dates() (created, modified, released string) {
	instant := func(text string) string { return strings.TrimSuffix(pdstime.ISO(text), "Z") }
	var earliest string
	for _, date := range g.Values("pds:Modification_Detail.pds:modification_date") {
		date = instant(date)
		if date != "" {
			earliest, modified = min(cmp.Or(earliest, date), date), max(modified, date)
		}
	}
	published := instant(g.First(field.PublicationDate))
	created = cmp.Or(instant(g.First(field.DataCreated)), earliest, published)
	if created == "" {
		created = cmp.Or(max(instant(g.above.Published), instant(cmp.Or(g.First(field.StopTime), g.First(field.StartTime)))), undated)
	}
	return created, max(created, modified), max(created, published)
}

func (g *granule) kilobytes() string {
	size := g.First(field.LabelSize)
	if at := slices.Index(g.Values(field.DataURL), g.First(field.AccessURL)); at >= 0 {
		size = ""
		if at < len(g.Values(field.DataSize)) {
			size = g.Values(field.DataSize)[at]
		}
	}
	count, err := strconv.ParseInt(size, 10, 64)
	if err != nil {
		return ""
	}
	return strconv.FormatInt((count+999)/1000, 10)
}
