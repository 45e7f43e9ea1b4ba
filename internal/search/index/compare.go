package index

import (
	"context"
	"slices"
	"strconv"

	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/query"
	"github.com/pdssite/pdssite/internal/search/shard"
	"github.com/pdssite/pdssite/internal/search/text"
)

// equalFields returns the fields that an Equal looks at. A negated one leaves
// out the aliases, since some alias always differs.
func equalFields(n query.Equal) []string {
	if n.Negate {
		return []string{n.Field}
	}
	return field.Consulted(n.Field)
}

// equalSpans returns the keys that a pattern matches, in order, or false if
// only a look at each value can tell.
func equalSpans(name string, pattern text.Pattern, info shard.FieldInfo, asWritten bool) ([]shard.Span, bool) {
	literal, whole := pattern.Prefix()
	switch {
	case pattern.IsPrefix() && literal == "":
		return []shard.Span{fieldSpan(name)}, true
	case pattern.IsPrefix() && !mayBeTyped(literal):
		return []shard.Span{shard.Prefix(shard.KindPrefix(name, field.Text) + literal)}, true
	case !whole:
		return nil, false
	}
	return literalSpans(name, literal, info, asWritten), true
}

// candidateSpans returns the keys whose values a pattern must be tried on.
func candidateSpans(name string, pattern text.Pattern) []shard.Span {
	prefix, _ := pattern.Prefix()
	texts := shard.KindPrefix(name, field.Text)
	spans := []shard.Span{shard.Prefix(texts + prefix)}
	if mayBeTyped(prefix) {
		spans = append(spans, shard.Span{From: shard.FieldPrefix(name), To: texts})
	}
	return spans
}

// mayBeTyped reports whether a number, time or version could start so.
func mayBeTyped(prefix string) bool {
	return prefix == "" || prefix[0] >= '+' && prefix[0] <= '9'
}

func matchesByWords(n query.Equal, name string, pattern text.Pattern) bool {
	return !n.Negate && field.MatchesWords(name) && !pattern.IsInfix()
}

func (ix *Index) planEqual(n query.Equal) []*lookup {
	pattern, ok := text.ParsePattern(n.Pattern)
	if !ok {
		return nil
	}
	var lookups []*lookup
	for _, name := range equalFields(n) {
		if literal, whole := pattern.Prefix(); whole {
			if dependsOnType(name, literal, n.Quoted) {
				lookups = append(lookups, ix.lookups(shard.Fields, shard.Exact(name))...)
			}
			lookups = append(lookups, ix.planSpans(dateSpans(rangeOf(name, literal))...)...)
		}
		if spans, exact := equalSpans(name, pattern, shard.FieldInfo{}, false); exact && n.Negate {
			lookups = append(lookups, ix.planSpans(outside(fieldSpan(name), spans)...)...)
		} else if exact {
			lookups = append(lookups, ix.planSpans(spans...)...)
		} else {
			lookups = append(lookups, ix.candidates(n, name, pattern)...)
		}
		if matchesByWords(n, name, pattern) {
			lookups = append(lookups, ix.planPhrase(text.Words(n.Pattern), name)...)
		}
	}
	return lookups
}

func (ix *Index) candidates(n query.Equal, name string, pattern text.Pattern) (lookups []*lookup) {
	if n.Negate {
		return ix.lookups(shard.Values, fieldSpan(name))
	}
	for _, span := range candidateSpans(name, pattern) {
		lookups = append(lookups, ix.lookups(shard.Values, span)...)
	}
	return lookups
}

func (ix *Index) matchEqual(ctx context.Context, n query.Equal) (set, error) {
	pattern, ok := text.ParsePattern(n.Pattern)
	if !ok {
		return nil, &query.Error{
			Message:  `a stretch of a pattern that has "?" is longer than ` + strconv.Itoa(text.MaxInexact) + " characters",
			Fix:      `shorten it, or write \? for a question mark`,
			Position: n.Position,
		}
	}
	found := ix.emptySet()
	for _, name := range equalFields(n) {
		whole, err := ix.matchWhole(ctx, n, name, pattern)
		if err != nil {
			return nil, err
		}
		found.unite(whole)
		if matchesByWords(n, name, pattern) {
			within, err := ix.matchPhrase(ctx, text.Words(n.Pattern), name)
			if err != nil {
				return nil, err
			}
			found.unite(within)
		}
	}
	// A value that matched cannot have been of the wrong type.
	if literal, whole := pattern.Prefix(); whole && (n.Negate || found.count() == 0) {
		return found, ix.checkType(ctx, n, literal)
	}
	return found, nil
}

