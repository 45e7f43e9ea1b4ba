package value

import (
	"math"
	"math/bits"
)

// Floats converts a run of stored binary numbers, as Read and Float would but
// many times faster. It returns how many: as many as raw holds and to has room for.
func (t *Type) Floats(to []float64, raw []byte) int {
	size := int(t.Size)
	to = to[:min(len(to), len(raw)/size)]
	switch {
	case size == 1 && t.Kind == Uint:
		for i := range to {
			to[i] = float64(raw[i])
		}
	case size == 2:
		for i := range to {
			word := uint16(raw[2*i])<<8 | uint16(raw[2*i+1])
			if t.Little {
				word = word<<8 | word>>8
			}
			if to[i] = float64(word); t.Kind == Int {
				to[i] = float64(int16(word))
			}
		}
	case size == 4 && t.Kind == Real:
		for i := range to {
			to[i] = float64(math.Float32frombits(t.word32(raw[4*i:])))
		}
	case size == 8 && t.Kind == Real:
		for i := range to {
			high, low := t.word32(raw[8*i:]), t.word32(raw[8*i+4:])
			if t.Little {
				high, low = low, high
			}
			to[i] = math.Float64frombits(uint64(high)<<32 | uint64(low))
		}
	default:
		for i := range to {
			to[i] = t.Read(raw[i*size:]).Float()
		}
	}
	return len(to)
}

func (t *Type) word32(raw []byte) uint32 {
	word := uint32(raw[3]) | uint32(raw[2])<<8 | uint32(raw[1])<<16 | uint32(raw[0])<<24
	if t.Little {
		return bits.ReverseBytes32(word)
	}
	return word
}
