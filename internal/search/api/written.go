package api

import (
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/search/query"
)

// NASA's registry converts no units, so its clients compare, sort and read numbers
// as the labels write them.

// written returns the field that has a field's values as written.
func written(name string) string {
	if field.IsAttribute(name) && !field.IsAlwaysText(name) {
		return field.Written(name)
	}
	return name
}

// asWritten makes a condition test the fixed field only where no unit was converted.
func asWritten(node query.Node) query.Node {
	return query.Rewrite(node, func(condition query.Node, name string) query.Node {
		other := written(name)
		if other == name || !mayTestNumbers(condition) {
			return condition
		}
		return query.Or{query.On(other, condition), query.And{query.Not{Node: query.Exists{Field: other}}, condition}}
	})
}

func mayTestNumbers(condition query.Node) bool {
	if equal, ok := condition.(query.Equal); ok {
		return strings.IndexAny(equal.Pattern, `0123456789+-.*?\ `) == 0
	}
	_, isRange := condition.(query.Range)
	return isRange
}

func (l *listing) writtenPage() index.Page {
	page := l.page
	page.Sort = slices.Clone(page.Sort)
	for i, order := range page.Sort {
		page.Sort[i].Field = written(order.Field)
	}
	return page
}

func (l *listing) writtenFacets() (names []string) {
	for _, name := range l.facetFields {
		names = append(names, written(name))
	}
	return names
}
