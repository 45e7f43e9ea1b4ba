package indexer

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/shard"
)

// writeValues writes the values tree, and the two trees that describe it.
func (x *Indexer) writeValues() error {
	values, summaries, fields := x.newWriter(), x.newWriter(), x.newWriter()
	addValue, addSummary := x.keepingVariedApart(values), x.keepingVariedApart(summaries)
	values.OnLeaf = func(hash string, leaf shard.Block) error {
		if leaf[0].Value().Field != leaf[len(leaf)-1].Value().Field {
			return nil
		}
		return addSummary(shard.Entry{Key: leaf[0].Key, Label: hash, Runs: union(leaf)})
	}
	err := x.merge(shard.Values, func(entry shard.Entry) error {
		x.describe(entry)
		return addValue(entry)
	})
	if err != nil {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(x.fields)) {
		if err := fields.Add(x.fields[name].Entry()); err != nil {
			return err
		}
	}
	// The last leaf of values may add a summary, so values ends first.
	return errors.Join(x.finishTree(shard.Values, values), x.finishTree(shard.Summaries, summaries), x.finishTree(shard.Fields, fields))
}

// keepingVariedApart adds entries so that no block mixes a field of many values
// with another. Nearly every query reads a few fields that have one or two, and
// their blocks then stay small.
func (x *Indexer) keepingVariedApart(writer *shard.Writer) func(shard.Entry) error {
	previous := ""
	return func(entry shard.Entry) error {
		if name, _, _ := strings.Cut(entry.Key, "\t"); name != previous {
			if x.varied[name] || x.varied[previous] {
				if err := writer.Cut(); err != nil {
					return err
				}
			}
			previous = name
		}
		return writer.Add(entry)
	}
}

// describe adds a value to its field's description. Values come in order.
func (x *Indexer) describe(entry shard.Entry) {
	value := entry.Value()
	info := x.fields[value.Field]
	if info.Kinds == nil {
		info.Kinds = map[field.Kind]shard.Extent{}
	}
	extent := info.Kinds[value.Kind]
	extent.Count += entry.Runs.Count()
	if value.Kind != field.Text {
		extent.Min, extent.Max = cmp.Or(extent.Min, value.Written), value.Written
	}
	info.Kinds[value.Kind] = extent
	info.Fractions = info.Fractions || value.Kind == field.Number && strings.ContainsAny(value.Written, ".eE")
}

func union(leaf shard.Block) shard.Runs {
	var runs []run
	for _, entry := range leaf {
		for start, end := range entry.Runs.All() {
			runs = append(runs, run{int32(start), int32(end)})
		}
	}
	return encodeRuns(new(shard.RunsBuilder), runs)
}
