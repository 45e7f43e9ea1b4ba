package table

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// splitter finds the fields of many records at once, and reuses its memory.
type splitter struct {
	// starts has 0, and each offset that follows a delimiter or line feed.
	starts []int32
	// ends and quotes have a bit for each byte.
	ends, quotes []uint64
}

func (s *splitter) split(data []byte, delimiter byte, heedsQuotes bool) {
	s.ends = mark(s.ends, data, delimiter, '\n')
	if heedsQuotes {
		s.quotes = mark(s.quotes, data, '"', '"')
		clearQuoted(s.ends, s.quotes)
	}
	s.starts = slices.Grow(s.starts[:0], len(data)+1)
	s.starts = s.starts[:listStarts(s.starts[:len(data)+1], s.ends)]
}

// mark sets a bit for each byte that is one of two ASCII characters, in a word for every 64 bytes.
func mark(marks []uint64, data []byte, first, second byte) []uint64 {
	const eachByte = 0x0101010101010101
	firsts, seconds := uint64(first)*eachByte, uint64(second)*eachByte
	marks = marks[:0]
	for ; len(data) >= len(chunk{}); data = data[len(chunk{}):] {
		marks = append(marks, (*chunk)(data).find(firsts, seconds))
	}
	var last chunk
	copy(last[:], data)
	return append(marks, last.find(firsts, seconds))
}

// chunk is as many bytes as a word has bits.
type chunk [64]byte

// find takes the two characters in every byte of a word. It is written out, so that it works in registers.
func (c *chunk) find(firsts, seconds uint64) uint64 {
	const low, gather = 0x7f7f7f7f7f7f7f7f, 0x0002040810204081
	from := func(at int) uint64 {
		word := binary.LittleEndian.Uint64(c[at:])
		// Adding low carries into the high bit of each byte that is not 0.
		differs := ((word&low^firsts)+low)&((word&low^seconds)+low) | word
		return differs &^ low * gather >> 56 << at
	}
	return ^(from(0) | from(8) | from(16) | from(24) | from(32) | from(40) | from(48) | from(56))
}

func clearQuoted(ends, quotes []uint64) {
	var quoted uint64 // has a bit for each byte within quotes
	for i := range ends {
		quoted = runningParity(quotes[i]) ^ -(quoted >> 63)
		ends[i] &^= quoted
	}
}

// runningParity sets each bit up to which an odd number are set.
func runningParity(word uint64) uint64 {
	for shift := 1; shift < 64; shift *= 2 {
		word ^= word << shift
	}
	return word
}

func listStarts(starts []int32, ends []uint64) (count int) {
	starts[0], count = 0, 1
	for i, word := range ends {
		for offset := 64*i + 1; word != 0; word &= word - 1 {
			starts[count] = int32(offset + bits.TrailingZeros64(word))
			count++
		}
	}
	return count
}
