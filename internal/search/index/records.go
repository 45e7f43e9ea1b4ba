package index

import (
	"context"
	"errors"
	"slices"
	"strconv"

	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/shard"
)

// Rows returns the fields that lists of results show (see field.InRow), for each hit.
func (ix *Index) Rows(ctx context.Context, hits []Hit) ([]field.Record, error) {
	return ix.read(ctx, shard.Rows, hits)
}

// Properties returns all the stored fields of each hit. See field.Record.Shown.
func (ix *Index) Properties(ctx context.Context, hits []Hit) ([]field.Record, error) {
	records, err := ix.read(ctx, shard.Properties, hits)
	for i, record := range records {
		at, _ := record.Find(field.HarvestTime)
		harvested := field.Field{Name: field.HarvestTime, Values: []string{harvestTime(hits[i].Number).String()}}
		records[i] = slices.Concat(record[:at], field.Record{harvested}, record[at:])
	}
	return records, err
}

func (ix *Index) read(ctx context.Context, tree shard.TreeID, hits []Hit) ([]field.Record, error) {
	// In record order, each block is loaded once.
	order := make([]int, len(hits))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return hits[a].Number - hits[b].Number })
	lookups := make([]*lookup, len(hits))
	for i, at := range order {
		lookups[i] = ix.recordLookup(tree, hits[at])
	}
	if err := ix.locate(ctx, lookups); err != nil {
		return nil, err
	}
	refs := make([]ref, len(hits))
	for i, each := range lookups {
		if len(each.leaves) == 0 {
			return nil, noRecord(hits[order[i]])
		}
		refs[i] = each.leaves[len(each.leaves)-1]
	}
	records := make([]field.Record, len(hits))
	for done := 0; done < len(refs); {
		blocks, err := ix.load(ctx, refs[done:][:roundLength(refs[done:])])
		if err != nil {
			return nil, err
		}
		for _, block := range blocks {
			hit, from := hits[order[done]], lookups[done]
			at := hit.Number - from.segment.base - shard.RecordNumber(from.lastKey)
			if at < 0 || at >= len(block) {
				return nil, noRecord(hit)
			}
			records[order[done]] = block[at].Record
			done++
		}
	}
	ix.noteSources(ctx, records)
	return records, nil
}

func (ix *Index) recordLookup(tree shard.TreeID, hit Hit) *lookup {
	from := ix.segmentOf(hit.Number)
	return &lookup{segment: from, tree: tree, span: shard.Exact(shard.RecordKey(hit.Number - from.base))}
}

func noRecord(hit Hit) error {
	return &DamagedError{shard.SitePath, errors.New("it does not lead to record " + strconv.Itoa(hit.Number))}
}
