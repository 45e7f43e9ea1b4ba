package pdap

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/render"
	"github.com/pdssite/pdssite/internal/search/dialect"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/query"
)

const (
	dataSetID          = "DATA_SET_ID"
	productID          = "PRODUCT_ID"
	latitude           = "LATITUDE"
	wavelength         = "WAVELENGTH"
	spacecraftAltitude = "SPACECRAFT_ALTITUDE"
)

// parameter is a condition that a request may set.
type parameter struct {
	name, unit, description string
	parse                   func(r *request, value string) (query.Node, error)
}

var parameters = []parameter{
	{dataSetID, "", "A data set's LID, LIDVID or alias. It also matches everything within that data set", dataSetIDs},
	{"DATA_SET_NAME", "", "The title of a data set, or of a product's collection", dataSetNames},
	{productID, "", "A product's LID, LIDVID or alias", names(field.Identifier)},
	{"INSTRUMENT_TYPE", "", "The type of an instrument", names(field.InstrumentType)},
	{"INSTRUMENT_NAME", "", "The name of an instrument", names(field.Instrument)},
	{"INSTRUMENT_ID", "", "The short name of an instrument", names(field.InstrumentID)},
	{"INSTRUMENT_HOST_NAME", "", "The name of a spacecraft or observatory", names(field.Host)},
	{"MISSION_NAME", "", "The name of a mission or other investigation", names(field.Investigation)},
	{"TARGET_TYPE", "", "The type of a target", names(field.TargetType)},
	{"TARGET_NAME", "", "The name of a target", names(field.Target)},
	{"START_TIME", "", "When an observation began, in UTC: a time or a range", times(field.StartTime)},
	{"STOP_TIME", "", "When an observation ended, in UTC: a time or a range", times(field.StopTime)},
	{"TIME", "", "A time or a range, in UTC, that an observation overlaps", times(field.Period)},
	{wavelength, "um", "A range that the spectral coverage overlaps", overlaps(field.MinWavelength, field.MaxWavelength, math.MaxFloat64)},
	{
		spacecraftAltitude, "km", "A range that the spacecraft's altitude overlaps",
		overlaps(field.MinAltitude, field.MaxAltitude, math.MaxFloat64),
	},
	{latitude, "deg", "A range that the footprint overlaps", overlaps(field.South, field.North, 90)},
	{"LONGITUDE", "deg", "A range that the footprint overlaps, east-positive. 350/10 crosses the prime meridian", longitudes},
}

// list reads text values. One with a comma may be a list or one name, so it is
// read both ways.
func (r *request) list(name, value string) (query.Node, error) {
	whole := dialect.Unquote(value)
	// Quotes may be around the whole list, or around each item.
	if !strings.ContainsAny(whole, `'"`) {
		value = whole
	}
	var alternatives query.Or
	for item := range strings.SplitSeq(strings.ReplaceAll(value, `\,`, "\x00"), ",") {
		if err := r.CountClause(); err != nil {
			return nil, err
		}
		alternatives = append(alternatives, query.Equal{Field: name, Pattern: dialect.Unquote(strings.ReplaceAll(item, "\x00", ","))})
	}
	if len(alternatives) > 1 {
		alternatives = append(alternatives, query.Equal{Field: name, Pattern: whole})
	}
	return alternatives, nil
}

func names(name string) func(*request, string) (query.Node, error) {
	return func(r *request, value string) (query.Node, error) { return r.list(name, value) }
}

// either reads a list for two fields.
func (r *request) either(name, other, value string) (query.Node, error) {
	node, err := r.list(name, value)
	if err != nil {
		return nil, err
	}
	return query.Rewrite(node, func(each query.Node, _ string) query.Node { return query.Or{each, query.On(other, each)} }), nil
}

func dataSetIDs(r *request, value string) (query.Node, error) {
	return r.either(field.DataSet, field.AlternateID, value)
}

func dataSetNames(r *request, value string) (query.Node, error) {
	if r.class == DataSet {
		return r.either(field.Title, field.PDS3Name, value)
	}
	return r.either(field.CollectionTitle, field.DataSetName, value)
}

func times(name string) func(*request, string) (query.Node, error) {
	return func(r *request, value string) (query.Node, error) { return r.Times(name, value) }
}

// interval is a range of numbers, infinite at an open end.
type interval struct {
	dialect.Span
	low, high float64
}

