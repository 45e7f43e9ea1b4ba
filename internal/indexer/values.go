package indexer

import (
	"errors"
	"maps"
	"slices"
	"strings"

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
	described := describer{fields: x.fields}
	err := x.merge(shard.Values, func(entry shard.Entry, records int) error {
		described.add(entry, records)
		return addValue(entry)
	})
	if err != nil {
		return err
	}
	described.flush()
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

func union(leaf shard.Block) shard.Runs {
	runs := make([]uint64, 0, 2*len(leaf)) // start and end in one number, which sorts fastest
	for _, entry := range leaf {
		for start, end := range entry.Runs.All() {
			runs = append(runs, uint64(start)<<32|uint64(end))
		}
	}
	slices.Sort(runs)
	var builder shard.RunsBuilder
	for _, each := range runs {
		builder.Add(int(each>>32), int(uint32(each)))
	}
	return builder.Take()
}
