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

// standIn returns the field whose values a record has in place of a field.Topics or field.Written that it lacks.
func standIn(name string) (other string, found bool) {
	if other, found = field.CutTopics(name); found {
		return other, true
	}
	return field.CutWritten(name)
}

// layers returns the field itself, and any that stands in for it.
func (ix *Index) layers(ctx context.Context, name string) ([]layer, error) {
	other, found := standIn(name)
	if !found {
		return []layer{{name: name}}, nil
	}
	having, err := ix.inSpans(ctx, name, fieldSpan(name))
	if err != nil || having.count() == 0 {
		return []layer{{name: other}}, err
	}
	return []layer{{name: name}, {other, having}}, nil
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
