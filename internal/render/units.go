package render

import (
	"slices"
	"strconv"
	"strings"
)

// Labels spell units freely, and strict readers of VOTables take only the IVOA's
// symbols. Here a unit is read as a product of powers, and written again.

var (
	// prefixable symbols take the prefixes of the SI, and plain ones do not.
	prefixable = strings.Fields("m s g A K mol cd rad sr Hz N Pa J W C V Ohm S F Wb T H lm lx eV Jy pc yr bit byte")
	plain      = strings.Fields("deg arcmin arcsec mas h min d AU pix ct mag")
	// spelledOut is pairs of a word, in lower case, and its symbol.
	spelledOut = strings.Fields(`meter m metre m second s sec s gram g ampere A amp A kelvin K mole mol radian rad rad rad
		steradian sr ster sr hertz Hz hz Hz newton N pascal Pa joule J watt W coulomb C volt V ohm Ohm tesla T electronvolt eV
		jansky Jy parsec pc year yr bit bit byte byte degree deg deg deg arcminute arcmin arcmin arcmin arcsecond arcsec arcsec arcsec
		hour h hr h minute min min min day d au AU pixel pix count ct magnitude mag micron um km km mbar hPa millibar hPa`)
	// misleading units seldom mean coulomb, farad, siemens and newton per ampere.
	misleading  = []string{"C", "F", "S", "N/A"}
	prefixWords = strings.Fields("nano n micro u μ u µ u milli m centi c kilo k mega M giga G")
)

// VOUnit returns a unit as VOTable 1.4 writes it, or else a remark that keeps it.
func VOUnit(written string) (unit, remark string) {
	return restate(written, "**")
}

// CDSUnit is VOUnit for the earlier versions of VOTable.
func CDSUnit(written string) (unit, remark string) {
	return restate(written, "")
}

func restate(written, raise string) (unit, remark string) {
	if strings.EqualFold(written, "Angstrom") { // whose own symbol is deprecated
		return "0.1nm", ""
	}
	p := unitParser{rest: strings.TrimSpace(written)}
	powers := p.product(0)
	if p.failed || p.rest != "" || len(powers) == 0 || slices.Contains(misleading, written) {
		if written == "" {
			return "", ""
		}
		return "", "Unit: " + written
	}
	factors := make([]string, len(powers))
	for i, each := range powers {
		factors[i] = each.symbol
		if each.exponent != 1 {
			factors[i] += raise + strconv.Itoa(each.exponent)
		}
	}
	return strings.Join(factors, "."), ""
}

type power struct {
	symbol   string
	exponent int
}

type unitParser struct {
	rest   string
	failed bool
}

func (p *unitParser) skip(text string) (found bool) {
	p.rest, found = strings.CutPrefix(p.rest, text)
	return found
}

// product reads factors up to a closing bracket. A slash divides by one factor, and
// a/b*c is refused, since people mean either thing by it.
func (p *unitParser) product(depth int) (powers []power) {
	for sign := 1; !p.failed; {
		for _, each := range p.factor(depth) {
			powers = append(powers, power{each.symbol, sign * each.exponent})
		}
		p.rest = strings.TrimLeft(p.rest, " ")
		switch {
		case p.rest == "" || p.rest[0] == ')':
			return powers
		case p.skip("/") || p.skip("per "):
			sign = -1
		default:
			_ = p.skip("*") || p.skip(".")
			p.failed = p.failed || sign < 0
		}
	}
	return nil
}

func (p *unitParser) factor(depth int) (powers []power) {
	p.rest = strings.TrimLeft(p.rest, " ")
	switch {
	case strings.HasPrefix(p.rest, "1/"):
		p.skip("1")
		return nil
	case depth < 4 && p.skip("("):
		powers = p.product(depth + 1)
		p.failed = p.failed || !p.skip(")")
	default:
		after := strings.TrimLeftFunc(p.rest, func(r rune) bool { return r > 127 || r|0x20 >= 'a' && r|0x20 <= 'z' })
		symbol := symbolOf(p.rest[:len(p.rest)-len(after)])
		// In "deg C" and "degree Kelvin", neither word is a factor.
		p.failed = p.failed || symbol == "" || symbol == "deg" && len(after) > 1 && after[0] == ' ' && strings.IndexByte("/*p", after[1]) < 0
		powers, p.rest = []power{{symbol, 1}}, after
	}
	exponent := p.exponent()
	for i := range powers {
		powers[i].exponent *= exponent
	}
	return powers
}

func (p *unitParser) exponent() int {
	raised := p.skip("**") || p.skip("^")
	bracketed := raised && p.skip("(")
	after := strings.TrimLeft(p.rest, "+-0123456789")
	if !raised && after == p.rest {
		return 1
	}
	exponent, err := strconv.Atoi(p.rest[:len(p.rest)-len(after)])
	p.rest = after
	p.failed = p.failed || err != nil || exponent == 0 || max(exponent, -exponent) > 9 || bracketed && !p.skip(")")
	return exponent
}

func symbolOf(word string) string {
	if symbol := unprefixed(word); symbol != "" {
		return symbol
	}
	if len(word) > 1 && strings.IndexByte("fpnumchkMGT", word[0]) >= 0 && slices.Contains(prefixable, word[1:]) {
		return word
	}
	for i := 0; i < len(prefixWords); i += 2 {
		if size := len(prefixWords[i]); len(word) > size && strings.EqualFold(word[:size], prefixWords[i]) {
			if symbol := unprefixed(word[size:]); slices.Contains(prefixable, symbol) {
				return prefixWords[i+1] + symbol
			}
		}
	}
	return ""
}

func unprefixed(word string) string {
	if slices.Contains(prefixable, word) || slices.Contains(plain, word) {
		return word
	}
	for i, lower := 0, strings.ToLower(word); i < len(spelledOut); i += 2 {
		if lower == spelledOut[i] || lower == spelledOut[i]+"s" && len(lower) > 3 {
			return spelledOut[i+1]
		}
	}
	return ""
}
