package dialect

import (
	"github.com/pdssite/pdssite/internal/pds4/pdstime"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/query"
)

// overlapping restates a condition on field.Period in a record's start and stop. Each
// bound is tried on both, so a record that has only one counts as that instant.
func overlapping(condition query.Node) query.Node {
	switch n := condition.(type) {
	case query.Equal:
		bound := query.Bound{Value: n.Pattern}
		within := overlapping(query.Range{Low: bound, High: bound, Position: n.Position})
		if n.Negate {
			return query.And{atEitherEnd(query.Exists{}), query.Not{Node: within}}
		}
		return within
	case query.Range:
		if isReversed(n) {
			return query.Or{}
		}
		var both query.And
		if n.Low.Value != "" {
			both = append(both, atEitherEnd(query.Range{Low: n.Low, Position: n.Position}))
		}
		if n.High.Value != "" {
			both = append(both, atEitherEnd(query.Range{High: n.High, Position: n.Position}))
		}
		if both != nil {
			return both
		}
	}
	return atEitherEnd(query.Exists{})
}

func atEitherEnd(condition query.Node) query.Node {
	return query.Or{query.On(field.StartTime, condition), query.On(field.StopTime, condition)}
}

func isReversed(r query.Range) bool {
	low, hasLow := pdstime.Parse(r.Low.Value)
	high, hasHigh := pdstime.Parse(r.High.Value)
	return hasLow && hasHigh && low.Key() > high.EndKey()
}
