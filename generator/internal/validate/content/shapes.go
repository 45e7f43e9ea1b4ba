package content

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/pdssite/pdssite/internal/pds4/table"
	"github.com/pdssite/pdssite/internal/pds4/value"
)

// A value's shape is its text with 0 for each digit that cannot matter. A column has few
// shapes, and one that has been found sound spares all later values of it a close look.
const (
	maxShape  = 32 // bytes
	placeBits = 14
	places    = 1 << placeBits
	eachByte  = 0x0101010101010101
	highBits  = 0x80 * eachByte
)

// link is up to eight bytes of a shape.
type link struct {
	word uint64
	// after is the place of the link before it, or for the first what rootOf returns. It is 0 in a free place.
	after uint64
}

// shapes remembers sound ones as chains of links, each in the first free place from that which its hash gives.
// A shape is known by the place of its last link.
type shapes struct {
	links [places]link
	// spans has, for each shape of a field with limits, the numbers that are known to be within them.
	spans [places]span
	taken []uint16
	// ofCells has the shape of each cell of the column at hand, or noShape.
	ofCells []uint16
	scratch [maxShape + 8]byte
}

// noShape is a place that no link gets.
const noShape = 0

func (s *shapes) forget() {
	for _, place := range s.taken {
		s.links[place] = link{}
	}
	s.links[noShape], s.taken = link{after: math.MaxUint64}, s.taken[:0]
}

// begin turns to a column of a block. Free text, whose shapes have no end, leads to fresh starts.
func (s *shapes) begin(cells int) {
	if s.isFull() {
		s.forget()
	}
	s.ofCells = slices.Grow(s.ofCells[:0], cells)[:cells]
}

func (s *shapes) isFull() bool { return len(s.taken) > places/4 }

// home returns the first place that a link may have.
func home(word, after uint64) uint64 {
	const odd = 0x9e3779b97f4a7c15
	return (word + after) * odd >> (64 - placeBits)
}

// find returns the place of a link, or else a free one.
func (s *shapes) find(word, after uint64) (place uint64, found bool) {
	for place = home(word, after); ; place++ {
		l := &s.links[place%places]
		if l.after == after && l.word == word {
			return place % places, true
		}
		if l.after == 0 {
			return place % places, false
		}
	}
}

// add returns the place of a link, which it takes if need be.
func (s *shapes) add(word, after uint64) (place uint64, isNew bool) {
	place, found := s.find(word, after)
	if !found {
		s.links[place], s.taken = link{word, after}, append(s.taken, uint16(place))
	}
	return place, !found
}

// rootOf sets apart the shapes of each field and length.
func rootOf(field, length int) uint64 { return uint64(field+1)<<32 + uint64(length) }

// masks has the bits of a word that belong to so many bytes.
var masks = [...]uint64{0, 1<<8 - 1, 1<<16 - 1, 1<<24 - 1, 1<<32 - 1, 1<<40 - 1, 1<<48 - 1, 1<<56 - 1, 1<<64 - 1}

// learn remembers a sound shape, if there is room.
func (s *shapes) learn(check *fieldCheck, text []byte) {
	if len(text) > maxShape || s.isFull() {
		return
	}
	copy(s.scratch[:], text)
	place := rootOf(check.Position, len(text))
	for at := 0; at < max(len(text), 1); at += 8 {
		place, _ = s.add(withoutDigits(s.scratch[at:], check.freeBits)&masks[min(len(text)-at, 8)], place)
	}
	if len(check.limits) > 0 {
		s.spans[place] = spanOf(text)
	}
}

// skipKnown notes the shapes of some cells, from one on, and returns the first whose shape is not known.
func (s *shapes) skipKnown(check *fieldCheck, cells *table.Cells, at int) int {
	data, field, free := cells.Data[:cap(cells.Data)], check.Position, check.freeBits
	at = s.skipShort(check, cells, at)
	for next := at * cells.Step; at < len(s.ofCells); at, next = at+1, next+cells.Step {
		end, start := int(cells.Starts[next+1])-cells.Gap, int(cells.Starts[next])
		// Whole words are loaded, here and for a span's key, and the bytes past the value are masked.
		if end+8 > len(data) {
			return at
		}
		place := rootOf(field, end-start)
		var found bool
		for ; uint(end-start) > 8; start += 8 {
			if place, found = s.find(withoutDigits(data[start:start+8], free), place); !found {
				return at
			}
		}
		if place, found = s.find(withoutDigits(data[start:start+8], free)&masks[uint(end-start)], place); !found {
			return at
		}
		s.ofCells[at] = uint16(place)
	}
	return at
}

// skipShort is skipKnown for as long as each shape is one link, in its home. Most
// are, and a loop with no other inside it works in registers, with a third less work.
func (s *shapes) skipShort(check *fieldCheck, cells *table.Cells, at int) int {
	data, starts, root, free, shapes := cells.Data, cells.Starts, rootOf(check.Position, 0), check.freeBits, s.ofCells
	for next := uint(at * cells.Step); uint(at) < uint(len(shapes)); at, next = at+1, next+uint(cells.Step) {
		bounds := starts[next : next+2]
		start := uint(uint32(bounds[0]))
		length := uint(int(bounds[1])-cells.Gap) - start
		if length > 8 || start+length+8 > uint(cap(data)) {
			break
		}
		word, after := withoutDigits(data[start:start+8], free)&masks[length], root+uint64(length)
		place := home(word, after)
		if s.links[place] != (link{word, after}) {
			break
		}
		shapes[at] = uint16(place)
	}
	return at
}

// withoutDigits codes eight bytes as a word in which digits lack some bits. A carry may keep
// those of a 9 that follows a byte beyond ASCII, which only makes for another shape.
func withoutDigits(eight []byte, bits uint64) uint64 {
	offsets := binary.LittleEndian.Uint64(eight) ^ '0'*eachByte
	digits := highBits &^ (offsets + (0x80-10)*eachByte | offsets)
	return offsets &^ (digits >> 7 * bits)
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
