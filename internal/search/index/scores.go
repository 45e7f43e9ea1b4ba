package index

import (
	"cmp"
	"math/bits"
	"slices"
)

// scores has each record's score, in pages that are made when first needed: most
// queries score few records, and fresh memory is a browser's greatest cost for them.
type scores []*[scorePage]float32

const scorePage = 256

func (s scores) add(score float32, numbers ...int) {
	for _, number := range numbers {
		page := &s[number/scorePage]
		if *page == nil {
			*page = new([scorePage]float32)
		}
		(*page)[number%scorePage] += score
	}
}

func (s scores) halve(records set) {
	if s == nil {
		return
	}
	for number := range records.all() {
		if page := s[number/scorePage]; page != nil {
			page[number%scorePage] /= 2
		}
	}
}

func (s scores) of(number int) float32 {
	if page := s[number/scorePage]; page != nil {
		return page[number%scorePage]
	}
	return 0
}

// best is least for the commonest order: by falling score, and ties by number.
func (s scores) best(from set, count int) (kept []int) {
	trim := func() {
		slices.SortFunc(kept, func(a, b int) int { return cmp.Or(cmp.Compare(s.of(b), s.of(a)), a-b) })
		kept = kept[:min(count, len(kept))]
	}
	toBeat := float32(-1)
	for i, word := range from {
		for page := s[i*64/scorePage]; word != 0; word &= word - 1 {
			number, score := i*64+bits.TrailingZeros64(word), float32(0)
			if page != nil {
				score = page[number%scorePage]
			}
			if score <= toBeat {
				continue
			}
			kept = append(kept, number)
			if len(kept) > 2*count {
				trim()
				toBeat = s.of(kept[count-1])
			}
		}
	}
	trim()
	return kept
}
