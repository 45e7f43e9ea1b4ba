// Package value decodes the data types of PDS4 fields and array elements, with
// their scaling and special constants. Decoding allocates nothing.
package value

import (
	"cmp"
	"math"
	"strconv"
)

// Kind says what a Value holds.
type Kind uint8

// The kinds of value.
const (
	Empty   Kind = iota // a blank field
	Invalid             // text that is not of the field's type
	Text
	Bool
	Int
	Uint
	Real
	Complex
	Bits // a whole bit string, written in hexadecimal
	Huge // a whole number in text that needs more than 64 bits
)

// IsWhole reports whether the kind is that of whole numbers of up to 64 bits.
func (k Kind) IsWhole() bool { return k == Int || k == Uint }

// Value is one decoded field or element.
type Value struct {
	Kind Kind
	// Special marks one of the label's special constants, which is never scaled.
	Special bool
	// Outside marks any other number or time that is beyond the label's valid range.
	Outside bool
	single  bool  // a Real or Complex has 32-bit precision
	base    uint8 // of a Huge
	word    uint64
	imag    float64
	// Bytes is the trimmed text of a character field, or the bytes of Bits. It
	// points into the reader's buffer, so it lasts only until the next row.
	Bytes []byte
}

// IsNumber reports whether Float means anything.
func (v Value) IsNumber() bool { return v.Kind >= Bool && v.Kind != Bits }

// Int returns an Int or a Bool.
func (v Value) Int() int64 { return int64(v.word) }

// Uint returns a Uint or a Bool.
func (v Value) Uint() uint64 { return v.word }

// Imag returns the imaginary part of a Complex.
func (v Value) Imag() float64 { return v.imag }

// Float returns any number, the real part of a Complex, or NaN for the rest.
func (v Value) Float() float64 { return v.number() }

// number is Float without a copy of the value.
func (v *Value) number() float64 {
	switch v.Kind {
	case Real, Complex, Huge:
		return math.Float64frombits(v.word)
	case Int:
		return float64(int64(v.word))
	case Uint, Bool:
		return float64(v.word)
	default:
		return math.NaN()
	}
}

// Compare orders two numbers, exactly if both are whole. NaN comes first.
func Compare(a, b Value) int {
	if a.Kind != Int && a.Kind != Uint || b.Kind != Int && b.Kind != Uint {
		return cmp.Compare(a.Float(), b.Float())
	}
	switch below := a.Kind == Int && a.Int() < 0; {
	case below == (b.Kind == Int && b.Int() < 0):
		return cmp.Compare(a.word, b.word)
	case below:
		return -1
	}
	return 1
}

// String returns what Append writes.
func (v Value) String() string { return string(v.Append(nil)) }

// Append writes a value as text: numbers with the fewest digits that read back
// the same, complex numbers as a+bi. Text stays as it is, and may not be UTF-8.
func (v Value) Append(to []byte) []byte {
	switch v.Kind {
	case Bool:
		return strconv.AppendBool(to, v.word != 0)
	case Int:
		return strconv.AppendInt(to, v.Int(), 10)
	case Uint:
		return strconv.AppendUint(to, v.word, 10)
	case Real:
		return v.appendReal(to, v.Float())
	case Complex:
		to = v.appendReal(to, v.Float())
		if !math.Signbit(v.imag) && !math.IsInf(v.imag, 0) || math.IsNaN(v.imag) {
			to = append(to, '+')
		}
		return append(v.appendReal(to, v.imag), 'i')
	case Bits:
		for _, b := range v.Bytes {
			to = append(to, "0123456789abcdef"[b>>4], "0123456789abcdef"[b&15])
		}
		return to
	case Huge:
		return appendDecimal(to, v.Bytes, v.base)
	default:
		return append(to, v.Bytes...)
	}
}

func (v Value) appendReal(to []byte, number float64) []byte {
	format, size := byte('f'), 64
	if magnitude := math.Abs(number); magnitude != 0 && (magnitude < 1e-5 || magnitude >= 1e16) {
		format = 'e'
	}
	if v.single {
		size = 32
	}
	return strconv.AppendFloat(to, number, format, -1, size)
}

// appendDecimal converts digits of any base by long multiplication.
func appendDecimal(to, digits []byte, base uint8) []byte {
	if digits[0] == '-' {
		to = append(to, '-')
	}
	var reversed []byte
	for _, c := range unsigned(digits) {
		carry := int(digit(c))
		for i := 0; i < len(reversed) || carry > 0; i++ {
			if i == len(reversed) {
				reversed = append(reversed, 0)
			}
			carry += int(reversed[i]) * int(base)
			reversed[i], carry = byte(carry%10), carry/10
		}
	}
	for i := range reversed {
		to = append(to, '0'+reversed[len(reversed)-1-i])
	}
	return to
}

func realOf(number float64) Value { return Value{Kind: Real, word: math.Float64bits(number)} }
