package value

import (
	"math"
	"math/bits"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/label"
)

// Codec turns the stored values of one field or array into what they mean.
type Codec struct {
	Type
	// Scaled says that a value means stored × Factor + Shift.
	Scaled        bool
	Factor, Shift float64
	factor, shift decimal
	// Constants mark missing, saturated and other special values.
	Constants []Constant
	// ValidMin and ValidMax are nil where the label gives none.
	ValidMin, ValidMax *Constant
}

// Constant is a child of Special_Constants.
type Constant struct {
	Node *label.Node
	// Stored is Invalid, with its text, if the type has no such value.
	Stored Value
	text   string
}

// Scale applies the scaling_factor or value_offset in node, and reports whether
// it is a number.
func (c *Codec) Scale(node *label.Node) bool {
	number, err := strconv.ParseFloat(node.Value(), 64)
	if err != nil || math.IsNaN(number) || math.IsInf(number, 0) {
		return false
	}
	if !c.Scaled {
		c.Factor = 1
	}
	if node.Name == "scaling_factor" {
		c.Factor = number
	} else {
		c.Shift = number
	}
	c.factor, c.shift = decimalOf(c.Factor, false), decimalOf(c.Shift, false)
	c.Scaled = (c.Factor != 1 || c.Shift != 0) && c.Kind >= Int && c.Kind <= Complex
	return true
}

// AddConstants reads a Special_Constants element, which may be nil.
func (c *Codec) AddConstants(constants *label.Node) {
	if constants == nil {
		return
	}
	for _, node := range constants.Children {
		if node.Value() == "" {
			continue
		}
		switch constant := (Constant{node, c.Literal(node.Value()), node.Value()}); node.Name {
		case "valid_minimum":
			c.ValidMin = new(constant)
		case "valid_maximum":
			c.ValidMax = new(constant)
		default:
			c.Constants = append(c.Constants, constant)
		}
	}
}

// Literal reads a stored value as a label writes it: as the type's own text, as
// a decimal number, or as a pattern of bits: 0xFF7FFFFB, 16#FF7FFFFB# or FF7FFFFB.
func (t *Type) Literal(text string) Value {
	raw := []byte(text)
	if word, ok := t.bitPattern(text); ok {
		kind, size := t.part()
		if size == 0 || bits.Len64(word) > 8*int(size) {
			return Value{Kind: Uint, word: word}
		}
		return t.fromWord(kind, word, size)
	}
	if !t.IsBinary() {
		if v := t.parse(raw); v.Kind != Invalid {
			return v
		}
	}
	for _, as := range [...]Type{{Kind: Int, Base: 10}, {Kind: Uint, Base: 10}} {
		if v := as.parse(raw); v.Kind == as.Kind && t.Kind != Real && t.Kind != Complex {
			return v
		}
	}
	number, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return Value{Kind: Invalid, Bytes: raw}
	}
	if kind, size := t.part(); kind == Real && size == 4 {
		// Labels often round the largest single up, past the point of overflow.
		if near := math.Abs(number) / math.MaxFloat32; near > 1 && near < 1.001 {
			number = math.Copysign(math.MaxFloat32, number)
		}
		return t.fromWord(Real, uint64(math.Float32bits(float32(number))), 4)
	}
	return realOf(number)
}

// part returns the kind and size of a number, or of either part of a complex one.
func (t *Type) part() (Kind, uint8) {
	if t.Kind == Complex {
		return Real, t.Size / 2
	}
	return t.Kind, t.Size
}

func (t *Type) bitPattern(text string) (uint64, bool) {
	digits, base := text, 16
	kind, size := t.part()
	switch radix, rest, hasRadix := strings.Cut(text, "#"); {
	case kind == Text:
		return 0, false
	case hasRadix:
		base, _ = strconv.Atoi(radix)
		digits = strings.TrimSuffix(rest, "#")
	case len(text) > 2 && text[0] == '0' && text[1]|0x20 == 'x':
		digits = text[2:]
	case IsReal([]byte(text)) || len(text) > 2*int(size) || kind == Real && len(text) != 2*int(size):
		return 0, false // bare digits, as in the models up to 1.2, must be no decimal and suit the type
	}
	word, err := strconv.ParseUint(digits, base, 64)
	return word, err == nil
}

