package content

import (
	"bytes"
	"encoding/binary"

	"github.com/pdssite/pdssite/internal/pds4/table"
	"github.com/pdssite/pdssite/internal/pds4/value"
)

// A value's shape is its text with 0 for each digit that cannot matter. A column has few
// shapes, and one that has been found sound spares all later values of it a close look.
const (
	maxShape   = 32 // bytes
	shapeBits  = 12
	eachByte   = 0x0101010101010101
	highBits   = 0x80 * eachByte
	manyValues = 1 << shapeBits // below which it is cheaper not to remember
)

type shape struct {
	words [maxShape / 8]uint64
	// kind has the field, the length and the quoting, and is never 0.
	kind uint64
}

// shapes remembers sound ones, each in the place that its hash gives.
type shapes [1 << shapeBits]shape

// freedom has 128-n in each byte of a field where the digits below n are all alike.
type freedom [maxShape / 8]uint64

func freedomOf(below []byte) (f freedom) {
	for i := range maxShape {
		f[i/8] |= uint64(0x80-below[i]) << (i % 8 * 8)
	}
	return f
}

var anyDigits, noDigits = freedomOf(bytes.Repeat([]byte{10}, maxShape)), freedomOf(make([]byte, maxShape))

// clockFreedom frees the minutes and seconds of a time, but for a leap second.
func clockFreedom(raw []byte) freedom {
	at := bytes.IndexByte(raw, 'T')
	if at < 0 {
		return noDigits
	}
	below := append(make([]byte, at+len("Thh:")), 6, 10, 0, 6, 10)
	return freedomOf(append(below, bytes.Repeat([]byte{10}, maxShape)...))
}

// freedomFor says which digits of a sound value could be others. It reports false for
// one so near a limit of its type that all of them matter.
func (check *fieldCheck) freedomFor(raw []byte) (freedom, bool) {
	const safeDigits = 18
	switch text := value.Trim(raw); {
	case check.Kind == value.Real:
		return anyDigits, isModestReal(text)
	case check.Base == 10:
		return anyDigits, len(text) <= safeDigits
	case check.form == asciiForm || check.form == utf8Form:
		return anyDigits, true
	case check.form != nil && check.form.time != nil:
		return clockFreedom(raw), !bytes.Contains(text, []byte(":60"))
	}
	return noDigits, true
}

// isSoundText is checkText, spared for a shape that is known.
func (c *Checker) isSoundText(check *fieldCheck, column int, raw []byte) bool {
	if !c.remembers || len(raw) > maxShape || cap(raw) < maxShape {
		return c.checkText(check, column, raw)
	}
	// Each byte past the value is masked, so it is safe to load whole words.
	padded := (*[maxShape]byte)(raw[:maxShape])
	kind := uint64(check.Position+1)<<16 | uint64(len(raw))<<8
	if c.layout.Kind == table.Delimited {
		kind |= uint64(c.rows.Quoting(column))
	}
	var words [maxShape / 8]uint64
	hash := kind
	for i, left := 0, len(raw); left > 0 && i < len(words); i, left = i+1, left-8 {
		word := binary.LittleEndian.Uint64(padded[8*i:])
		if left < 8 {
			word &= 1<<(8*uint(left)&63) - 1
		}
		digits := word ^ '0'*eachByte
		alike := ^(digits&^highBits + check.free[i] | digits) & highBits
		word &^= alike >> 7 * 0x0f
		words[i], hash = word, (hash^word)*0x9e3779b97f4a7c15
	}
	known := &c.shapes[hash>>(64-shapeBits)]
	if (known.kind^kind)|(known.words[0]^words[0])|(known.words[1]^words[1])|(known.words[2]^words[2])|(known.words[3]^words[3]) == 0 {
		return true
	}
	c.doubted = false
	if !c.checkText(check, column, raw) {
		return false
	}
	if c.doubted {
		return true
	}
	// The first sound value decides the field's freedom, which all its shapes then share.
	if free, ok := check.freedomFor(raw); ok && !check.hasFreedom {
		check.free, check.hasFreedom = free, true
	} else if ok && free == check.free {
		*known = shape{words, kind}
	}
	return true
}
