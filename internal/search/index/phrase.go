package index

import (
	"context"

	"github.com/pdssite/pdssite/internal/search/shard"
	"github.com/pdssite/pdssite/internal/search/small"
	"github.com/pdssite/pdssite/internal/search/text"
)

// place is where a phrase might start: in which value of a record, at which word.
type place struct {
	value  string
	offset int
}

// interval is the records from start up to end.
type interval struct {
	start, end int
}

func (ix *Index) positions(stems []string, name string) (lookups []*lookup) {
	for _, stem := range stems {
		lookups = append(lookups, ix.lookups(shard.Positions, shard.Prefix(shard.PositionPrefix(stem, name)))...)
	}
	return lookups
}

// matchPhrase returns the records that have the words in a row in one value of
// the named field.
func (ix *Index) matchPhrase(ctx context.Context, words []text.Word, name string) (set, error) {
	terms, err := ix.expand(ctx, words)
	if err != nil {
		return nil, err
	}
	return ix.matchTerms(ctx, terms, name)
}

// matchTerms narrows, term by term, the records that have the phrase so far at
// each place. An empty name means any field.
func (ix *Index) matchTerms(ctx context.Context, terms []term, name string) (set, error) {
	var alive map[place][]interval
	for i, each := range terms {
		seen := map[place][]interval{}
		err := ix.scan(ctx, ix.positions(each.stems, name), func(l *lookup, entry *shard.Entry) {
			word, value := entry.Position()
			at := place{value, word.Offset - each.offset}
			if i > 0 && alive[at] == nil || each.pattern != nil && !each.pattern.Match(word.Text) {
				return
			}
			list := seen[at]
			for start, end := range entry.Runs.All() {
				list = append(list, interval{l.segment.base + start, l.segment.base + end})
			}
			seen[at] = list
		})
		if err != nil {
			return nil, err
		}
		for at, list := range seen {
			small.Sort(list, func(a, b interval) int { return a.start - b.start })
			if i > 0 {
				seen[at] = overlap(alive[at], list)
			}
		}
		alive = seen
		if len(alive) == 0 {
			break
		}
	}
	found := ix.emptySet()
	for _, list := range alive {
		for _, each := range list {
			found.addRange(each.start, each.end)
		}
	}
	return found, nil
}

// overlap intersects two ordered lists. Within each, intervals never overlap,
// since a record has one word at a place.
func overlap(a, b []interval) (both []interval) {
	for len(a) > 0 && len(b) > 0 {
		if start, end := max(a[0].start, b[0].start), min(a[0].end, b[0].end); start < end {
			both = append(both, interval{start, end})
		}
		if a[0].end < b[0].end {
			a = a[1:]
		} else {
			b = b[1:]
		}
	}
	return both
}
