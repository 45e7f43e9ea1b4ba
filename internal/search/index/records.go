package index

import (
	"cmp"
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

// Properties returns all the fields of each hit.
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
	lookups := make([]*lookup, len(hits))
	position := make(map[*lookup]int, len(hits))
	for i, hit := range hits {
		from := ix.segmentOf(hit.Number)
		key := shard.RecordKey(hit.Number - from.base)
		lookups[i] = &lookup{segment: from, tree: tree, span: shard.Exact(key)}
		position[lookups[i]] = i
	}
	// In record order, each block is loaded once.
	slices.SortFunc(lookups, func(a, b *lookup) int { return cmp.Compare(hits[position[a]].Number, hits[position[b]].Number) })
	if err := ix.locate(ctx, lookups); err != nil {
		return nil, err
	}
	for _, each := range lookups {
		// Keys do not repeat here, so a key that starts a leaf is not in the one before.
		each.leaves = each.leaves[max(len(each.leaves)-1, 0):]
	}
	records := make([]field.Record, len(hits))
	err := ix.scanLocated(ctx, lookups, func(l *lookup, entry *shard.Entry) { records[position[l]] = entry.Record })
	if err != nil {
		return nil, err
	}
	if i := slices.IndexFunc(records, func(r field.Record) bool { return len(r) == 0 }); i >= 0 {
		return nil, &DamagedError{shard.SitePath, errors.New("it does not lead to record " + strconv.Itoa(hits[i].Number))}
	}
	return records, nil
}
