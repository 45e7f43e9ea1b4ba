package indexer

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/shard"
)

// A batch is spilled at about this many bytes. Analysing it takes several times more.
const (
	maxBatchWeight = 24 << 20
	postingWeight  = 120
	runWeight      = 16
	recordWeight   = 200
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

// batch is consecutive records, turned inside out.
type batch struct {
	first, end int32
	fields     map[string][]slot
	weight     int
}

func newBatch(first int) *batch {
	return &batch{first: int32(first), end: int32(first), fields: map[string][]slot{}}
}

func (b *batch) add(record field.Record) {
	for _, each := range record {
		slots := b.fields[each.Name]
		if missing := len(each.Values) - len(slots); missing > 0 {
			slots = append(slots, make([]slot, missing)...)
			b.fields[each.Name] = slots
		}
		for nth, value := range each.Values {
			b.post(&slots[nth], value)
		}
	}
	b.end++
	b.weight += recordWeight
}

func (b *batch) post(s *slot, value string) {
	if s.last == nil || s.last.value != value {
		if s.last = s.byValue[value]; s.last == nil {
			if s.byValue == nil {
				s.byValue = map[string]*posting{}
			}
			// A copy, or the value would keep its whole label in memory.
			s.last = &posting{value: strings.Clone(value)}
			s.byValue[s.last.value] = s.last
			b.weight += postingWeight + len(value)
		}
	}
	if runs := s.last.runs; len(runs) > 0 && runs[len(runs)-1].end == b.end {
		runs[len(runs)-1].end++
	} else {
		s.last.runs = append(runs, run{b.end, b.end + 1})
		b.weight += runWeight
	}
}

// each visits every posting, in no particular order.
func (b *batch) each(visit func(name string, nth int, p *posting)) {
	for name, slots := range b.fields {
		for nth, s := range slots {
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

func (b *batch) valueEntries() []shard.Entry {
	var list []keyed
	b.each(func(name string, _ int, p *posting) {
		entry := shard.ValueEntry(name, p.value, field.KindOf(name, p.value))
		list = append(list, keyed{entry.Key, entry.Label, p.runs})
	})
	return gather(list)
}

// gather sorts by key and unites the runs of each. Of several spellings of a
// value, the label keeps the earliest record's.
func gather(list []keyed) []shard.Entry {
	slices.SortFunc(list, func(a, b keyed) int {
		if order := strings.Compare(a.key, b.key); order != 0 {
			return order
		}
		return cmp.Or(cmp.Compare(a.runs[0].start, b.runs[0].start), strings.Compare(a.label, b.label))
	})
	var entries []shard.Entry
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
