package index

import (
	"context"

	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/shard"
)

// layer is a stored field that gives some records their values in a sort or facet.
type layer struct {
	name string
	// except has the records that take theirs from another layer, and may be nil.
	except set
}

// layers returns the field itself, but for a field.Written: a record lacks that
// where the label wrote the fixed unit, and the fixed field then stands in.
func (ix *Index) layers(ctx context.Context, name string) ([]layer, error) {
	fixed, isWritten := field.CutWritten(name)
	if !isWritten {
		return []layer{{name: name}}, nil
	}
	converted, err := ix.inSpans(ctx, name, fieldSpan(name))
	if err != nil || converted.count() == 0 {
		return []layer{{name: fixed}}, err
	}
	return []layer{{name: name}, {fixed, converted}}, nil
}

// without returns the runs of the records that are not in a set.
func without(runs shard.Runs, from *segment, except set) shard.Runs {
	var kept shard.RunsBuilder
	for start, end := range runs.All() {
		for number := start; number < end; number++ {
			if word, bit := (from.base+number)/64, (from.base+number)%64; except[word]>>bit&1 == 0 {
				kept.Add(number, number+1)
			}
		}
	}
	return kept.Take()
}
