package content

import (
	"bytes"
	"encoding/binary"
	"math"

	"github.com/pdssite/pdssite/internal/pds4/table"
	"github.com/pdssite/pdssite/internal/pds4/value"
)

// Numbers of one shape and exponent are ordered as their text is. So all that lie between two
// which no limit is near are safe too, and comparing their first digits spares converting them.

// span is a range of such numbers, by their keys: up to eight bytes from the first digit on.
type span struct {
	low, high uint64
	// vain is the last key that was found to have numbers near a limit.
	vain uint64
	// A key starts at lead, and lacks the spare bits that lie past the cell's end.
	// The digits that give the order stop at end, which is 0 if they give none.
	lead, spare, end uint8
	// exponent is where the shape has one. Its digits then give no order until addExponents has fixed it.
	exponent uint8
}

// spanOf returns an empty span for the shape of a sound value.
func spanOf(text []byte) span {
	empty, lead := span{low: math.MaxUint64}, bytes.IndexAny(text, "0123456789")
	if lead < 0 {
		return empty
	}
	empty.lead, empty.spare = uint8(lead), uint8(8*max(lead+8-len(text), 0))
	if exponent := bytes.IndexAny(text, "eE"); exponent > 0 {
		empty.exponent = uint8(exponent)
	} else {
		empty.end = uint8(len(text))
	}
	return empty
}

// key takes data with room for eight bytes past the cell at start.
func (s *span) key(data []byte, start uint) uint64 {
	start += uint(s.lead)
	return binary.BigEndian.Uint64(data[start:start+8]) >> (s.spare & 63)
}

// addExponents makes each exponent, which is short in any known shape, a further link of that shape while there is room.
func (s *shapes) addExponents(cells *table.Cells) {
	for at, place := range s.ofCells {
		general := &s.spans[place]
		if general.exponent == 0 || s.isFull() {
			continue
		}
		rest := cells.At(at)[general.exponent:]
		further, isNew := s.add(binary.LittleEndian.Uint64(rest[:8])&masks[min(len(rest), 8)], uint64(place))
		if isNew {
			s.spans[further] = span{low: math.MaxUint64, lead: general.lead, spare: general.spare, end: general.exponent}
		}
		s.ofCells[at] = uint16(further)
	}
}

// skipSafe returns the first of some cells, from one on, that lies outside its shape's span.
func (s *shapes) skipSafe(cells *table.Cells, at int) int {
	data, starts, shapes := cells.Data, cells.Starts, s.ofCells
	for next := at * cells.Step; uint(at) < uint(len(shapes)); at, next = at+1, next+cells.Step {
		if shapes[at] == noShape {
			continue
		}
		safe := &s.spans[shapes[at]%places]
		if key := safe.key(data, uint(starts[next])); key < safe.low || key > safe.high {
			break
		}
	}
	return at
}

// widen takes a safe number into the span of its shape, with as many of its neighbours as are safe too.
func (s *shapes) widen(safe *span, check *fieldCheck, text []byte) {
	key := safe.key(text, 0)
	if safe.end == 0 || key == safe.vain {
		return
	}
	low, hasLow := s.furthest(safe, check, text, '0')
	high, hasHigh := s.furthest(safe, check, text, '9')
	if hasLow && hasHigh {
		safe.low, safe.high = min(safe.low, low), max(safe.high, high)
	} else {
		safe.vain = key
	}
}

// furthest puts one digit in the place of all past a number's key, and then of ever
// more within it. It returns the key of the last that is safe, if any is.
func (s *shapes) furthest(safe *span, check *fieldCheck, text []byte, digit byte) (key uint64, ok bool) {
	changed := s.scratch[:copy(s.scratch[:], text)]
	for at := int(safe.end); at >= int(safe.lead); at-- {
		if at < int(safe.end) && changed[at]-'0' < 10 {
			changed[at] = digit
		}
		if at > int(safe.lead)+8 {
			continue
		}
		if !check.isSafeText(changed) {
			break
		}
		key, ok = safe.key(changed, 0), true
	}
	return key, ok
}

// isSafeText reports whether text of a sound shape is a number that no limit is near.
func (check *fieldCheck) isSafeText(text []byte) bool {
	text = bytes.Trim(text, `"`)
	switch word, ok := check.Plain(text); {
	case !ok:
		return check.isSafe(check.Stored(text).Float())
	case check.Kind == value.Real:
		return check.isSafe(math.Float64frombits(word))
	default:
		return check.isSafe(float64(int64(word)))
	}
}
