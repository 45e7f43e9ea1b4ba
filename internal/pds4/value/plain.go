package value

import (
	"math"
	"unicode/utf8"
)

// Plain is a short cut for the most usual value: an unscaled Int, Uint or Real that is nowhere near
// being null. It returns the bits of an int64, or for a Real of a float64. Where it is not ok,
// the value may be anything, and Decode must say.
func (c *Codec) Plain(raw []byte) (word uint64, ok bool) {
	switch {
	case c.Scaled || c.Kind < Int || c.Kind > Real:
		return 0, false
	case c.Size > 0:
		word, ok = c.fromWord(c.Kind, c.word(raw[:c.Size]), c.Size).word, true
	case c.Kind == Real || c.Base == 10:
		word, ok = c.shortNumber(raw)
	}
	number := math.Float64frombits(word)
	if c.Kind != Real {
		number = float64(int64(word))
	}
	return word, ok && (c.Kind != Uint || number >= 0) && c.isClear(number)
}

// PlainText is the same short cut for Text of ASCII that nothing in the label can make null.
func (c *Codec) PlainText(raw []byte) (text []byte, ok bool) {
	if c.Kind != Text || c.CanFlag() {
		return nil, false
	}
	var all byte
	for _, b := range raw {
		all |= b
	}
	text = Trim(raw)
	return text, all < utf8.RuneSelf && len(text) > 0
}

var powersOfTen = [...]float64{
	1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
}

// shortNumber reads up to 15 digits between blanks. A float64 holds them and their
// power of ten exactly, so that one division or product rounds as strconv does.
func (t *Type) shortNumber(raw []byte) (word uint64, ok bool) {
	at := 0
	for at < len(raw) && raw[at] == ' ' {
		at++
	}
	negative := at < len(raw) && raw[at] == '-'
	if negative {
		at++
	}
	start, power := at, 0
	word, at = readDigits(raw, at, 0)
	count := at - start
	if t.Kind == Real && at < len(raw) && raw[at] == '.' {
		start = at + 1
		word, at = readDigits(raw, start, word)
		count, power = count+at-start, start-at
	}
	if t.Kind == Real && at+3 < len(raw) && raw[at]|0x20 == 'e' && (raw[at+1] == '+' || raw[at+1] == '-') {
		exponent, end := readDigits(raw[:at+4], at+2, 0)
		if raw[at+1] == '-' {
			exponent = -exponent
		}
		if end == at+4 {
			power, at = power+int(exponent), end
		}
	}
	for at < len(raw) && raw[at] == ' ' {
		at++
	}
	switch {
	case at < len(raw) || count == 0 || count > 15 || max(power, -power) >= len(powersOfTen):
		return 0, false
	case t.Kind != Real && negative:
		return -word, t.Kind == Int
	case t.Kind != Real:
		return word, true
	}
	number := float64(int64(word))
	if power < 0 {
		number /= powersOfTen[-power]
	} else {
		number *= powersOfTen[power]
	}
	if negative {
		number = -number
	}
	return math.Float64bits(number), true
}

func readDigits(raw []byte, at int, word uint64) (_ uint64, end int) {
	for ; at < len(raw) && raw[at]-'0' < 10; at++ {
		word = 10*word + uint64(raw[at]-'0')
	}
	return word, at
}
