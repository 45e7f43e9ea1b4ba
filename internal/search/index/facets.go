package index

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/query"
	"github.com/pdssite/pdssite/internal/search/shard"
	"github.com/pdssite/pdssite/internal/search/small"
	"github.com/pdssite/pdssite/internal/search/text"
)

// Count is a value or word, and how many records have it.
type Count struct {
	Value string
	Count int
}

// Facets returns, for each field, its commonest values among the matches, with
// exact counts. Ties are in the order of the values. A negative limit is none.
func (m *Matches) Facets(ctx context.Context, fields []string, limit int) ([][]Count, error) {
	var plan []*lookup
	for _, name := range fields {
		plan = append(plan, m.ix.lookups(shard.Values, fieldSpan(name))...)
		if other, found := standIn(name); found {
			plan = append(plan, m.ix.lookups(shard.Values, fieldSpan(other))...)
		}
	}
	for _, each := range plan {
		each.endsOnly = true
	}
	if err := m.ix.warm(ctx, plan); err != nil {
		return nil, err
	}
	facets := make([][]Count, len(fields))
	for i, name := range fields {
		var err error
		if facets[i], err = m.facet(ctx, name, limit); err != nil {
			return nil, err
		}
	}
	return facets, nil
}

func (m *Matches) facet(ctx context.Context, name string, limit int) (counts []Count, err error) {
	if limit < 0 {
		limit = m.ix.records << 16
	}
	if name == field.HarvestTime {
		for _, number := range m.set.from(0, limit) {
			counts = append(counts, Count{harvestTime(number).String(), 1})
		}
		return counts, nil
	}
	best := ranking{limit: limit}
	// A record may have one value in two spellings, as 1 and 1.0: it counts once.
	uncounted := m.set.clone()
	err = m.ix.walk(ctx, walk{field: name, wanted: m.set, expected: m.count}, func(value shard.Value, parts []part) bool {
		var count int
		if len(parts) == 1 {
			count = m.set.countAmong(parts[0].segment, parts[0].runs)
		} else {
			taken := take(uncounted, parts)
			count = len(taken)
			for _, number := range taken {
				uncounted.addRange(number, number+1)
			}
		}
		best.offer(value.Order, Count{value.Written, count})
		return true
	})
	return best.counts(), err
}

// CountEach returns how many of the matches also match each query, loading the
// shards of all the queries together.
func (m *Matches) CountEach(ctx context.Context, nodes []query.Node) ([]int, error) {
	if err := m.ix.warm(ctx, m.ix.plan(nil, query.Or(nodes))); err != nil {
		return nil, err
	}
	counts := make([]int, len(nodes))
	for i, node := range nodes {
		found, err := (&evaluation{Index: m.ix}).evaluate(ctx, withoutEmptyWords(node), weight{})
		if err != nil {
			return nil, err
		}
		counts[i] = found.intersect(m.set).count()
	}
	return counts, nil
}

// CountPairs returns, row by row, how many of the matches also match a row's
// query and a column's. Each query is evaluated once.
func (m *Matches) CountPairs(ctx context.Context, rows, columns []query.Node) (counts []int, err error) {
	nodes := slices.Concat(rows, columns)
	sets := make([]set, len(nodes))
	err = m.ix.warm(ctx, m.ix.plan(nil, query.Or(nodes)))
	for i := 0; err == nil && i < len(nodes); i++ {
		// On a large site, not all could be loaded at once.
		if err = m.ix.warm(ctx, m.ix.plan(nil, nodes[i])); err == nil {
			sets[i], err = (&evaluation{Index: m.ix}).evaluate(ctx, nodes[i], weight{})
		}
	}
	if err != nil {
		return nil, err
	}
	both := m.ix.emptySet()
	for _, row := range sets[:len(rows)] {
		row.intersect(m.set)
		for _, column := range sets[len(rows):] {
			copy(both, row)
			counts = append(counts, both.intersect(column).count())
		}
	}
	return counts, nil
}

// suggestionLeaves bounds what one keystroke may load. With a short prefix in a
// huge index, suggestions come from the first few thousand candidates.
const suggestionLeaves = 4

// Complete returns the commonest text values of a field that start with prefix.
func (ix *Index) Complete(ctx context.Context, name, prefix string, limit int) ([]Count, error) {
	span := shard.Prefix(shard.KindPrefix(name, field.Text) + text.Fold(prefix))
	return ix.suggest(ctx, shard.Values, span, limit, func(entry *shard.Entry) Count {
		return Count{entry.Value().Written, entry.Runs.Count()}
	})
}

// Words returns the commonest words that start with prefix, folded and unstemmed.
func (ix *Index) Words(ctx context.Context, prefix string, limit int) ([]Count, error) {
	return ix.suggest(ctx, shard.Spellings, shard.Prefix(text.Fold(prefix)), limit, func(entry *shard.Entry) Count {
		return Count{entry.Key, entry.Count}
	})
}

func (ix *Index) suggest(
	ctx context.Context, tree shard.TreeID, span shard.Span, limit int, read func(*shard.Entry) Count,
) ([]Count, error) {
	lookups := ix.lookups(tree, span)
	if err := ix.locate(ctx, lookups); err != nil {
		return nil, err
	}
	for _, each := range lookups {
		each.leaves = each.leaves[:min(len(each.leaves), suggestionLeaves)]
	}
	totals := map[string]Count{}
	err := ix.scanLocated(ctx, lookups, func(_ *lookup, entry *shard.Entry) {
		before, more := totals[entry.Key], read(entry)
		totals[entry.Key] = Count{cmp.Or(before.Value, more.Value), before.Count + more.Count}
	})
	best := ranking{limit: max(limit, 0)}
	for key, total := range totals {
		best.offer(key, total)
	}
	return best.counts(), err
}

// ranking keeps the highest counts that it is offered, in bounded memory.
type ranking struct {
	limit int
	kept  []ranked
}

type ranked struct {
	order string
	Count
}

func (r *ranking) offer(order string, count Count) {
	if count.Count == 0 {
		return
	}
	r.kept = append(r.kept, ranked{order, count})
	if len(r.kept)/2 > r.limit+64 {
		r.trim()
	}
}

func (r *ranking) trim() {
	small.Sort(r.kept, func(a, b ranked) int {
		return cmp.Or(b.Count.Count-a.Count.Count, strings.Compare(a.order, b.order))
	})
	r.kept = r.kept[:min(len(r.kept), r.limit)]
}

func (r *ranking) counts() []Count {
	r.trim()
	counts := make([]Count, len(r.kept))
	for i, each := range r.kept {
		counts[i] = each.Count
	}
	return counts
}
