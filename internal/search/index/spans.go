package index

import (
	"context"
	"slices"

	"github.com/pdssite/pdssite/internal/pds4/pdstime"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/query"
	"github.com/pdssite/pdssite/internal/search/shard"
)

func fieldSpan(name string) shard.Span {
	return shard.Prefix(shard.FieldPrefix(name))
}

// valueSpan returns the keys of the values of one kind that equal value.
func valueSpan(name string, kind field.Kind, value string) (shard.Span, bool) {
	prefix := shard.KindPrefix(name, kind)
	if kind == field.Time {
		instant, ok := pdstime.Parse(value)
		return shard.Span{From: prefix + instant.Key(), To: prefix + instant.EndKey()}, ok
	}
	key, ok := kind.Key(value)
	return shard.Exact(prefix + key), ok
}

// rangeSpan returns the keys of the values of one kind that are in the range.
func rangeSpan(r query.Range, kind field.Kind) (shard.Span, bool) {
	span := shard.Prefix(shard.KindPrefix(r.Field, kind))
	if r.Low.Value != "" {
		low, ok := valueSpan(r.Field, kind, r.Low.Value)
		span.From = low.From
		if r.Low.Exclusive {
			span.From = low.To
		}
		if !ok {
			return shard.Span{}, false
		}
	}
	if r.High.Value != "" {
		high, ok := valueSpan(r.Field, kind, r.High.Value)
		span.To = high.To
		if r.High.Exclusive {
			span.To = high.From
		}
		return span, ok
	}
	return span, true
}

// outside returns the parts of whole that lie between the ordered spans.
func outside(whole shard.Span, spans []shard.Span) []shard.Span {
	var gaps []shard.Span
	for _, span := range spans {
		gaps = append(gaps, shard.Span{From: whole.From, To: span.From})
		whole.From = span.To
	}
	return append(gaps, whole)
}

func (ix *Index) planSpans(spans ...shard.Span) []*lookup {
	var lookups []*lookup
	for _, span := range spans {
		for _, each := range ix.lookups(shard.Values, span) {
			each.endsOnly = true
			lookups = append(lookups, each)
			if span != shard.Exact(span.From) {
				lookups = append(lookups, &lookup{segment: each.segment, tree: shard.Summaries, span: span, summarises: each})
			}
		}
	}
	return lookups
}

// inSpans returns the records that have a value of the field in any of the spans.
func (ix *Index) inSpans(ctx context.Context, name string, spans ...shard.Span) (set, error) {
	found := ix.emptySet()
	for _, span := range spans {
		if name == field.HarvestTime {
			found.addRange(ix.harvestedBefore(span.From), ix.harvestedBefore(span.To))
			continue
		}
		lookups := ix.lookups(shard.Values, span)
		err := ix.locate(ctx, lookups)
		for _, each := range lookups {
			if err == nil && each.summariesHelp() {
				// The leaves between the two ends lie wholly within the span.
				err = ix.passOver(ctx, each, each.leaves[1:len(each.leaves)-1], func(runs shard.Runs) bool {
					found.add(each.segment, runs)
					return true
				})
			}
		}
		if err == nil {
			err = ix.scanLocated(ctx, lookups, found.addEntry)
		}
		if err != nil {
			return nil, err
		}
	}
	return found, nil
}

// passOver shows suffices the summary of each of the candidate leaves that has
// one, and removes the leaf from the lookup if that returns true.
func (ix *Index) passOver(ctx context.Context, values *lookup, candidates []ref, suffices func(shard.Runs) bool) error {
	const candidate, passed = 1, 2
	state := make(map[string]int, len(candidates))
	for _, leaf := range candidates {
		state[leaf.hash] = candidate
	}
	summaries := &lookup{segment: values.segment, tree: shard.Summaries, span: values.span}
	err := ix.scan(ctx, []*lookup{summaries}, func(_ *lookup, entry *shard.Entry) {
		if state[entry.Label] == candidate && suffices(entry.Runs) {
			state[entry.Label] = passed
		}
	})
	values.leaves = slices.DeleteFunc(values.leaves, func(leaf ref) bool { return state[leaf.hash] == passed })
	return err
}

// passOverOthers removes the leaves that have no value of any wanted record,
// where there are so many that reading their summaries is the smaller cost.
func (ix *Index) passOverOthers(ctx context.Context, values *lookup, wanted set) error {
	const fewLeaves = 4
	if len(values.leaves) <= fewLeaves || !values.summariesHelp() {
		return nil
	}
	return ix.passOver(ctx, values, values.leaves, func(runs shard.Runs) bool {
		return wanted.countAmong(values.segment, runs) == 0
	})
}
