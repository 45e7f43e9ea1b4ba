package value

import (
	"math"
	"math/bits"
	"slices"
	"strconv"
)

// maxDigits is the standard's limit for a number in base 2, 8 or 16.
const maxDigits = 255

// Trim drops the padding around a character field: blanks, controls and NULs.
func Trim(raw []byte) []byte {
	start, end := 0, len(raw)
	for start < end && raw[start] <= ' ' {
		start++
	}
	for start < end && raw[end-1] <= ' ' {
		end--
	}
	return raw[start:end]
}

func (t *Type) parse(text []byte) Value {
	v := Value{Kind: t.Kind, Bytes: text}
	switch {
	case len(text) == 0:
		v.Kind = Empty
	case t.Kind == Text:
	case t.Kind == Real:
		v.Kind = Invalid
		if t.Fortran {
			text = withE(text)
		}
		if IsReal(text) {
			if number, err := strconv.ParseFloat(string(text), 64); err == nil {
				v.Kind, v.word, v.Bytes = Real, math.Float64bits(number), text
			}
		}
	case t.Kind != Bool:
		t.parseWhole(&v)
	case string(text) == "true" || string(text) == "1":
		v.word = 1
	case string(text) != "false" && string(text) != "0":
		v.Kind = Invalid
	}
	return v
}

// withE returns a copy with E for Fortran's D, if text has one.
func withE(text []byte) []byte {
	for i, c := range text {
		if c|0x20 == 'd' {
			return slices.Concat(text[:i], []byte{'E'}, text[i+1:])
		}
	}
	return text
}

func (t *Type) parseWhole(v *Value) {
	digits, negative := unsigned(v.Bytes), v.Bytes[0] == '-'
	if len(digits) == 0 || len(digits) > maxDigits || len(digits) < len(v.Bytes) && (t.Base != 10 || negative && t.Kind == Uint) {
		v.Kind = Invalid
		return
	}
	var word, overflow uint64
	for _, c := range digits {
		d := digit(c)
		if d >= t.Base {
			v.Kind = Invalid
			return
		}
		high, low := bits.Mul64(word, uint64(t.Base))
		var carry uint64
		word, carry = bits.Add64(low, uint64(d), 0)
		overflow |= high | carry
	}
	switch {
	case overflow != 0 || t.Kind == Int && (word > 1<<63 || word == 1<<63 && !negative):
		near := 0.0
		for _, c := range digits {
			near = near*float64(t.Base) + float64(digit(c))
		}
		if negative {
			near = -near
		}
		v.Kind, v.base, v.word = Huge, t.Base, math.Float64bits(near)
	case negative:
		v.word = -word
	default:
		v.word = word
	}
}

func digit(c byte) uint8 {
	switch {
	case c-'0' < 10:
		return c - '0'
	case (c|0x20)-'a' < 6:
		return (c | 0x20) - 'a' + 10
	}
	return math.MaxUint8
}

func unsigned(text []byte) []byte {
	if len(text) > 0 && (text[0] == '+' || text[0] == '-') {
		return text[1:]
	}
	return text
}

// IsReal reports whether text has the form of an ASCII_Real, whatever its size.
func IsReal(text []byte) bool {
	text = unsigned(text)
	at := skipDigits(text, 0)
	digits := at
	if at < len(text) && text[at] == '.' {
		at = skipDigits(text, at+1)
		digits = at - 1
	}
	if digits == 0 || at == len(text) {
		return digits > 0
	}
	exponent := unsigned(text[at+1:])
	return text[at]|0x20 == 'e' && len(exponent) > 0 && skipDigits(exponent, 0) == len(exponent)
}

func skipDigits(text []byte, at int) int {
	for at < len(text) && text[at]-'0' < 10 {
		at++
	}
	return at
}
