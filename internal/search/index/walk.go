package index

import (
	"context"
	"slices"

	"github.com/pdssite/pdssite/internal/search/shard"
)

// walk describes a pass over a field's values in order. Sorts and facets both
// work so, which spares the index a second copy of every value by record.
type walk struct {
	field      string
	descending bool
	// wanted is the records of interest, and expected how many of them the
	// caller means to see before it stops.
	wanted   set
	expected int
}

// part is the records of one entry.
type part struct {
	segment *segment
	runs    shard.Runs
}

// take removes the parts' records from a set, and returns them in order.
func take(from set, parts []part) (numbers []int) {
	for _, each := range parts {
		numbers = from.take(numbers, each.segment, each.runs)
	}
	slices.Sort(numbers)
	return numbers
}

// walk visits each distinct value, through all segments, until visit returns
// false. It may leave out values that no wanted record has.
func (ix *Index) walk(ctx context.Context, w walk, visit func(shard.Value, []part) bool) error {
	layers, err := ix.layers(ctx, w.field)
	var cursors []*cursor
	for i := 0; err == nil && i < len(layers); i++ {
		cursors, err = ix.appendCursors(ctx, cursors, w, layers[i])
	}
	for err == nil {
		var next *cursor
		for _, each := range cursors {
			if !each.done && (next == nil || each.value.Order != next.value.Order && (each.value.Order < next.value.Order) != w.descending) {
				next = each
			}
		}
		if next == nil {
			break
		}
		value := next.value
		var parts []part
		for _, each := range cursors {
			for err == nil && !each.done && each.value.Order == value.Order {
				parts = append(parts, part{each.segment, each.runs})
				err = each.advance(ctx, ix)
			}
		}
		if err == nil && !visit(value, parts) {
			break
		}
	}
	return err
}

func (ix *Index) appendCursors(ctx context.Context, cursors []*cursor, w walk, from layer) ([]*cursor, error) {
	lookups := ix.lookups(shard.Values, fieldSpan(from.name))
	if err := ix.locate(ctx, lookups); err != nil {
		return nil, err
	}
	wanted := w.wanted.count()
	for _, each := range lookups {
		// Summaries help only if some records are not wanted, and a short walk
		// through most of them is over before the summaries would have loaded.
		short := len(each.leaves)*w.expected <= 2*wanted && wanted > ix.records/2
		if !short && wanted < ix.records {
			if err := ix.passOverOthers(ctx, each, w.wanted); err != nil {
				return nil, err
			}
		}
		if w.descending {
			slices.Reverse(each.leaves)
		}
		c := &cursor{lookup: each, except: from.except, descending: w.descending, round: len(each.leaves)*w.expected/max(wanted, 1) + 2}
		if err := c.advance(ctx, ix); err != nil {
			return nil, err
		}
		cursors = append(cursors, c)
	}
	return cursors, nil
}

// cursor steps through the entries of one lookup, loading ever more leaves at a time.
type cursor struct {
	*lookup
	except     set
	descending bool
	round      int
	loaded     []shard.Block
	entries    shard.Block

	done  bool
	value shard.Value
	runs  shard.Runs
}

func (c *cursor) advance(ctx context.Context, ix *Index) (err error) {
	for len(c.entries) == 0 {
		if len(c.loaded) == 0 {
			count := min(c.round, roundSize, len(c.leaves))
			if c.loaded, err = ix.load(ctx, c.leaves[:count]); err != nil || count == 0 {
				c.done = true
				return err
			}
			c.leaves, c.round = c.leaves[count:], 4*count
		}
		c.entries, c.loaded = c.loaded[0].Within(c.span), c.loaded[1:]
	}
	entry := &c.entries[0]
	if last := len(c.entries) - 1; c.descending {
		entry, c.entries = &c.entries[last], c.entries[:last]
	} else {
		c.entries = c.entries[1:]
	}
	c.value, c.runs = entry.Value(), entry.Runs
	if c.except != nil {
		c.runs = without(c.runs, c.segment, c.except)
	}
	return nil
}
