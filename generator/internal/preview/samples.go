package preview

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/pdstime"
	"github.com/pdssite/pdssite/internal/pds4/table"
	"github.com/pdssite/pdssite/internal/pds4/value"
)

const (
	maxSampledSeries = 48
	// A group of up to maxComponents is a vector, whose components are plotted
	// against the rows. A longer one is a spectrum, plotted for the first rows.
	maxComponents   = 4
	maxSpectra      = 12
	spectrumRows    = 3
	maxSpectrumSize = 8192
)

// series is the values of one quantity. NaN stands for those that are left out.
type series struct {
	name, unit   string
	time, whole  bool
	field        int // the place among the table's vectors
	column       int
	values       []float64
	least, most  float64
	role         role
	monotonic    bool
	plottedCount int
}

// spectrum is a long group's values in the first rows.
type spectrum struct {
	vector
	step int
	rows [][]float64
}

// samples gathers what may be plotted, in bounded memory.
type samples struct {
	series  []series
	spectra []spectrum
	rows    []float64 // the number of each row taken
	// Every step'th row is taken, of the first reached.
	step, reached int64
	// x and y are the fields that plots chose: x is -1 for the rows' numbers.
	x int
	y []int
}

func newSamples(vectors []vector, records int64) *samples {
	s := &samples{step: 1, series: make([]series, 0, min(len(vectors), maxSampledSeries))}
	for i, v := range vectors {
		isTime := v.IsDate() && len(v.columns) == 1
		switch {
		case !isNumeric(&v.Type) && !isTime:
		case len(v.columns) > maxComponents:
			if len(s.spectra) < maxSpectra {
				s.spectra = append(s.spectra, spectrum{vector: v, step: (len(v.columns)-1)/maxSpectrumSize + 1})
			}
		case len(s.series)+len(v.columns) <= maxSampledSeries || v.Sampling != nil:
			for component, column := range v.columns {
				one := series{name: v.title(), unit: unitOf(v.Unit), time: isTime, field: i, column: int(column), role: v.role()}
				one.whole = v.Kind != value.Real && !v.Scaled
				if len(v.columns) > 1 {
					one.name += indexText(table.Column{Field: v.Field, Repetition: int32(component)})
				}
				s.series = append(s.series, one)
			}
		}
	}
	room := int(min(records, 256))
	free := make([]float64, room*len(s.series))
	for i := range s.series {
		s.series[i].values = free[i*room : i*room : (i+1)*room]
	}
	return s
}

// indexText returns a column's place in its groups, as in " [2, 1]".
func indexText(column table.Column) string {
	var parts []string
	for _, i := range column.Index() {
		parts = append(parts, strconv.Itoa(i))
	}
	return " [" + strings.Join(parts, ", ") + "]"
}

// offer takes every step'th row, and doubles the step whenever it has too many.
func (s *samples) offer(rows *table.Rows) {
	s.reached = rows.Number()
	if (s.reached-1)%s.step != 0 {
		return
	}
	s.add(rows)
	if len(s.rows) > 2*maxSampledRows {
		s.step, s.rows = 2*s.step, everyOther(s.rows)
		for i := range s.series {
			s.series[i].values = everyOther(s.series[i].values)
		}
	}
}

func everyOther(values []float64) []float64 {
	kept := values[:(len(values)+1)/2]
	for i := range kept {
		kept[i] = values[2*i]
	}
	return kept
}

func (s *samples) add(rows *table.Rows) {
	s.rows, s.reached = append(s.rows, float64(rows.Number())), rows.Number()
	for i := range s.series {
		one := &s.series[i]
		one.values = append(one.values, plottable(rows.Value(one.column), one.time))
	}
}

func (s *samples) addSpectra(rows *table.Rows) {
	for i := range s.spectra {
		one := &s.spectra[i]
		if len(one.rows) == spectrumRows {
			return
		}
		values := make([]float64, 0, len(one.columns)/one.step+1)
		for chunk := range slices.Chunk(one.columns, one.step) {
			values = append(values, plottable(rows.Value(int(chunk[0])), false))
		}
		one.rows = append(one.rows, values)
	}
}

// plottable returns a number, or a time's seconds since 1970, or NaN.
func plottable(v value.Value, isTime bool) float64 {
	if v.IsNull() {
		return math.NaN()
	}
	if !isTime {
		return v.Float()
	}
	parsed, ok := pdstime.Parse(string(v.Bytes))
	if !ok {
		return math.NaN()
	}
	instant := parsed.Std()
	return float64(instant.Unix()) + float64(instant.Nanosecond())/1e9
}

// measure finds a series' range and order, and drops values too large to subtract.
func (s *series) measure() {
	s.least, s.most, s.plottedCount = math.Inf(1), math.Inf(-1), 0
	rises, falls, previous := 0, 0, math.NaN()
	for i, v := range s.values {
		if math.IsNaN(v) || math.Abs(v) > 1e300 {
			s.values[i] = math.NaN()
			continue
		}
		if v > previous {
			rises++
		} else if v < previous {
			falls++
		}
		s.least, s.most, previous = min(s.least, v), max(s.most, v), v
		s.plottedCount++
	}
	s.monotonic = min(rises, falls) == 0 && rises+falls > len(s.values)/8
}

func (s *series) varies() bool { return s.most > s.least }
