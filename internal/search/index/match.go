package index

import (
	"context"
	"sync/atomic"

	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/query"
	"github.com/pdssite/pdssite/internal/search/shard"
)

// Matches is the records that match a query.
type Matches struct {
	ix     *Index
	set    set
	count  int
	scores scores // nil if the query ranks nothing
}

// Match evaluates a query. A fault of the query is a *query.Error.
func (ix *Index) Match(ctx context.Context, node query.Node) (*Matches, error) {
	node = withoutEmptyWords(node)
	if node == nil {
		node = query.Or{}
	}
	if err := ix.warm(ctx, ix.plan(make([]*lookup, 0, 16), node)); err != nil {
		return nil, err
	}
	e := &evaluation{Index: ix}
	found, err := e.evaluate(ctx, node, weight{factor: 1})
	if err != nil {
		return nil, err
	}
	e.scores.halve(e.lowered)
	return &Matches{ix: ix, set: found, count: found.count(), scores: e.scores}, nil
}

// Count returns the number of matches.
func (m *Matches) Count() int {
	return m.count
}

// MaxScore returns the best match's score. In a query that ranks nothing, every
// match scores 1.
func (m *Matches) MaxScore() float64 {
	if m.scores == nil {
		return float64(min(m.count, 1))
	}
	if m.count == 0 {
		return 0
	}
	return m.score(m.scores.best(m.set, 1)[0])
}

func (m *Matches) score(number int) float64 {
	if m.scores == nil {
		return 1
	}
	return float64(m.scores.of(number))
}

// withoutEmptyWords drops the Words that have nothing to search for. It returns
// nil if that leaves nothing of the node.
func withoutEmptyWords(node query.Node) query.Node {
	switch n := node.(type) {
	case query.Words:
		if isEmptyText(n.Text) {
			return nil
		}
	case query.And:
		if kept := eachWithoutEmptyWords(n); len(kept) > 0 || len(n) == 0 {
			return query.And(kept)
		}
		return nil
	case query.Or:
		if kept := eachWithoutEmptyWords(n); len(kept) > 0 || len(n) == 0 {
			return query.Or(kept)
		}
		return nil
	case query.Not:
		return rewrap(n.Node, func(inner query.Node) query.Node { return query.Not{Node: inner} })
	case query.Optional:
		return rewrap(n.Node, func(inner query.Node) query.Node { return query.Optional{Node: inner} })
	case query.Boost:
		return rewrap(n.Node, func(inner query.Node) query.Node { return query.Boost{Node: inner, Factor: n.Factor} })
	}
	return node
}

func eachWithoutEmptyWords(nodes []query.Node) (kept []query.Node) {
	for _, node := range nodes {
		node = withoutEmptyWords(node)
		if node != nil {
			kept = append(kept, node)
		}
	}
	return kept
}

func rewrap(inner query.Node, wrap func(query.Node) query.Node) query.Node {
	inner = withoutEmptyWords(inner)
	if inner == nil {
		return nil
	}
	return wrap(inner)
}

// plan appends the lookups that evaluating the node will most likely make. It is
// only a guess, made to save rounds: evaluation loads whatever it misses.
func (ix *Index) plan(lookups []*lookup, node query.Node) []*lookup {
	var parts []query.Node
	switch n := node.(type) {
	case query.And:
		parts = n
	case query.Or:
		parts = n
	case query.Not:
		return ix.plan(lookups, n.Node)
	case query.Optional:
		return ix.plan(lookups, n.Node)
	case query.Boost:
		return ix.plan(lookups, n.Node)
	case query.Lowered:
		return ix.plan(lookups, n.Node)
	case query.Holding:
		return ix.plan(append(lookups, ix.planSpans(fieldSpan(field.Ancestors))...), n.Node)
	case query.Equal:
		return append(lookups, ix.planEqual(n)...)
	case query.Range:
		return append(lookups, ix.planRange(n)...)
	case query.Exists:
		switch kept := ix.keptSet(n.Field); {
		case kept == nil:
			return append(lookups, ix.planSpans(fieldSpan(n.Field))...)
		case kept.Load() == nil:
			return append(lookups, ix.lookups(shard.Values, fieldSpan(n.Field))...)
		}
	case query.Words:
		return append(lookups, ix.planWords(n.Text)...)
	}
	for _, part := range parts {
		lookups = ix.plan(lookups, part)
	}
	return lookups
}

