package lucene

import (
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/query"
	"github.com/pdssite/pdssite/internal/search/text"
)

// allOf joins clauses with AND. Stop words are not indexed, so one that stands
// beside other words of its field, as in title:(moons AND of AND mars), is left
// out: it would make the whole match nothing.
func allOf(parts []query.Node) query.Node {
	worded := map[string]bool{}
	for _, part := range parts {
		if name, stop := wordsOf(part); name != "" && !stop {
			worded[name] = true
		}
	}
	return query.AllOf(slices.DeleteFunc(parts, func(part query.Node) bool {
		name, stop := wordsOf(part)
		return stop && worded[name]
	}))
}

// wordsOf returns the field in which a clause seeks words, if it does, and
// whether they are all stop words.
func wordsOf(node query.Node) (name string, stop bool) {
	equal, ok := node.(query.Equal)
	if !ok || !field.MatchesWords(equal.Field) {
		return "", false
	}
	return equal.Field, !strings.ContainsAny(equal.Pattern, "*?") && !text.HasWords(equal.Pattern)
}
