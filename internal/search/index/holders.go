package index

import (
	"context"
	"slices"

	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/shard"
)

// withHolders adds to some records the bundles and collections that hold any of them.
func (ix *Index) withHolders(ctx context.Context, found set) (set, error) {
	count := found.count()
	if count == 0 {
		return found, nil
	}
	var spans []shard.Span
	err := ix.walk(ctx, walk{field: field.Ancestors, wanted: found, expected: count}, func(value shard.Value, parts []part) bool {
		if slices.ContainsFunc(parts, func(p part) bool { return found.countAmong(p.segment, p.runs) > 0 }) {
			span, _ := valueSpan(field.LIDVID, field.Text, value.Written)
			spans = append(spans, span)
		}
		return true
	})
	if err == nil {
		err = ix.warm(ctx, ix.planSpans(spans...))
	}
	if err != nil {
		return nil, err
	}
	holders, err := ix.inSpans(ctx, field.LIDVID, spans...)
	if err != nil {
		return nil, err
	}
	return found.unite(holders), nil
}
