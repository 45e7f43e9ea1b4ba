package preview

import (
	"cmp"
	"iter"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/pdssite/pdssite/generator/internal/wording"
)

const (
	maxPanels        = 3
	maxLines         = 4
	maxSpectrumPlots = 2
)

// role is what a column's name suggests that it is for.
type role uint8

const (
	measured   role = iota
	auxiliary       // an uncertainty or a flag
	geometric       // where the observation was made, and from what angle
	counter         // could be an axis, but tells little
	coordinate      // the likeliest axis
	implied         // the axis that the label itself gives
)

// role goes by a field's name, and by its description where that makes it an uncertainty.
func (v vector) role() role {
	switch {
	case v.Sampling != nil:
		return implied
	case strings.ContainsAny(v.Name, "σ±") || isUncertainty(v.Description()):
		return auxiliary
	}
	return roleOf(v.title())
}

// isUncertainty reads what a description starts by naming: "Error of the flux" is one,
// and "Flux, with an error of 1%" is none.
func isUncertainty(description string) bool {
	const subjectWords = 4
	if end := strings.IndexAny(description, ",;:(."); end >= 0 {
		description = description[:end]
	}
	count := 0
	for word := range words(description[:min(len(description), 80)]) {
		switch word {
		case "error", "errors", "uncertainty", "uncertainties", "sigma", "deviation", "variance":
			return true
		case "of", "for", "in", "with", "without", "and", "after", "before", "from", "at":
			return false
		}
		count++
		if count == subjectWords {
			break
		}
	}
	return false
}

func roleOf(name string) (found role) {
	for word := range words(name) {
		switch word {
		case "latitude", "lat", "longitude", "lon", "azimuth", "elevation", "angle", "incidence", "emission", "zenith", "sza", "alt", "distance",
			"lst", "pointing":
			found = max(found, geometric)
		case "uncertainty", "error", "err", "sigma", "std", "stdev", "stddev", "unc", "flag", "flags", "quality", "mask", "status", "mode",
			"spare", "checksum":
			return auxiliary
		case "wavelength", "wavenumber", "frequency", "energy", "time", "timestamp", "utc", "et", "jd", "mjd", "epoch", "sclk", "scet", "clock",
			"altitude", "depth", "radius":
			found = coordinate
		case "index", "number", "id", "counter", "sequence", "record", "row", "channel", "bin", "pixel", "sol", "year", "month", "day", "doy",
			"hour", "minute", "second", "seconds":
			found = max(found, counter)
		}
	}
	return found
}

// words splits a name at whatever is no letter, and where a capital follows a small letter.
func words(name string) iter.Seq[string] {
	var spaced strings.Builder
	spaced.Grow(2 * len(name))
	previous := ' '
	for _, r := range name {
		if !unicode.IsLetter(r) || unicode.IsUpper(r) && unicode.IsLower(previous) {
			spaced.WriteByte(' ')
		}
		previous = r
		if unicode.IsLetter(r) {
			spaced.WriteRune(unicode.ToLower(r))
		}
	}
	return strings.FieldsSeq(spaced.String())
}

// plots draws the columns that look most like measurements, after any spectra.
func (s *samples) plots(records int64) (plots []Plot) {
	for i := range s.series {
		s.series[i].measure()
	}
	x := s.abscissa()
	s.x = x.field
	if panels := s.panels(x); len(panels) > 0 {
		for _, line := range slices.Concat(panels...) {
			s.y = append(s.y, line.field)
		}
		plot := draw(x, panels)
		plot.Caption = s.caption(records)
		plots = append(plots, plot)
	}
	return append(s.spectrumPlots(), plots...)
}

func (s *samples) caption(records int64) string {
	rows := wording.Counted(records, "row")
	if s.reached < records {
		rows = "The first " + wording.Number(s.reached) + " of " + rows
	} else {
		rows = "All " + rows
	}
	if s.step > 1 {
		rows += ", sampled at one in " + wording.Number(s.step)
	}
	return rows + "."
}

