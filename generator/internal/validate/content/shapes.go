package content

import (
	"encoding/binary"

	"github.com/pdssite/pdssite/internal/pds4/table"
	"github.com/pdssite/pdssite/internal/pds4/value"
)

// A value's shape is its text with 0 for each digit that cannot matter. A column has few
// shapes, and one that has been found sound spares all later values of it a close look.
const (
	maxShape  = 32 // bytes
	shapeBits = 12
	eachByte  = 0x0101010101010101
	highBits  = 0x80 * eachByte
)

type shape struct {
	a, b, c, d uint64
	// kind has the field and the length, and is never 0.
	kind uint64
}

// shapes remembers sound ones, each in the place that its hash gives.
type shapes [1 << shapeBits]shape

// masks has, for each length, the bits of each word that belong to a value.
var masks = func() (masks [maxShape + 1][maxShape / 8]uint64) {
	for length := range masks {
		for i := range length {
			masks[length][i/8] |= 0xff << (i % 8 * 8)
		}
	}
	return masks
}()

// skipKnown returns the first of some cells, from one on, whose shape is not known, with
// that shape and its place if it has one. It calls nothing, and so works in registers.
func (s *shapes) skipKnown(check *fieldCheck, cells *table.Cells, from int) (at int, unknown shape, place *shape) {
	const odd = 0x9e3779b97f4a7c15
	field, free := uint64(check.Position+1)<<8, check.freeBits
	for at = from; at < cells.Count; at++ {
		text := cells.At(at)
		if len(text) > maxShape || cap(text) < maxShape {
			break
		}
		// Each byte past the value is masked, so it is safe to load whole words.
		padded, mask, kind := (*[maxShape]byte)(text[:maxShape]), &masks[len(text)], field|uint64(len(text))
		a := withoutDigits(binary.LittleEndian.Uint64(padded[0:])&mask[0], free)
		var b, c, d uint64
		hash := a + kind
		if len(text) > 8 {
			b = withoutDigits(binary.LittleEndian.Uint64(padded[8:])&mask[1], free)
			hash = hash*odd + b
		}
		if len(text) > 16 {
			c = withoutDigits(binary.LittleEndian.Uint64(padded[16:])&mask[2], free)
			d = withoutDigits(binary.LittleEndian.Uint64(padded[24:])&mask[3], free)
			hash = (hash*odd+c)*odd + d
		}
		known := &s[hash*odd>>(64-shapeBits)]
		if known.a != a || known.b != b || known.c != c || known.d != d || known.kind != kind {
			return at, shape{a, b, c, d, kind}, known
		}
	}
	return at, shape{}, nil
}

// withoutDigits clears some bits in each byte of a word that is a digit.
func withoutDigits(word, bits uint64) uint64 {
	offsets := word ^ '0'*eachByte
	digits := ^(offsets&^highBits + (0x80-10)*eachByte | offsets) & highBits
	return word &^ (digits >> 7 * bits)
}

// freeBitsOf returns the bits of a digit that do not decide whether a field's value is sound.
// Those of a time do, but isOrdinaryTime looks at them.
func freeBitsOf(check *fieldCheck) uint64 {
	if check.Kind == value.Real || check.Base == 10 || check.form == asciiForm || check.form == utf8Form || check.isTime {
		return 0x0f
	}
	return 0
}

// speaksForShape reports false for a sound number so near a limit of its type that its digits matter.
func (check *fieldCheck) speaksForShape(text []byte) bool {
	const safeDigits = 18
	if check.Kind == value.Real {
		return len(text) == 0 || isModestReal(text)
	}
	return check.Base != 10 || len(text) <= safeDigits
}