// evaluation is the state of one Match.
type evaluation struct {
	*Index
	scores scores
	// lowered is what a query.Lowered matched.
	lowered set
}

// weight is how much a clause counts in the ranking.
type weight struct {
	factor float32
	// asked is set within a Boost or Optional, where even a condition that is
	// merely true or false must affect the order.
	asked bool
}

func (e *evaluation) evaluate(ctx context.Context, node query.Node, w weight) (set, error) {
	switch n := node.(type) {
	case query.And:
		return e.fold(ctx, n, w, e.fullSet, set.intersect)
	case query.Or:
		return e.fold(ctx, n, w, e.emptySet, set.unite)
	case query.Not:
		return e.combine(ctx, []query.Node{n.Node}, weight{}, e.fullSet(), set.subtract)
	case query.Optional:
		return e.combine(ctx, []query.Node{n.Node}, weight{w.factor, true}, e.fullSet(), set.unite)
	case query.Boost:
		const maxFactor = 1e9 // nested boosts must not overflow into infinity
		return e.evaluate(ctx, n.Node, weight{float32(min(float64(w.factor)*n.Factor, maxFactor)), true})
	case query.Lowered:
		var err error
		e.lowered, err = e.evaluate(ctx, n.Node, weight{})
		return e.fullSet(), err
	case query.Words:
		return e.matchWords(ctx, n.Text, w.factor)
	}
	found, err := e.condition(ctx, node)
	if err == nil && w.asked && w.factor > 0 {
		for number := range found.all() {
			e.scoreTable().add(w.factor, number)
		}
	}
	return found, err
}

// keptSet returns the place of a field's set, for the two fields by which every
// search knows which records it sees, and otherwise nil. They have too few values for summaries to help.
func (ix *Index) keptSet(name string) *atomic.Pointer[set] {
	switch name {
	case field.Latest:
		return &ix.latest
	case field.External:
		return &ix.external
	}
	return nil
}

// having returns the records that have a field.
func (ix *Index) having(ctx context.Context, name string) (set, error) {
	kept := ix.keptSet(name)
	if kept == nil {
		return ix.inSpans(ctx, name, fieldSpan(name))
	}
	if kept.Load() == nil {
		found := ix.emptySet()
		if err := ix.scan(ctx, ix.lookups(shard.Values, fieldSpan(name)), found.addEntry); err != nil {
			return nil, err
		}
		kept.Store(&found)
	}
	return kept.Load().clone(), nil
}

// fold combines into the first part's own set, which saves making one.
func (e *evaluation) fold(ctx context.Context, parts []query.Node, w weight, ofNone func() set, with func(set, set) set) (set, error) {
	if len(parts) == 0 {
		return ofNone(), nil
	}
	first, err := e.evaluate(ctx, parts[0], w)
	if err != nil {
		return nil, err
	}
	return e.combine(ctx, parts[1:], w, first, with)
}

func (e *evaluation) combine(ctx context.Context, parts []query.Node, w weight, result set, with func(set, set) set) (set, error) {
	for _, part := range parts {
		found, err := e.evaluate(ctx, part, w)
		if err != nil {
			return nil, err
		}
		with(result, found)
	}
	return result, nil
}

func (e *evaluation) condition(ctx context.Context, node query.Node) (set, error) {
	switch n := node.(type) {
	case query.Equal:
		return e.matchEqual(ctx, n)
	case query.Range:
		return e.matchRange(ctx, n)
	case query.Exists:
		return e.having(ctx, n.Field)
	case query.Holding:
		found, err := e.evaluate(ctx, n.Node, weight{})
		if err != nil {
			return nil, err
		}
		return e.withHolders(ctx, found)
	}
	return e.emptySet(), nil
}

func (e *evaluation) scoreTable() scores {
	if e.scores == nil {
		e.scores = make(scores, e.records/scorePage+1)
	}
	return e.scores
}
