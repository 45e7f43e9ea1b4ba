package index

import (
	"context"
	"slices"

	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/query"
	"github.com/pdssite/pdssite/internal/search/shard"
	"github.com/pdssite/pdssite/internal/search/text"
)

// A field may have values that were indexed by their spelling, because their labels'
// schemas were missing. What any other label's dictionary declares holds for those too.

// declared describes an attribute. Other fields have no dictionary, and cost no fetch.
func (ix *Index) declared(ctx context.Context, name string) (shard.FieldInfo, error) {
	if !field.IsAttribute(name) {
		return shard.FieldInfo{}, nil
	}
	return ix.describe(ctx, name)
}

// dependsOnType reports whether what equals a literal depends on the field's type. Digits in a
// name are keyed as a number only if it is declared one, and then only quotes could ask for their spelling.
func dependsOnType(name, literal string, quoted bool) bool {
	_, _, isTruth := field.Truth(literal)
	mayBeNumber := literal != "" && mayBeTyped(literal) && (quoted || !field.IsAlwaysText(name))
	return (isTruth || mayBeNumber) && field.IsAttribute(name)
}

// mayBeBoolean also holds for a field of no declared type that has no number but 0 and 1.
func mayBeBoolean(info shard.FieldInfo) bool {
	if info.Declared != field.Undeclared && info.Declared != field.Disputed {
		return info.Declared == field.BooleanType
	}
	numbers := info.Kinds[field.Number]
	_, _, lowFits := field.Truth(numbers.Min)
	_, _, highFits := field.Truth(numbers.Max)
	return info.Records > 0 && (numbers.Count == 0 || lowFits && highFits && !info.Fractions)
}

// isSpelling reports whether a value that looks like a number must match as text, so that 1.10 is not 1.1.
func isSpelling(n query.Equal, info shard.FieldInfo) bool {
	isUntyped := info.Declared == field.Undeclared || info.Declared == field.Disputed
	return info.Declared == field.TextType || n.Quoted && isUntyped && info.Records > 0 && info.Unit == "" && !field.NamesVersion(n.Field)
}

// literalSpans returns the keys of the values that equal a folded literal, in order.
func literalSpans(name, literal string, info shard.FieldInfo, asWritten bool) (spans []shard.Span) {
	if word, digit, ok := field.Truth(literal); ok && mayBeBoolean(info) {
		return slices.Concat(literalSpans(name, digit, shard.FieldInfo{}, false), literalSpans(name, word, shard.FieldInfo{}, false))
	}
	for _, kind := range field.Kinds {
		span, ok := valueSpan(name, kind, literal)
		if asWritten && (kind == field.Number || kind == field.Version) {
			span = shard.Exact(span.From + "\t" + literal)
		}
		if ok {
			spans = append(spans, span)
		}
	}
	return spans
}

// matchTextRange compares every value of a field as text, whatever it was taken for.
func (ix *Index) matchTextRange(ctx context.Context, r query.Range) (set, error) {
	texts, _ := rangeSpan(r, field.Text)
	found, err := ix.inSpans(ctx, r.Field, texts)
	if err != nil {
		return nil, err
	}
	prefix := shard.KindPrefix(r.Field, field.Text)
	others := ix.lookups(shard.Values, shard.Span{From: shard.FieldPrefix(r.Field), To: prefix})
	return found, ix.scan(ctx, others, func(l *lookup, entry *shard.Entry) {
		if key := prefix + text.Fold(entry.Value().Written); key >= texts.From && key < texts.To {
			found.add(l.segment, entry.Runs)
		}
	})
}