// abscissa returns the likeliest column that only rises or falls, or else the rows' numbers.
func (s *samples) abscissa() *series {
	var best *series
	bestScore := 0
	for i := range s.series {
		one, score := &s.series[i], 0
		switch {
		case one.role == implied && one.varies():
			score = 4
		case !one.monotonic || 10*one.plottedCount < 9*len(one.values):
		case one.time:
			score = 3
		case one.role == coordinate:
			score = 2
		case one.field == 0:
			score = 1
		}
		if score > bestScore {
			best, bestScore = one, score
		}
	}
	if best == nil {
		best = &series{name: "Row", values: s.rows, whole: true, field: -1}
		best.measure()
	}
	return best
}

// interest ranks a series, the most interesting lowest.
func (s *series) interest() int {
	switch {
	case !s.varies():
		return 5
	case s.role == auxiliary:
		return 3
	case s.role != measured && s.monotonic:
		return 4
	case s.role != measured:
		return 2
	case s.whole:
		return 1
	}
	return 0
}

// panels puts series together that have one unit and like ranges.
func (s *samples) panels(x *series) (panels [][]*series) {
	candidates := make([]*series, 0, len(s.series))
	for i := range s.series {
		if one := &s.series[i]; one != x && !one.time && one.plottedCount > 1 {
			candidates = append(candidates, one)
		}
	}
	slices.SortStableFunc(candidates, func(a, b *series) int { return cmp.Compare(a.interest(), b.interest()) })
	for _, one := range candidates {
		if one.interest() > max(candidates[0].interest(), 2) {
			break
		}
		at := slices.IndexFunc(panels, func(panel []*series) bool { return alike(panel[0], one) })
		if at >= 0 && len(panels[at]) < maxLines {
			panels[at] = append(panels[at], one)
		} else if at < 0 && len(panels) < maxPanels {
			panels = append(panels, []*series{one})
		}
	}
	return panels
}

func alike(a, b *series) bool {
	together := max(a.most, b.most) - min(a.least, b.least)
	return a.unit == b.unit && (a.unit != "" || a.field == b.field) && together <= 8*min(a.most-a.least, b.most-b.least)
}

func (s *samples) spectrumPlots() (plots []Plot) {
	for _, wanted := range [...]role{measured, counter, geometric} {
		for _, one := range s.spectra {
			if len(plots) == maxSpectrumPlots || one.role() != wanted {
				continue
			}
			if lines := one.lines(); len(lines) > 0 {
				plot := draw(s.spectralAxis(one), [][]*series{lines})
				plot.Panels[0].Title = withUnit(one.title(), unitOf(one.Unit))
				plot.Caption = "The " + wording.Counted(len(one.columns), "value") + " of " + one.title() + " in a row."
				if len(one.Shape) > 1 {
					plot.Caption += " They are " + one.shape() + ", and the last index runs fastest."
				}
				plots = append(plots, plot)
			}
		}
	}
	return plots
}

func (s spectrum) lines() (lines []*series) {
	for row, values := range s.rows {
		line := &series{name: "Row " + strconv.Itoa(row+1), values: values}
		line.measure()
		if line.varies() {
			lines = append(lines, line)
		}
	}
	return lines
}

// spectralAxis returns a group of the same shape that holds wavelengths or the like,
// if those are the same in each row that is drawn, or else the repetitions' numbers.
func (s *samples) spectralAxis(of spectrum) *series {
	for _, other := range s.spectra {
		if other.role() != coordinate || !slices.Equal(other.Shape, of.Shape) {
			continue
		}
		x := &series{name: other.title(), unit: unitOf(other.Unit), values: other.rows[0]}
		differs := slices.ContainsFunc(other.rows[1:], func(row []float64) bool { return slices.Compare(row, x.values) != 0 })
		x.measure()
		if x.monotonic && !differs {
			return x
		}
	}
	return numbered("Repetition", len(of.rows[0]), int64(of.step))
}

// numbered returns count of the numbers from 1, a step apart.
func numbered(name string, count int, step int64) *series {
	x := &series{name: name, whole: true, values: make([]float64, count)}
	for i := range x.values {
		x.values[i] = float64(1 + int64(i)*step)
	}
	x.measure()
	return x
}