// FitBits gives the patterns among the constants the sign that they have in a field of so many bits.
func (c *Codec) FitBits(count int) {
	c.eachConstant(func(constant *Constant) {
		if word, ok := c.bitPattern(constant.text); ok && c.Kind == Int && bits.Len64(word) == count {
			constant.Stored.word = uint64(int64(word<<(64-count)) >> (64 - count))
		}
	})
}

// FitLength takes a constant for decimal if it has more digits than a field in another base holds.
func (c *Codec) FitLength(length int) {
	c.eachConstant(func(constant *Constant) {
		if c.Base == 0 || c.Base == 10 || length == 0 || len(strings.TrimLeft(constant.text, "0")) <= length {
			return
		}
		if v := (&Type{Kind: Uint, Base: 10}).parse([]byte(constant.text)); v.Kind != Invalid {
			constant.Stored = v
		}
	})
}

func (c *Codec) eachConstant(visit func(*Constant)) {
	for i := range c.Constants {
		visit(&c.Constants[i])
	}
	for _, limit := range [...]*Constant{c.ValidMin, c.ValidMax} {
		if limit != nil {
			visit(limit)
		}
	}
}

// Decode reads a value and interprets it for writing as text.
func (c *Codec) Decode(raw []byte) Value { return c.InterpretDecimal(c.Read(raw)) }

// Interpret marks a stored value as special, or else scales it and marks whether
// it is outside the valid range.
func (c *Codec) Interpret(v Value) Value {
	v.Special = len(c.Constants) > 0 && c.IsSpecial(v)
	if v.Special {
		return v
	}
	outside := (c.ValidMin != nil || c.ValidMax != nil) && c.isOutside(v)
	if c.Scaled && v.IsNumber() {
		v = c.scale(v)
	}
	v.Outside = outside
	return v
}

// scale keeps a whole number exact if the scaling is whole and the result has 64 bits.
func (c *Codec) scale(v Value) Value {
	if v.Kind.IsWhole() && c.scalesWholly() {
		if whole, ok := c.scaleWhole(v); ok {
			return whole
		}
	}
	// The conversion forbids a fused multiply-add, whose result differs by machine.
	scaled := realOf(float64(v.Float()*c.Factor) + c.Shift)
	if v.Kind == Complex {
		scaled.Kind, scaled.imag = Complex, v.imag*c.Factor
	}
	return scaled
}

func (c *Codec) scalesWholly() bool {
	return c.Factor == math.Trunc(c.Factor) && c.Shift == math.Trunc(c.Shift) && math.Abs(c.Factor) <= 1<<63 && math.Abs(c.Shift) <= 1<<63
}

// scaleWhole works on sign and magnitude, so as to reach both 64-bit ranges.
func (c *Codec) scaleWhole(v Value) (Value, bool) {
	negative := v.Kind == Int && v.Int() < 0
	if negative {
		v.word = -v.word
	}
	overflow, size := bits.Mul64(v.word, uint64(math.Abs(c.Factor)))
	negative = negative != (c.Factor < 0)
	var carry uint64
	switch shift := uint64(math.Abs(c.Shift)); {
	case negative == (c.Shift < 0):
		size, carry = bits.Add64(size, shift, 0)
	case size >= shift:
		size -= shift
	default:
		size, negative = shift-size, !negative
	}
	if negative {
		return Value{Kind: Int, word: -size}, overflow|carry == 0 && size <= 1<<63
	}
	if size < 1<<63 {
		return Value{Kind: Int, word: size}, overflow|carry == 0
	}
	return Value{Kind: Uint, word: size}, overflow|carry == 0
}

// Result returns the binary type, without name or byte order, that holds every
// interpreted value. Text, Bool and Bits have no Size.
func (c *Codec) Result() Type {
	result := Type{Kind: c.Kind, Size: c.Size}
	switch {
	case c.Kind < Int || c.Kind > Complex:
	case c.Scaled && c.Kind == Complex:
		result.Size = 16
	case !c.Scaled && c.Size > 0:
	case !c.Scaled || c.Kind == Real:
		result.Size = 8
	case c.Kind == Int && c.Size > 0 && c.Factor == 1 && c.Shift == math.Ldexp(1, 8*int(c.Size)-1) && len(c.Constants) == 0:
		result.Kind = Uint // as FITS stores unsigned numbers
	case c.scalesWholly() && c.Size > 0 && math.Ldexp(math.Abs(c.Factor), 8*int(c.Size))+math.Abs(c.Shift) < 1<<62:
		result.Kind, result.Size = Int, 8
	default:
		result.Kind, result.Size = Real, 8
	}
	return result
}
