package publish

import (
	"testing"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/record"
	"github.com/pdssite/pdssite/internal/search/field"
)

// UseBatchesOfOne keeps a product from being made again merely because its
// neighbour changed, which would hide a gap in its key.
func UseBatchesOfOne(t *testing.T) {
	usual := batchBytes
	batchBytes = 2
	t.Cleanup(func() { batchBytes = usual })
}

// PanicAtRecordOf makes the label of a product with this name expose a defect.
func PanicAtRecordOf(t *testing.T, name string) {
	makeRecord = func(product *archive.Name, detail *archive.Detail, given *record.Given, lineage record.Lineage, urls record.URLs) field.Record {
		if product.ID.Name() == name && detail.Label != nil {
			panic("a defect")
		}
		return record.Make(product, detail, given, lineage, urls)
	}
	t.Cleanup(func() { makeRecord = record.Make })
}
