package unit

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/render"
)

// Between returns the factor and shift that take a column's numbers from one unit to another,
// however each is spelled, or false if the two measure different things. The column's name
// tells hours of angle from hours of time, and a spread of temperatures from a temperature.
func Between(column, from, to string) (factor, shift float64, ok bool) {
	if from == to {
		return 1, 0, true
	}
	column = strings.ToLower(column)
	a, b := measureOf(column, from), measureOf(column, to)
	if !maps.Equal(a.powers, b.powers) {
		return 0, 0, false
	}
	if !isSpread(column) {
		shift = rounded((a.offset - b.offset) / b.factor)
	}
	return rounded(a.factor / b.factor), shift, true
}

// measure is a unit as a multiple of a product of base units.
type measure struct {
	factor, offset float64
	powers         map[string]int
}

var (
	noUnit  = []string{"", "none", "n/a", "dimensionless", "unitless"}
	celsius = []string{"degc", "deg c", "celsius", "degree celsius", "degrees celsius", "°c"}
	// symbols are those of VOUnits that the table of factors spells otherwise.
	symbols  = map[string]string{"h": "hr", "d": "day"}
	prefixes = map[byte]float64{
		'f': 1e-15, 'p': 1e-12, 'n': 1e-9, 'u': 1e-6, 'm': 1e-3, 'c': 1e-2, 'h': 1e2, 'k': 1e3, 'M': 1e6, 'G': 1e9, 'T': 1e12,
	}
	// prefixed are the symbols before which a letter is a prefix.
	prefixed = strings.Fields("m s g A K mol rad sr Hz N Pa J W C V Ohm S F Wb T H eV Jy pc yr")
)

func measureOf(column, written string) measure {
	m, lower := measure{factor: 1, powers: map[string]int{}}, strings.ToLower(written)
	switch fixed, known := conversions[written]; {
	case slices.Contains(noUnit, lower):
		return m
	case slices.Contains(celsius, lower):
		m.offset, written = conversions["degC"].offset, "K"
	case written == "hr" && isAngle(column):
		m.factor, written = 15, "deg"
	case known:
		m.factor, written = fixed.factor, fixed.to
	}
	standard, _ := render.VOUnit(written)
	if strings.EqualFold(written, "Angstrom") {
		m.factor, standard = conversions["Angstrom"].factor, "m"
	}
	if standard == "" {
		m.powers[strings.ToLower(written)] = 1
		return m
	}
	for part := range strings.SplitSeq(standard, ".") {
		symbol, raised, _ := strings.Cut(part, "**")
		exponent, _ := strconv.Atoi(cmp.Or(raised, "1"))
		base, factor := baseOf(symbol)
		m.factor *= math.Pow(factor, float64(exponent))
		m.powers[base] += exponent
	}
	return m
}

func baseOf(symbol string) (base string, factor float64) {
	base, factor = cmp.Or(symbols[symbol], symbol), 1
	if prefix := prefixes[base[0]]; prefix != 0 && slices.Contains(prefixed, base[1:]) {
		base, factor = base[1:], prefix
	}
	if fixed, known := conversions[base]; known {
		return fixed.to, factor * fixed.factor
	}
	return base, factor
}

// rounded hides the last bits of a quotient that is meant to be a short decimal, as 0.01/0.001 is.
func rounded(number float64) float64 {
	short, _ := strconv.ParseFloat(strconv.FormatFloat(number, 'e', 11, 64), 64)
	if math.Abs(short-number) <= 1e-15*math.Abs(number) {
		return short
	}
	return number
}

func isSpread(column string) bool {
	words := strings.FieldsFunc(column, func(r rune) bool { return r < 'a' || r > 'z' })
	spreads := strings.Fields("uncertainty unc error err sigma std stdev stddev deviation rms noise delta difference diff")
	return slices.ContainsFunc(words, func(word string) bool { return slices.Contains(spreads, word) })
}
