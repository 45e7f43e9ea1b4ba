package indexer

import (
	"errors"
	"strings"

	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/shard"
)

// run is the records from start up to end, which have one of a draft's values.
type run struct {
	value, start, end int32
	declared          field.Type
}

// A word takes many times its bytes while it is analysed, so a part ends once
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
	end      int32
	longText int
	families []Family
	// values has each distinct value once, whatever fields have it, and numbers their places.
	values  []string
	numbers map[string]int32
	fields  map[string]*batchField
	// recent is the last record's fields, which the next most likely has too.
	recent           []*batchField
	rows, properties *shard.Writer
	// rowSpace serves records in turn, since the writer compares each row with the one before.
	rowSpace [2]field.Record
}

type batchField struct {
	FieldUse
	inRow bool
	// slots has the runs of the field's first values, of its second, and so on.
	slots [][]run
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
		fields: map[string]*batchField{}, numbers: make(map[string]int32, options.scaled(4096)),
		rows: shard.NewWriter(b.write, options.scaled(rowsSize)), properties: shard.NewWriter(b.write, options.scaled(propertiesSize)),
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
	if missing := len(record) - len(b.recent); missing > 0 {
		b.recent = append(b.recent, make([]*batchField, missing)...)
	}
	row := b.rowSpace[b.end%2][:0]
	for i := range record {
		each := &record[i]
		if each.Name == field.Declarations { // stored, and never searched
			continue
		}
		if b.recent[i] == nil || b.recent[i].Name != each.Name {
			b.recent[i] = b.fieldNamed(each.Name)
		}
		f := b.recent[i]
		f.Records++
		if f.Unit != each.Unit {
			f.Unit = field.JoinUnits(f.Unit, strings.Clone(each.Unit))
		}
		f.Repeats, f.Bare, f.Declared = f.Repeats || len(each.Values) > 1, f.Bare || each.Bare, f.Declared.Join(each.Type)
		if f.inRow {
			row = append(row, *each)
		}
		if missing := len(each.Values) - len(f.slots); missing > 0 {
			f.slots = append(f.slots, make([][]run, missing)...)
		}
		for nth, value := range each.Values {
			b.post(&f.slots[nth], each.Type.Canonical(value), each.Type)
		}
	}
	b.rowSpace[b.end%2] = row
	b.families = joinFamily(b.families, familyOf(record.First(field.LID)))
	b.end++
	return errors.Join(b.rows.AddRecord(row), b.properties.AddRecord(record))
}

func (d *draft) fieldNamed(name string) *batchField {
	f := d.fields[name]
	if f == nil {
		f = &batchField{FieldUse: FieldUse{Name: strings.Clone(name)}, inRow: field.InRow(name)}
		d.fields[f.Name] = f
	}
	return f
}

// post gives a value to the record at hand.
func (d *draft) post(slot *[]run, value string, declared field.Type) {
	// Most values repeat the previous record's, which saves hashing them.
	if runs := *slot; len(runs) > 0 {
		if last := &runs[len(runs)-1]; last.end == d.end && last.declared == declared && d.values[last.value] == value {
			last.end++
			return
		}
	}
	number, known := d.numbers[value]
	if !known {
		// A copy, or the value would keep its whole label in memory.
		value, number = strings.Clone(value), int32(len(d.values))
		d.values, d.numbers[value] = append(d.values, value), number
		if len(value) >= longValue {
			d.longText += len(value)
		}
	}
	*slot = append(*slot, run{number, d.end, d.end + 1, declared})
}

// Finish analyses and sorts the last part, and returns all.
func (b *Batch) Finish() ([]*Part, error) {
	part := b.invert()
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
