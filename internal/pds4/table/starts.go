package table

import (
	"encoding/binary"
	"math/bits"
)

// chunk is as many bytes as a word has bits.
type chunk [64]byte

// appendStarts appends 0, and each offset that follows a delimiter or line feed outside quotes.
func appendStarts(starts []int32, data []byte, delimiter byte, hasQuotes bool) []int32 {
	starts = append(starts, 0)
	var last chunk
	var quoted uint64 // has a bit for each byte within quotes
	for offset := 0; offset < len(data); offset += len(last) {
		c := &last
		if rest := data[offset:]; len(rest) >= len(last) {
			c = (*chunk)(rest)
		} else {
			copy(last[:], rest)
		}
		if hasQuotes {
			quoted = runningParity(c.find('"', '"')) ^ -(quoted >> 63)
		}
		for ends := c.find(delimiter, '\n') &^ quoted; ends != 0; ends &= ends - 1 {
			starts = append(starts, int32(offset+bits.TrailingZeros64(ends)+1))
		}
	}
	return starts
}

// find sets a bit for each byte that is one of two ASCII characters.
func (c *chunk) find(first, second byte) (found uint64) {
	const eachByte, low, gather = 0x0101010101010101, 0x7f7f7f7f7f7f7f7f, 0x0002040810204081
	firsts, seconds := uint64(first)*eachByte, uint64(second)*eachByte
	for at := len(c) - 8; at >= 0; at -= 8 {
		word := binary.LittleEndian.Uint64(c[at:])
		// Adding low carries into the high bit of each byte that is not 0.
		differs := ((word&low^firsts)+low)&((word&low^seconds)+low) | word
		found = found<<8 | ^(differs|low)*gather>>56
	}
	return found
}

// runningParity sets each bit up to which an odd number are set.
func runningParity(word uint64) uint64 {
	for shift := 1; shift < 64; shift *= 2 {
		word ^= word << shift
	}
	return word
}
