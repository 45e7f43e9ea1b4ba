package datatype

import (
	"cmp"
	"math"
	"strconv"
	"strings"
)

func unsigned(text string) string {
	if text != "" && (text[0] == '-' || text[0] == '+') {
		return text[1:]
	}
	return text
}

func allDigits(text string) bool {
	for i := range len(text) {
		if text[i]-'0' > 9 {
			return false
		}
	}
	return true
}

func isInteger(text string) bool {
	text = unsigned(text)
	return text != "" && allDigits(text)
}

func isDecimal(text string) bool {
	whole, fraction, _ := strings.Cut(unsigned(text), ".")
	return len(whole)+len(fraction) > 0 && allDigits(whole) && allDigits(fraction)
}

// Digits returns a decimal's significant digits on each side of its point.
func Digits(text string) (whole, fraction string) {
	whole, fraction, _ = strings.Cut(unsigned(text), ".")
	return strings.TrimLeft(whole, "0"), strings.TrimRight(fraction, "0")
}

// compareDecimals works on the digits, so it is exact at any length.
func compareDecimals(a, b string) (int, bool) {
	if isPlain(a) && isPlain(b) {
		if len(a) != len(b) {
			return cmp.Compare(len(a), len(b)), true
		}
		return strings.Compare(a, b), true
	}
	wholeA, fractionA := Digits(a)
	wholeB, fractionB := Digits(b)
	signA, signB := sign(a, len(wholeA)+len(fractionA)), sign(b, len(wholeB)+len(fractionB))
	switch {
	case signA != signB:
		return cmp.Compare(signA, signB), true
	case len(wholeA) != len(wholeB):
		return signA * cmp.Compare(len(wholeA), len(wholeB)), true
	}
	return signA * cmp.Or(strings.Compare(wholeA, wholeB), strings.Compare(fractionA, fractionB)), true
}

// isPlain reports whether the text is only digits, with no zero to spare.
func isPlain(text string) bool {
	return (len(text) == 1 || text != "" && text[0] != '0') && allDigits(text)
}

func sign(text string, digits int) int {
	if strings.HasPrefix(text, "-") {
		return -min(digits, 1)
	}
	return min(digits, 1)
}

// integer makes a type of whole numbers; an empty bound is no bound.
func integer(lowest, highest string) *Type {
	words := "a whole number"
	switch {
	case lowest != "" && highest != "":
		words += " from " + lowest + " to " + highest
	case lowest != "":
		words += ", " + lowest + " or more"
	case highest != "":
		words += ", " + highest + " or less"
	}
	within := func(text, bound string, beyond int) bool {
		if bound == "" {
			return true
		}
		order, _ := compareDecimals(text, bound)
		return order != beyond
	}
	return &Type{Words: words, Compare: compareDecimals, Valid: func(text string) bool {
		return isInteger(text) && within(text, lowest, -1) && within(text, highest, 1)
	}}
}

func isDouble(text string) bool {
	for i := range len(text) {
		if text[i]|0x20 == 'e' {
			return isDecimal(text[:i]) && isInteger(text[i+1:])
		}
	}
	return isDecimal(text) || text == "INF" || text == "-INF" || text == "NaN"
}

// ParseDouble reads an xs:double. One too large for 64 bits is infinite.
func ParseDouble(text string) (value float64, ok bool) {
	if !isDouble(text) {
		return math.NaN(), false
	}
	value, _ = strconv.ParseFloat(text, 64)
	return value, true
}

func floating(bits int) *Type {
	against := func(b string) func(string) (int, bool) {
		y, _ := strconv.ParseFloat(b, bits)
		return func(a string) (int, bool) {
			x, _ := strconv.ParseFloat(a, bits)
			return cmp.Compare(x, y), math.IsNaN(x) == math.IsNaN(y)
		}
	}
	return &Type{
		Words: "a number such as 12, -0.5 or 1.5e3", Valid: isDouble, against: against,
		Compare: func(a, b string) (int, bool) { return against(b)(a) },
	}
}
