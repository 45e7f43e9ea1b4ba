package index

import (
	"context"
	"sort"

	"github.com/pdssite/pdssite/internal/pds4/lidvid"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/query"
	"github.com/pdssite/pdssite/internal/search/shard"
)

// after returns the records that sort after the place that the values give.
func (ix *Index) after(ctx context.Context, orders []Order, values []string) (set, error) {
	if len(values) != len(orders) {
		return nil, &query.Error{Message: "the place to continue from does not fit the sort", Fix: "give one value for each sort field"}
	}
	later, tied := ix.emptySet(), ix.fullSet()
	for i, order := range orders {
		before, through, err := ix.upTo(ctx, order, values[i])
		if err != nil {
			return nil, err
		}
		later.unite(tied.clone().subtract(through))
		tied.intersect(through).subtract(before)
	}
	return later, nil
}

// upTo returns the records that sort before a value, and those before or at it.
func (ix *Index) upTo(ctx context.Context, order Order, value string) (before, through set, err error) {
	switch order.Field {
	case field.Score:
		return nil, nil, &query.Error{Message: "a sort by score cannot continue from a value", Fix: "page by position instead"}
	case field.LIDVID:
		return ix.upToLIDVID(ctx, order.Descending, lidvid.Split(value))
	}
	layers, err := ix.layers(ctx, order.Field)
	if err != nil {
		return nil, nil, err
	}
	before, through = ix.emptySet(), ix.emptySet()
	for _, each := range layers {
		earlier, upToValue, err := ix.upToValue(ctx, Order{each.name, order.Descending}, value)
		if err != nil {
			return nil, nil, err
		}
		if each.except != nil {
			earlier.subtract(each.except)
			upToValue.subtract(each.except)
		}
		before.unite(earlier)
		through.unite(upToValue)
	}
	return before, through, nil
}

func (ix *Index) upToValue(ctx context.Context, order Order, value string) (before, through set, err error) {
	whole := fieldSpan(order.Field)
	if value == "" || value == "null" {
		before, err = ix.inSpans(ctx, order.Field, whole)
		return before, ix.fullSet(), err
	}
	if err := ix.checkType(ctx, query.Equal{Field: order.Field, Pattern: value}, value); err != nil {
		return nil, nil, err
	}
	name, _ := field.CutWritten(order.Field)
	info, err := ix.declared(ctx, name)
	if err != nil {
		return nil, nil, err
	}
	kind := info.Declared.KindOf(order.Field, value)
	key, _ := kind.Key(info.Declared.Canonical(value))
	at := shard.Exact(shard.KindPrefix(order.Field, kind) + key)
	earlier := shard.Span{From: whole.From, To: at.From}
	if order.Descending {
		earlier = shard.Span{From: at.To, To: whole.To}
	}
	if before, err = ix.inSpans(ctx, order.Field, earlier); err != nil {
		return nil, nil, err
	}
	if through, err = ix.inSpans(ctx, order.Field, at); err != nil {
		return nil, nil, err
	}
	return before, through.unite(before), nil
}

// upToLIDVID searches the rows, since LIDVID order is not that of plain text.
func (ix *Index) upToLIDVID(ctx context.Context, descending bool, id lidvid.ID) (before, through set, err error) {
	firstAtLeast := func(order int) int {
		return sort.Search(ix.records, func(number int) bool {
			rows, failed := ix.Rows(ctx, []Hit{{Number: number}})
			if failed != nil {
				err = failed
				return true
			}
			return lidvid.Compare(lidvid.Split(rows[0].First(field.LIDVID)), id) >= order
		})
	}
	first, end := firstAtLeast(0), firstAtLeast(1)
	before, through = ix.emptySet(), ix.emptySet()
	if descending {
		before.addRange(end, ix.records)
		through.addRange(first, ix.records)
	} else {
		before.addRange(0, first)
		through.addRange(0, end)
	}
	return before, through, err
}