func (r *request) intervals(value string, limit float64) ([]interval, error) {
	spans, err := r.Spans(dialect.Unquote(value))
	intervals := make([]interval, len(spans))
	for i := 0; err == nil && i < len(spans); i++ {
		span := spans[i]
		intervals[i].Span = span
		if intervals[i].low, err = parseNumber(span.Low, span.LowAt, math.Inf(-1), limit); err == nil {
			intervals[i].high, err = parseNumber(span.High, span.HighAt, math.Inf(1), limit)
		}
	}
	return intervals, err
}

func parseNumber(text string, position int, open, limit float64) (float64, error) {
	if text == "" {
		return open, nil
	}
	number, err := strconv.ParseFloat(text, 64)
	if _, decimal := field.Number.Key(text); err != nil || !decimal {
		return 0, &query.Error{
			Message: exchange.Quote(text) + " is not a number", Fix: "write x, x/y, x/ or /y, without a unit", Position: position,
		}
	}
	if math.Abs(number) > limit {
		bound := render.Degrees(limit)
		return 0, &query.Error{Message: text + " is out of range", Fix: "use degrees from -" + bound + " to " + bound, Position: position}
	}
	return number, nil
}

// overlap matches records whose own range, from the field least to the field
// most, shares a point with low to high.
func overlap(least, most, low, high string) query.Node {
	var both query.And
	if high != "" {
		both = append(both, query.Range{Field: least, High: query.Bound{Value: high}})
	}
	if low != "" {
		both = append(both, query.Range{Field: most, Low: query.Bound{Value: low}})
	}
	return both
}

func overlaps(least, most string, limit float64) func(*request, string) (query.Node, error) {
	return func(r *request, value string) (query.Node, error) {
		intervals, err := r.intervals(value, limit)
		if err != nil {
			return nil, err
		}
		var alternatives []query.Node
		for _, each := range intervals {
			if each.low > each.high {
				return nil, each.Reversed()
			}
			alternatives = append(alternatives, overlap(least, most, each.Low, each.High))
		}
		return query.AnyOf(alternatives), nil
	}
}

// Region reads a value of LATITUDE or LONGITUDE for another protocol.
func Region(call *dialect.Call, isLongitude bool, value string) (query.Node, error) {
	if isLongitude {
		return longitudes(&request{Call: call}, value)
	}
	return overlaps(field.South, field.North, 90)(&request{Call: call}, value)
}

func longitudes(r *request, value string) (query.Node, error) {
	intervals, err := r.intervals(value, 720)
	if err != nil {
		return nil, err
	}
	// A pole has every longitude, whether it is the footprint or the place asked for.
	alternatives := query.Or{overlap(field.North, field.South, "90", ""), overlap(field.North, field.South, "", "-90")}
	for _, pole := range r.polesAsked() {
		alternatives = append(alternatives, overlap(field.South, field.North, pole, pole))
	}
	for _, each := range intervals {
		west, width := each.arc()
		// A footprint lies between 0 and 720, so it can meet the arc on any of three turns.
		for _, turn := range [...]float64{-360, 0, 360} {
			if east := west + width + turn; east >= 0 {
				alternatives = append(alternatives, overlap(field.West, field.East, render.Degrees(west+turn), render.Degrees(east)))
			}
		}
	}
	return alternatives, nil
}

// arc returns the eastward arc from low to high. An open end is that of the
// convention which the other end suggests: 0 to 360, or -180 to 180.
func (i interval) arc() (west, width float64) {
	start := 0.0
	if i.Low == "" && i.high < 0 || i.High == "" && i.low < 0 {
		start = -180
	}
	if i.Low == "" {
		i.low = start
	}
	if i.High == "" {
		i.high = start + 360
	}
	width = i.high - i.low
	if width < 0 {
		// From 180 eastwards to -180 is once around.
		width = cmp.Or(wrap(width), 360)
	}
	return wrap(i.low), min(width, 360)
}

func wrap(degrees float64) float64 {
	return degrees - 360*math.Floor(degrees/360)
}

// polesAsked returns the latitudes, 90 or -90, that a request names by themselves.
func (r *request) polesAsked() []string {
	var poles []string
	for _, item := range append(r.Params.List(latitude), r.Params.List("latitude")...) {
		low, high, isRange := strings.Cut(dialect.Unquote(item), "/")
		if !isRange {
			high = low
		}
		if number, err := strconv.ParseFloat(low, 64); err == nil && number == 90 && !slices.Contains(poles, "90") {
			poles = append(poles, "90")
		}
		if number, err := strconv.ParseFloat(high, 64); err == nil && number == -90 && !slices.Contains(poles, "-90") {
			poles = append(poles, "-90")
		}
	}
	return poles
}
