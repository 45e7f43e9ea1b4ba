package index

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strconv"

	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/query"
	"github.com/pdssite/pdssite/internal/search/shard"
)

// MaxSortFields bounds the work and memory of a sort.
const MaxSortFields = 8

// Page selects some matches, in order.
type Page struct {
	// Sort defaults to the score, best first. Ties are always in LIDVID order. A
	// record sorts by its first value in the order asked, and last if it has none.
	Sort []Order
	// After, if set, has a value for each sort field, and leaves out the records
	// up to and at that place. "" or "null" stands for having no value.
	After        []string
	Start, Limit int
}

// Order is one key of a sort.
type Order struct {
	Field      string
	Descending bool
}

// byNumber reports whether the field's order is that of the records themselves.
func (o Order) byNumber() bool {
	return o.Field == field.LIDVID || o.Field == field.HarvestTime
}

// Hit is one matching record.
type Hit struct {
	Number int
	Score  float64
}

// Page returns a page of the matches.
func (m *Matches) Page(ctx context.Context, page Page) ([]Hit, error) {
	if len(page.Sort) > MaxSortFields {
		return nil, &query.Error{Message: "there are too many sort fields", Fix: "give at most " + strconv.Itoa(MaxSortFields)}
	}
	if page.Limit <= 0 || page.Start < 0 || page.Start >= m.count {
		return nil, nil
	}
	candidates := m.set
	if len(page.After) > 0 {
		later, err := m.ix.after(ctx, page.Sort, page.After)
		if err != nil {
			return nil, err
		}
		candidates = later.intersect(m.set)
	}
	orders := page.Sort
	if len(orders) == 0 && m.scores != nil {
		orders = []Order{{field.Score, true}}
	}
	numbers, err := m.ordered(ctx, candidates, orders, page.Start, min(page.Limit, m.count))
	hits := make([]Hit, len(numbers))
	for i, number := range numbers {
		hits[i] = Hit{number, m.score(number)}
	}
	return hits, err
}

func (m *Matches) ordered(ctx context.Context, candidates set, orders []Order, start, limit int) ([]int, error) {
	if len(orders) == 0 || orders[0].byNumber() && !orders[0].Descending {
		return candidates.from(start, limit), nil
	}
	needed := start + limit
	if m.scores != nil && len(orders) == 1 && orders[0] == (Order{field.Score, true}) {
		numbers := m.scores.best(candidates, needed)
		return numbers[min(start, len(numbers)):], nil
	}
	keys := make([]func(number int) float64, len(orders))
	for i, order := range orders {
		sign := 1.0
		if order.Descending {
			sign = -1
		}
		switch {
		case order.byNumber():
			keys[i] = func(number int) float64 { return sign * float64(number) }
		case order.Field == field.Score:
			keys[i] = func(number int) float64 { return sign * m.score(number) }
		default:
			// Only the first field can tell which records will not be on the page.
			enough := m.ix.records
			if i == 0 {
				enough = needed
			}
			ranks, ranked, err := m.ix.ranks(ctx, candidates, order, enough)
			if err != nil {
				return nil, err
			}
			keys[i], candidates = func(number int) float64 { return float64(ranks[number]) }, ranked
		}
	}
	numbers := least(candidates, needed, func(a, b int) int {
		for _, key := range keys {
			if order := cmp.Compare(key(a), key(b)); order != 0 {
				return order
			}
		}
		return a - b
	})
	return numbers[min(start, len(numbers)):], nil
}

// ranks numbers the candidates by their place in one order, ties alike, until
// enough have one. It returns those that do.
func (ix *Index) ranks(ctx context.Context, candidates set, order Order, enough int) ([]int32, set, error) {
	ranks, unranked := make([]int32, ix.records), candidates.clone()
	total, seen := candidates.count(), 0
	w := walk{field: order.Field, descending: order.Descending, wanted: candidates, expected: min(enough, total)}
	err := ix.walk(ctx, w, func(_ shard.Value, parts []part) bool {
		numbers := take(unranked, parts)
		for _, number := range numbers {
			ranks[number] = int32(seen)
		}
		seen += len(numbers)
		return seen < w.expected
	})
	if seen >= enough {
		return ranks, candidates.clone().subtract(unranked), err
	}
	for number := range unranked.all() {
		ranks[number] = math.MaxInt32
	}
	return ranks, candidates, err
}

// least returns the first count records of a set in an order, without sorting them all.
func least(from set, count int, compare func(a, b int) int) []int {
	var kept []int
	trimmed := false
	for number := range from.all() {
		if trimmed && compare(number, kept[count-1]) > 0 {
			continue
		}
		kept = append(kept, number)
		if len(kept) >= 2*count+64 {
			slices.SortFunc(kept, compare)
			kept, trimmed = kept[:count], true
		}
	}
	slices.SortFunc(kept, compare)
	return kept[:min(count, len(kept))]
}
