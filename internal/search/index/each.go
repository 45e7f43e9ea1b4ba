package index

import (
	"context"

	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/shard"
)

// EachRecord visits every record with all its properties, in order, a few hundred
// at a time. Values are parts of their shards: clone those that are kept.
func (ix *Index) EachRecord(ctx context.Context, visit func(field.Record) error) error {
	const atOnce = 500
	for first := 0; first < ix.Len(); first += atOnce {
		hits := make([]Hit, min(atOnce, ix.Len()-first))
		for i := range hits {
			hits[i].Number = first + i
		}
		records, err := ix.Properties(ctx, hits)
		for i := 0; err == nil && i < len(records); i++ {
			err = visit(records[i])
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// Stream visits the stored records of hits, which are in record order, in the tree
// of rows or of properties. It is for reading much of a local site once: it takes
// one shard at a time and caches none. visit may keep a record's values, but not the record.
func (ix *Index) Stream(ctx context.Context, tree shard.TreeID, hits []Hit, visit func(field.Record) error) error {
	for len(hits) > 0 {
		at := ix.recordLookup(tree, hits[0])
		if err := ix.locate(ctx, []*lookup{at}); err != nil {
			return err
		} else if len(at.leaves) == 0 {
			return noRecord(hits[0])
		}
		leaf := at.leaves[len(at.leaves)-1]
		files, err := ix.store.Fetch(ctx, []string{leaf.path()})
		if err != nil {
			return err
		} else if shard.Hash(files[0]) != leaf.hash {
			return &DamagedError{leaf.path(), errMisnamed}
		}
		number, wanted := at.segment.base+shard.RecordNumber(at.lastKey), len(hits)
		damage := shard.EachRecord(files[0], func(record field.Record) {
			if err == nil && len(hits) > 0 && hits[0].Number == number {
				err, hits = visit(record), hits[1:]
			}
			number++
		})
		switch {
		case err != nil:
			return err
		case damage != nil:
			return &DamagedError{leaf.path(), damage}
		case len(hits) == wanted:
			return noRecord(hits[0])
		}
	}
	return nil
}
