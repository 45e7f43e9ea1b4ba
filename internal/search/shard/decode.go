package shard

import (
	"errors"
	"slices"

	"github.com/pdssite/pdssite/internal/jsontext"
	"github.com/pdssite/pdssite/internal/search/field"
)

// Sizes in memory, for a cache to weigh blocks by and to refuse a small file
// that would expand without end.
const (
	entryWeight = 80
	fieldWeight = 56
	valueWeight = 16
	maxWeight   = 512 << 20
)

var errMalformed = errors.New("its entries do not follow the shard format")

// Decode reads a shard of a segment, and gives its runs as record numbers. It
// also returns about how many bytes the block takes in memory.
func Decode(data []byte, of *Segment) (block Block, weight int, err error) {
	reader := jsontext.NewReader(string(data))
	d := decoder{reader: reader, records: of.Records, stretches: of.Stretches, weight: len(data)}
	reader.Object(d.column)
	if err := errors.Join(reader.End(), d.err); err != nil {
		return nil, 0, err
	}
	return d.block, d.weight, nil
}

type decoder struct {
	reader    *jsontext.Reader
	records   int
	stretches Stretches
	runs      RunsBuilder
	block     Block
	shared    []int
	names     []fieldName
	current   field.Record
	// values is room for the next fields' values, which are too many to allocate singly.
	values []string
	// visit, if set, gets the records in place of the block.
	visit  func(field.Record)
	weight int
	err    error
}

func (d *decoder) column(name string) {
	switch slices.Index(columnNames[:], name) {
	case sharedColumn:
		d.reader.Array(func() { d.shared = append(d.shared, d.reader.Int()) })
		d.block = make(Block, len(d.shared))
	case keysColumn:
		d.each(d.key)
	case runsColumn:
		d.each(func(i int) {
			runs, sound := d.stretches.records(Runs(d.reader.String()), d.records, &d.runs)
			if d.require(sound) {
				d.block[i].Runs = runs
				d.weight += len(runs)
			}
		})
	case labelsColumn:
		d.each(func(i int) { d.block[i].Label = d.reader.String() })
	case countsColumn:
		d.each(func(i int) { d.block[i].Count = d.reader.Int() })
	case namesColumn:
		d.reader.Array(func() { d.names = append(d.names, fieldName{text: d.reader.String()}) })
	case recordsColumn:
		d.each(d.record)
	default:
		d.reader.Skip()
	}
}

// each reads a column, which must have one element for every entry.
func (d *decoder) each(read func(i int)) {
	i := 0
	d.reader.Array(func() {
		if d.require(i < len(d.block) && d.weight < maxWeight) {
			read(i)
		} else {
			d.reader.Skip()
		}
		i++
	})
	d.require(i == len(d.block))
}

func (d *decoder) key(i int) {
	before, rest := "", d.reader.String()
	if i > 0 {
		before = d.block[i-1].Key
	}
	if d.require(d.shared[i] >= 0 && d.shared[i] <= len(before)) {
		d.block[i].Key = before[:d.shared[i]] + rest
		d.require(d.block[i].Key >= before)
		d.weight += entryWeight + len(d.block[i].Key)
	}
}

func (d *decoder) require(sound bool) bool {
	if !sound {
		d.err = errMalformed
	}
	return d.err == nil
}
