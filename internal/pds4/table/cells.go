package table

import "github.com/pdssite/pdssite/internal/pds4/value"

// Cells are the values of one column of a block.
type Cells struct {
	Count int
	// The cell with an index lies in Data from Starts[index*Step] up to Gap bytes before the next of the Starts.
	Data      []byte
	Starts    []int32
	Step, Gap int

	// first is the record of the first cell, and every leads to that of the next.
	first, every int
}

// Column sets cells to those of a stored column. With every above 1, they are only those of the
// records whose index in the table is a multiple of it, unless the others may have stray quotes.
func (b *Block) Column(cells *Cells, column int, every int64) {
	cells.Count, cells.first, cells.every = b.Records, 0, 1
	if every > 1 && !b.hasQuotes && b.Records > 0 {
		cells.first, cells.every = int(min((every-b.first%every)%every, int64(b.Records))), int(min(every, int64(b.Records)))
		cells.Count = (b.Records - cells.first + cells.every - 1) / cells.every
	}
	l := b.layout
	cells.Data, cells.Starts, cells.Step = b.data, b.starts[cells.first*b.parts:], cells.every*b.parts
	switch stride := b.rows.stride; {
	case l.Kind != Delimited:
		start := min(int(l.Columns[column].Start), stride)
		cells.Data, cells.Gap = b.data[start:], max(stride-l.Columns[column].Field.Length, start)
	case cells.Count == 0:
	case column == l.Stored-1:
		cells.Starts, cells.Gap = cells.Starts[column:], len(b.Ending)
	default:
		cells.Starts, cells.Gap = cells.Starts[column:], 1
	}
}

// Record returns the place in the block of a cell's record.
func (c *Cells) Record(index int) int { return c.first + index*c.every }

// At returns a cell's bytes, with any padding and quotes.
func (c *Cells) At(index int) []byte {
	at := index * c.Step
	return c.Data[c.Starts[at] : int(c.Starts[at+1])-c.Gap]
}

// Floats converts cells of a fixed width that are binary numbers of a type, into room for all.
func (c *Cells) Floats(to []float64, of *value.Type) {
	if c.Count > 0 {
		of.SpacedFloats(to[:c.Count], c.Data[c.Starts[0]:], c.every*int(c.Starts[1]-c.Starts[0]))
	}
}
