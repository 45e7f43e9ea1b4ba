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

// run is the records from start up to end.
type run struct {
	start, end int32
}

// posting is the records that have one value at one place in a field.
type posting struct {
	value string
	runs  []run
}

// slot holds the postings of a field's nth values.
type slot struct {
	byValue map[string]*posting
	last    *posting // most values repeat the previous record's, which saves hashing them
}

// A word takes a hundred times its bytes while it is analysed, so a part ends once
// its distinct values of at least longValue bytes add up to maxPartText.
const (
	longValue   = 200
	maxPartText = 128 << 10
)

// Batch is consecutive records on their way into parts.
type Batch struct {
	index *Indexer
	write shard.WriteFunc
	keep  func(nth int, part *Part)
	parts []*Part
	draft
}

// draft is the records of a part, turned inside out.
type draft struct {
	end              int32
	longText         int
	fields           map[string]*batchField
	rows, properties *shard.Writer
}

type batchField struct {
	FieldUse
	inRow bool
	slots []slot
}

// NewBatch returns a Batch that stores its rows and properties through write.
// keep, if set, sees each part before it is shelved. Several batches may be filled at once.
func (x *Indexer) NewBatch(write shard.WriteFunc, keep func(nth int, part *Part)) *Batch {
	b := &Batch{index: x, write: write, keep: keep}
	b.begin()
	return b
}

func (b *Batch) begin() {
	options := b.index.options
	b.draft = draft{
		fields: map[string]*batchField{},
		rows:   shard.NewWriter(b.write, options.scaled(rowsSize)), properties: shard.NewWriter(b.write, options.scaled(propertiesSize)),
	}
}

// Add appends a record, which must then stay unchanged.
func (b *Batch) Add(record field.Record) error {
	if b.longText > b.index.options.scaled(maxPartText) {
		if _, err := b.Finish(); err != nil {
			return err
		}
		b.begin()
	}
	row := make(field.Record, 0, 32)
	for _, each := range record {
		f := b.fields[each.Name]
		if f == nil {
			f = &batchField{FieldUse: FieldUse{Name: strings.Clone(each.Name)}, inRow: field.InRow(each.Name)}
			b.fields[f.Name] = f
		}
		if f.Records++; f.Unit != each.Unit {
			f.Unit = field.JoinUnits(f.Unit, strings.Clone(each.Unit))
		}
		f.Repeats = f.Repeats || len(each.Values) > 1
		if f.inRow {
			row = append(row, each)
		}
		if missing := len(each.Values) - len(f.slots); missing > 0 {
			f.slots = append(f.slots, make([]slot, missing)...)
		}
		for nth, value := range each.Values {
			b.post(&f.slots[nth], value)
		}
	}
	b.end++
	return errors.Join(b.rows.AddRecord(row), b.properties.AddRecord(record))
}

// Finish analyses and sorts the last part, and returns all.
func (b *Batch) Finish() ([]*Part, error) {
	text := analyse(b)
	part := &Part{
		Records: int(b.end), Words: text.totalLength, TitleWords: text.totalTitleLength, Leaves: map[shard.TreeID][]Leaf{},
		Entries: map[shard.TreeID][]byte{
			shard.Values: b.packValues(), shard.Words: packEntries(nil, text.wordEntries()),
			shard.Positions: packEntries(nil, text.positionEntries()), shard.Spellings: packEntries(nil, text.spellingEntries()),
		},
	}
	for _, f := range b.fields {
		part.Fields = append(part.Fields, f.FieldUse)
	}
	for tree, writer := range map[shard.TreeID]*shard.Writer{shard.Rows: b.rows, shard.Properties: b.properties} {
		leaves, err := writer.Flush()
		if err != nil {
			return nil, err
		}
		for _, leaf := range leaves {
			part.Leaves[tree] = append(part.Leaves[tree], Leaf{shard.RecordNumber(leaf.Key), leaf.Label})
		}
	}
	if b.keep != nil {
		b.keep(len(b.parts), part)
	}
	b.parts = append(b.parts, part)
	return b.parts, b.index.Shelve(part)
}

func (b *Batch) post(s *slot, value string) {
	if s.last == nil || s.last.value != value {
		if s.last = s.byValue[value]; s.last == nil {
			if s.byValue == nil {
				s.byValue = map[string]*posting{}
			}
			// A copy, or the value would keep its whole label in memory.
			s.last = &posting{value: strings.Clone(value)}
			if s.byValue[s.last.value] = s.last; len(value) >= longValue {
				b.longText += len(value)
			}
		}
	}
	if runs := s.last.runs; len(runs) > 0 && runs[len(runs)-1].end == b.end {
		runs[len(runs)-1].end++
	} else {
		s.last.runs = append(runs, run{b.end, b.end + 1})
	}
}

// each visits every posting, in no particular order.
func (b *Batch) each(visit func(name string, nth int, p *posting)) {
	for name, f := range b.fields {
		for nth, s := range f.slots {
			for _, p := range s.byValue {
				visit(name, nth, p)
			}
		}
	}
}

// keyed is runs on their way to becoming an entry.
type keyed struct {
	key, label string
	runs       []run
}

// packValues sorts field by field, which spares comparing the fields' long names.
func (b *Batch) packValues() (packed []byte) {
	var entries []shard.Entry
	var list []keyed
	for _, name := range slices.Sorted(maps.Keys(b.fields)) {
		list = list[:0]
		for _, s := range b.fields[name].slots {
			for _, p := range s.byValue {
				entry := shard.ValueEntry(name, p.value, field.KindOf(name, p.value))
				list = append(list, keyed{entry.Key, entry.Label, p.runs})
			}
		}
		entries = gather(entries[:0], list)
		b.fields[name].Distinct, packed = len(entries), packEntries(packed, entries)
	}
	return packed
}

// gather sorts by key, and appends an entry with the united runs of each. Of several spellings of a
// value, the label keeps the earliest record's.
func gather(entries []shard.Entry, list []keyed) []shard.Entry {
	slices.SortFunc(list, func(a, b keyed) int {
		if order := strings.Compare(a.key, b.key); order != 0 {
			return order
		}
		return cmp.Or(cmp.Compare(a.runs[0].start, b.runs[0].start), strings.Compare(a.label, b.label))
	})
	var builder shard.RunsBuilder
	var runs []run
	for len(list) > 0 {
		first := list[0]
		for runs = runs[:0]; len(list) > 0 && list[0].key == first.key; list = list[1:] {
			runs = append(runs, list[0].runs...)
		}
		entries = append(entries, shard.Entry{Key: first.key, Label: first.label, Runs: encodeRuns(&builder, runs)})
	}
	return entries
}

// encodeRuns returns the union of runs, which it reorders.
func encodeRuns(builder *shard.RunsBuilder, runs []run) shard.Runs {
	slices.SortFunc(runs, func(a, b run) int { return cmp.Compare(a.start, b.start) })
	for _, each := range runs {
		builder.Add(int(each.start), int(each.end))
	}
	return builder.Take()
}
