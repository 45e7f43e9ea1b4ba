package value

import (
	"math"
	"math/bits"
)

// Floats converts a run of stored binary numbers, as Read and Float would but
// many times faster. It returns how many: as many as raw holds and to has room for.
func (t *Type) Floats(to []float64, raw []byte) int {
	to = to[:min(len(to), len(raw)/int(t.Size))]
	t.SpacedFloats(to, raw, int(t.Size))
	return len(to)
}

// SpacedFloats is Floats for as many numbers as to has room for, each a step after the start of the last.
func (t *Type) SpacedFloats(to []float64, raw []byte, step int) {
	switch size := t.Size; {
	case size == 1 && t.Kind == Uint:
		for i := range to {
			to[i] = float64(raw[step*i])
		}
	case size == 2:
		for i := range to {
			word := uint16(raw[step*i])<<8 | uint16(raw[step*i+1])
			if t.Little {
				word = word<<8 | word>>8
			}
			to[i] = float64(word)
			if t.Kind == Int {
				to[i] = float64(int16(word))
			}
		}
	case size == 4 && t.Kind == Real:
		for i := range to {
			to[i] = float64(math.Float32frombits(t.word32(raw[step*i:])))
		}
	case size == 4:
		for i := range to {
			word := t.word32(raw[step*i:])
			to[i] = float64(word)
			if t.Kind == Int {
				to[i] = float64(int32(word))
			}
		}
	case size == 8 && t.Kind == Real:
		for i := range to {
			high, low := t.word32(raw[step*i:]), t.word32(raw[step*i+4:])
			if t.Little {
				high, low = low, high
			}
			to[i] = math.Float64frombits(uint64(high)<<32 | uint64(low))
		}
	default:
		for i := range to {
			to[i] = t.Read(raw[step*i:]).Float()
		}
	}
}

func (t *Type) word32(raw []byte) uint32 {
	word := uint32(raw[3]) | uint32(raw[2])<<8 | uint32(raw[1])<<16 | uint32(raw[0])<<24
	if t.Little {
		return bits.ReverseBytes32(word)
	}
	return word
}

// Within returns how many stored numbers at the start of raw are sure to lie from low
// to high. It looks only at those of 16 bits, the commonest, and at four at a time.
func (t *Type) Within(raw []byte, low, high float64) int {
	const each, signs, lowBytes = 0x0001000100010001, 0x8000800080008000, 0x00ff00ff00ff00ff
	// Only the 15 bits that both kinds share are compared, with the 16th to borrow from.
	low, high = math.Ceil(max(low, 0)), min(high, math.MaxInt16)
	if t.Size != 2 || low > high {
		return 0
	}
	lows, highs, rest := uint64(low)*each, uint64(high)*each|signs, raw
	for ; len(rest) >= 8; rest = rest[8:] {
		words := uint64(rest[0]) | uint64(rest[1])<<8 | uint64(rest[2])<<16 | uint64(rest[3])<<24 |
			uint64(rest[4])<<32 | uint64(rest[5])<<40 | uint64(rest[6])<<48 | uint64(rest[7])<<56
		if !t.Little {
			words = words&lowBytes<<8 | words>>8&lowBytes
		}
		if ^words&(words|signs-lows)&(highs-words)&signs != signs {
			break
		}
	}
	return (len(raw) - len(rest)) / 2
}
