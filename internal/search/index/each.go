package index

import (
	"context"

	"github.com/pdssite/pdssite/internal/search/field"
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
