package protocol

import (
	"context"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/search/dialect"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/search/lucene"
	"github.com/pdssite/pdssite/internal/search/query"
	"github.com/pdssite/pdssite/internal/search/text"
)

// similarValues returns the commonest values of a field that hold some text, and
// then those of which it, or one of whose words it, may be a misspelling.
func similarValues(ctx context.Context, ix *index.Index, name, typed string, limit int) ([]index.Count, error) {
	const candidates, shortest = 2000, 3
	typed = text.Fold(typed)
	if len(typed) < shortest || strings.ContainsAny(typed, "*?[{<>") {
		return nil, nil
	}
	known, err := ix.Complete(ctx, name, "", candidates)
	most := min(1+len(typed)/6, 2)
	isNear := func(word string) bool { return text.Distance(typed, word, most) <= most }
	var holding, near []index.Count
	for _, each := range known {
		if folded := text.Fold(each.Value); strings.Contains(folded, typed) {
			holding = append(holding, each)
		} else if isNear(folded) || slices.ContainsFunc(strings.Fields(folded), isNear) {
			near = append(near, each)
		}
	}
	similar := slices.Concat(holding, near)
	return similar[:min(len(similar), limit)], err
}

// correctValues puts a similar value into each field:value that matches nothing.
func correctValues(ctx context.Context, call *dialect.Call, typed string) (string, error) {
	const mostClauses = 16
	var after string
	for i := 0; i < mostClauses && typed != ""; i++ {
		before, clause := cutLastClause(typed)
		if clause == "" { // a space, a bracket or a sign
			typed, after = typed[:len(typed)-1], typed[len(typed)-1:]+after
			continue
		}
		clause, err := correctValue(ctx, call, clause)
		if err != nil {
			return "", err
		}
		typed, after = before, clause+after
	}
	return typed + after, nil
}

func correctValue(ctx context.Context, call *dialect.Call, clause string) (string, error) {
	written, value, found := lucene.CutField(clause)
	if !found {
		return clause, nil
	}
	name, err := call.Field(ctx, written, common)
	node, fault := lucene.Parse(clause, lucene.Options{Vocabulary: luceneVocabulary(ctx, call)})
	if err != nil || fault != nil {
		return clause, nil //nolint:nilerr // the search itself says what is wrong
	}
	matches, err := call.Index.Match(ctx, query.And{node})
	if err != nil || matches.Count() > 0 {
		return clause, ctx.Err()
	}
	similar, err := similarValues(ctx, call.Index, name, strings.Trim(value, `"`), 1)
	if len(similar) == 0 {
		return clause, err
	}
	return clause[:len(clause)-len(value)] + lucene.Quote(similar[0].Value), err
}
