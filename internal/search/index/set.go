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

// masks yields each word that the records from start up to end touch, with their bits.
func masks(start, end int) iter.Seq2[int, uint64] {
	return func(yield func(int, uint64) bool) {
		for start < end {
			stop := min(end, start|63+1)
			if !yield(start/64, ^uint64(0)>>(64-(stop-start))<<(start%64)) {
				return
			}
			start = stop
		}
	}
}

func (s set) addRange(start, end int) {
	for word, mask := range masks(start, end) {
		s[word] |= mask
	}
}

func (s set) add(from *segment, runs shard.Runs) {
	for start, end := range runs.All() {
		s.addRange(from.base+start, from.base+end)
	}
}

func (s set) remove(number int) {
	s[number/64] &^= 1 << (number % 64)
}

// among yields the records of runs that are in the set.
func (s set) among(from *segment, runs shard.Runs) iter.Seq[int] {
	return func(yield func(int) bool) {
		for start, end := range runs.All() {
			for word, mask := range masks(from.base+start, from.base+end) {
				for found := s[word] & mask; found != 0; found &= found - 1 {
					if !yield(word*64 + bits.TrailingZeros64(found)) {
						return
					}
				}
			}
		}
	}
}

func (s set) countAmong(from *segment, runs shard.Runs) int {
	count := 0
	for start, end := range runs.All() {
		for word, mask := range masks(from.base+start, from.base+end) {
			count += bits.OnesCount64(s[word] & mask)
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
		if skip--; skip < 0 {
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
