package value

import (
	"math"
	"strings"
)

// Type is a data_type.
type Type struct {
	Name string
	// Kind is that of the stored values: Text for dates, identifiers and strings.
	Kind Kind
	// Size is that of a binary number in bytes, and 0 for text and bit strings.
	Size   uint8
	Base   uint8 // of a whole number in text
	Little bool  // the least significant byte comes first
	// Fortran lets a real in text have a D before its exponent.
	Fortran bool
}

// TypeOf returns the type with a name. Any other ASCII_ or UTF8_ type is Text.
func TypeOf(name string) (t Type, known bool) {
	t = Type{Name: name, Kind: Text}
	switch name {
	case "ASCII_Real":
		t.Kind = Real
	case "ASCII_Integer":
		t.Kind, t.Base = Int, 10
	case "ASCII_NonNegative_Integer":
		t.Kind, t.Base = Uint, 10
	case "ASCII_Numeric_Base2":
		t.Kind, t.Base = Uint, 2
	case "ASCII_Numeric_Base8":
		t.Kind, t.Base = Uint, 8
	case "ASCII_Numeric_Base16":
		t.Kind, t.Base = Uint, 16
	case "ASCII_Boolean":
		t.Kind = Bool
	case "SignedBitString", "UnsignedBitString":
		t.Kind = Bits
	case "SignedByte":
		t.Kind, t.Size = Int, 1
	case "UnsignedByte":
		t.Kind, t.Size = Uint, 1
	default:
		if strings.HasPrefix(name, "ASCII_") || strings.HasPrefix(name, "UTF8_") {
			return t, true
		}
		return binaryType(name)
	}
	return t, true
}

func binaryType(name string) (Type, bool) {
	family, size, little := strings.Cut(name, "LSB")
	if !little {
		family, size, _ = strings.Cut(name, "MSB")
	}
	t := Type{Name: name, Little: little}
	switch {
	case (family == "Signed" || family == "Unsigned") && (size == "2" || size == "4" || size == "8"):
		t.Kind, t.Size = Uint, size[0]-'0'
		if family == "Signed" {
			t.Kind = Int
		}
	case family == "IEEE754" && size == "Single":
		t.Kind, t.Size = Real, 4
	case family == "IEEE754" && size == "Double":
		t.Kind, t.Size = Real, 8
	case family == "Complex" && size == "8":
		t.Kind, t.Size = Complex, 8
	case family == "Complex" && size == "16":
		t.Kind, t.Size = Complex, 16
	}
	return t, t.Size > 0
}

// IsBinary reports whether values are stored as other than characters.
func (t *Type) IsBinary() bool { return t.Size > 0 || t.Kind == Bits }

// Read decodes a value as it is stored. For a binary number, raw has Size bytes.
func (t *Type) Read(raw []byte) Value {
	switch {
	case t.Kind == Bits:
		return Value{Kind: Bits, Bytes: raw}
	case t.Size == 0:
		return t.parse(Trim(raw))
	case t.Kind == Complex:
		half := t.Size / 2
		v := t.fromWord(Real, t.word(raw[:half]), half)
		v.Kind, v.imag = Complex, t.fromWord(Real, t.word(raw[half:t.Size]), half).Float()
		return v
	}
	return t.fromWord(t.Kind, t.word(raw[:t.Size]), t.Size)
}

func (t *Type) word(raw []byte) (word uint64) {
	if t.Little {
		for i := len(raw) - 1; i >= 0; i-- {
			word = word<<8 | uint64(raw[i])
		}
		return word
	}
	for _, b := range raw {
		word = word<<8 | uint64(b)
	}
	return word
}

func (t *Type) fromWord(kind Kind, word uint64, size uint8) Value {
	switch spare := 64 - 8*size; {
	case kind == Int:
		word = uint64(int64(word<<spare) >> spare)
	case kind == Real && size == 4:
		return Value{Kind: Real, single: true, word: math.Float64bits(float64(math.Float32frombits(uint32(word))))}
	}
	return Value{Kind: kind, word: word}
}

// ReadBits decodes count bits, at most 64, that follow the first skip bits of
// raw. Bits are counted from the left of the first byte.
func (t *Type) ReadBits(raw []byte, skip, count int) Value {
	var word uint64
	for at, end := skip, skip+count; at < end; {
		take := min(8-at%8, end-at)
		word = word<<take | uint64(raw[at/8]<<(at%8)>>(8-take))
		at += take
	}
	if t.Kind == Int {
		word = uint64(int64(word<<(64-count)) >> (64 - count))
	}
	return Value{Kind: t.Kind, word: word}
}