func (ix *Index) matchWhole(ctx context.Context, n query.Equal, name string, pattern text.Pattern) (set, error) {
	var info shard.FieldInfo
	literal, whole := pattern.Prefix()
	if whole && dependsOnType(name, literal, n.Quoted) {
		var err error
		if info, err = ix.describe(ctx, name); err != nil {
			return nil, err
		}
	}
	if spans, exact := equalSpans(name, pattern, info, isSpelling(n, info)); exact {
		if n.Negate {
			spans = outside(fieldSpan(name), spans)
		} else if whole {
			spans = append(spans, dateSpans(rangeOf(name, literal))...)
		}
		return ix.inSpans(ctx, name, spans...)
	}
	found := ix.emptySet()
	if name == field.HarvestTime {
		for number := range ix.records {
			if pattern.Match(text.Fold(harvestTime(number).String())) != n.Negate {
				found.addRange(number, number+1)
			}
		}
		return found, nil
	}
	return found, ix.scan(ctx, ix.candidates(n, name, pattern), func(l *lookup, entry *shard.Entry) {
		value := entry.Value()
		if value.Kind == field.Text && value.Order != "" {
			value.Written = value.Order[1:] // folded already
		}
		if pattern.Match(text.Fold(value.Written)) != n.Negate {
			found.add(l.segment, entry.Runs)
		}
	})
}

// checkType refuses a value that no value of the field could ever equal.
func (ix *Index) checkType(ctx context.Context, n query.Equal, literal string) error {
	if field.IsAlwaysText(n.Field) {
		return nil
	}
	info, err := ix.describe(ctx, n.Field)
	fits := func(kind field.Kind) bool {
		_, ok := kind.Key(literal)
		return ok && info.Kinds[kind].Count > 0
	}
	if _, _, isTruth := field.Truth(literal); isTruth && mayBeBoolean(info) || info.Declared == field.TextType {
		return err
	}
	if err != nil || info.Records == 0 || slices.ContainsFunc(field.Kinds[:], fits) {
		return err
	}
	return wrongType(info, n.Pattern, n.Position)
}

func (ix *Index) planRange(r query.Range) []*lookup {
	var spans []shard.Span
	for _, kind := range field.Kinds {
		if span, ok := rangeSpan(r, kind); ok && (kind != field.Text || len(spans) == 0) {
			spans = append(spans, span)
		}
	}
	return append(ix.planSpans(append(spans, dateSpans(r)...)...), ix.lookups(shard.Fields, shard.Exact(r.Field))...)
}

// matchRange compares with the field's times, numbers or versions if the bounds
// read as such, so that "N/A" is not greater than 5, and otherwise as text.
func (ix *Index) matchRange(ctx context.Context, r query.Range) (set, error) {
	if r.Low.Value == "" && r.High.Value == "" {
		return ix.inSpans(ctx, r.Field, fieldSpan(r.Field))
	}
	info, err := ix.describe(ctx, r.Field)
	if err != nil {
		return nil, err
	}
	if info.Declared == field.TextType {
		return ix.matchTextRange(ctx, r)
	}
	var spans []shard.Span
	for _, kind := range field.Kinds {
		span, ok := rangeSpan(r, kind)
		if ok && info.Kinds[kind].Count > 0 && (kind != field.Text || len(spans) == 0 && info.Kind() == field.Text) {
			spans = append(spans, span)
		}
	}
	if len(spans) == 0 && info.Records > 0 {
		culprit := r.Low.Value
		if _, ok := info.Kind().Key(culprit); ok || culprit == "" {
			culprit = r.High.Value
		}
		return nil, wrongType(info, culprit, r.Position)
	}
	return ix.inSpans(ctx, r.Field, append(spans, dateSpans(r)...)...)
}

func wrongType(info shard.FieldInfo, value string, position int) error {
	kind := info.Kind()
	name, _ := field.CutWritten(info.Name)
	fix := "give a " + kind.String() + " such as " + info.Kinds[kind].Min
	if info.Unit != "" {
		fix += " (in " + info.Unit + ", without the unit)"
	}
	return &query.Error{
		Message:  strconv.Quote(value) + " is not a " + kind.String() + ", as the values of " + name + " are",
		Fix:      fix,
		Position: position,
	}
}
