package index

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/pdssite/pdssite/internal/search/shard"
)

// set has a bit for each record of an index: 125 KB for a million.
type set []uint64

func (ix *Index) emptySet() set {
	return make(set, (ix.records+63)/64)
}

func (ix *Index) fullSet() set {
	s := ix.emptySet()
	s.addRange(0, ix.records)
	return s
}

// wordMask returns the bits of the records from start up to end, as far as they are
// in start's word, and where the rest begin.
func wordMask(start, end int) (mask uint64, rest int) {
	rest = min(end, start|63+1)
	return ^uint64(0) >> uint(64-(rest-start)) << (start & 63), rest
}

func (s set) addRange(start, end int) {
	for start < end {
		for ; start&63 == 0 && end-start > 64; start += 64 {
			s[start>>6] = ^uint64(0)
		}
		mask, rest := wordMask(start, end)
		s[start>>6] |= mask
		start = rest
	}
}

// add, like the other loops that visit every match, does without iterators: see Runs.Run.
func (s set) add(from *segment, runs shard.Runs) {
	for at, end := 0, from.base; at >= 0 && at < len(runs); {
		var start int
		start, end, at = runs.Run(at, end)
		if end == start+1 {
			s[start>>6] |= 1 << (start & 63)
		} else {
			s.addRange(start, end)
		}
	}
}

func (s set) addEntry(l *lookup, entry *shard.Entry) { s.add(l.segment, entry.Runs) }

// take removes the records of runs from the set, and appends those that were in it.
func (s set) take(numbers []int, from *segment, runs shard.Runs) []int {
	for at, end := 0, from.base; at >= 0 && at < len(runs); {
		var number int
		for number, end, at = runs.Run(at, end); number < end; number++ {
			if word, bit := &s[number>>6], uint64(1)<<(number&63); *word == 0 {
				number |= 63
			} else if *word&bit != 0 {
				*word, numbers = *word&^bit, append(numbers, number)
			}
		}
	}
	return numbers
}

func (s set) countAmong(from *segment, runs shard.Runs) (count int) {
	for at, end := 0, from.base; at >= 0 && at < len(runs); {
		var start int
		for start, end, at = runs.Run(at, end); start < end; {
			mask, rest := wordMask(start, end)
			count, start = count+bits.OnesCount64(s[start>>6]&mask), rest
		}
	}
	return count
}

func (s set) count() int {
	count := 0
	for _, word := range s {
		count += bits.OnesCount64(word)
	}
	return count
}

func (s set) all() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(i*64 + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// from returns up to limit records, after passing over the first skip.
func (s set) from(skip, limit int) []int {
	first := 0
	for ; first < len(s) && bits.OnesCount64(s[first]) <= skip; first++ {
		skip -= bits.OnesCount64(s[first])
	}
	var numbers []int
	for number := range s[first:].all() {
		if len(numbers) == limit {
			break
		}
		skip--
		if skip < 0 {
			numbers = append(numbers, first*64+number)
		}
	}
	return numbers
}

func (s set) clone() set {
	return slices.Clone(s)
}

func (s set) intersect(other set) set {
	for i := range s {
		s[i] &= other[i]
	}
	return s
}

func (s set) unite(other set) set {
	for i := range s {
		s[i] |= other[i]
	}
	return s
}

func (s set) subtract(other set) set {
	for i := range s {
		s[i] &^= other[i]
	}
	return s
}
