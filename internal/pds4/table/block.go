package table

import "bytes"

// blockSize keeps a block in the processor's cache while its columns are read in turn.
const blockSize = 16 << 10

// Block is a run of regular records, to be read a column at a time. They are
// whole, end alike, hold no other line feed, and have quotes only around fields.
type Block struct {
	Records int
	Ending  string
	// Longest is the greatest length of a record, with its line end.
	Longest int

	rows   *Rows
	layout *Layout
	data   []byte
	// starts has the offset of each delimited field, and of what follows the last.
	starts []int32
	// irregularUntil is the offset in the file before which no records are sought.
	irregularUntil int64
}

// Reset turns to the table that some Rows are about to read, and keeps the block's memory.
func (b *Block) Reset(r *Rows) { *b = Block{rows: r, layout: r.layout, starts: b.starts} }

// Load takes the records that Rows.Next would give next, as far as they are at hand, and
// reports whether there are any. A table's first is never among them. They are valid until
// the next call of Load or Next, and the record at hand no longer is.
func (b *Block) Load() bool {
	r := b.rows
	mayBeCut := r.utf16 || r.layout.isGuarded
	if r.row == 0 || r.row >= r.layout.Records || r.err != nil || mayBeCut || r.stream.Position() < b.irregularUntil {
		return false
	}
	b.Records, b.Ending, b.Longest = 0, r.ending, 0
	ahead := r.stream.Peek(2 * len(r.record))
	ahead = ahead[:min(len(ahead), max(blockSize, 2*len(r.record)))]
	left := int(min(r.layout.Records-r.row, int64(len(ahead))))
	isRegular := true
	switch {
	case r.layout.Kind == Binary:
		b.Records, b.Longest = min(left, len(ahead)/r.stride), r.stride
		b.data = ahead[:b.Records*r.stride]
	case r.ending != "\n" && r.ending != "\r\n":
	case r.layout.Kind == Character:
		isRegular = b.takeFixed(ahead, min(left, len(ahead)/r.stride), r.stride)
	default:
		isRegular = b.takeDelimited(ahead, left)
	}
	if !isRegular {
		// Without a pause, each irregular record would cost the search of a whole block.
		b.irregularUntil = r.stream.Position() + int64(len(ahead))
	}
	return isRegular && b.Records > 0
}

// Skip moves the Rows past the records that have just been loaded.
func (b *Block) Skip() {
	b.rows.row += int64(b.Records)
	b.rows.stream.Advance(len(b.data))
}

func (b *Block) takeFixed(ahead []byte, records, stride int) bool {
	b.data, b.Records, b.Longest = ahead[:records*stride], records, stride
	for start := 0; start < len(b.data); start += stride {
		if !b.endsAlike(b.data[start : start+stride]) {
			return false
		}
	}
	return bytes.Count(b.data, []byte{'\n'}) == records
}

func (b *Block) endsAlike(record []byte) bool {
	n := len(record)
	return record[n-1] == '\n' && (n > 1 && record[n-2] == '\r') == (len(b.Ending) == 2)
}

func (b *Block) takeDelimited(ahead []byte, most int) bool {
	ahead = ahead[:bytes.LastIndexByte(ahead, '\n')+1]
	hasQuotes, fields := bytes.IndexByte(ahead, '"') >= 0, b.layout.Stored
	b.starts = appendStarts(b.starts[:0], ahead, b.layout.Delimiter, hasQuotes)
	b.Records = min(bytes.Count(ahead, []byte{'\n'}), most)
	if b.Records*fields == 0 || len(b.starts) <= b.Records*fields {
		return false
	}
	b.starts = b.starts[:b.Records*fields+1]
	for first := 0; first < b.Records*fields; first += fields {
		record := ahead[b.starts[first]:b.starts[first+fields]]
		if !b.endsAlike(record) {
			return false
		}
		b.Longest = max(b.Longest, len(record))
	}
	b.data = ahead[:b.starts[b.Records*fields]]
	return bytes.Count(b.data, []byte{'\n'}) == b.Records && (!hasQuotes || b.hasPlainQuotes())
}

// hasPlainQuotes reports whether every quote is one of a pair around a field.
func (b *Block) hasPlainQuotes() bool {
	unpaired := bytes.Count(b.data, []byte{'"'})
	for i, start := range b.starts[:len(b.starts)-1] {
		if first := b.data[start]; first != '"' && first != ' ' {
			continue
		}
		text := b.data[start : b.starts[i+1]-1]
		if b.data[b.starts[i+1]-1] == '\n' {
			text = text[:len(text)+1-len(b.Ending)]
		}
		if isQuoted(bytes.Trim(text, " ")) {
			unpaired -= 2
		}
	}
	return unpaired == 0
}

func isQuoted(text []byte) bool { return len(text) > 1 && text[0] == '"' && text[len(text)-1] == '"' }

// Unquote turns a cell's text into what Rows.Raw and Rows.Quoting would return.
func (b *Block) Unquote(text []byte) ([]byte, Quoting) {
	switch quoted := bytes.Trim(text, " "); {
	case b.layout.Kind != Delimited || !isQuoted(quoted):
		return text, Bare
	case len(quoted) < len(text):
		return quoted[1 : len(quoted)-1], Padded
	default:
		return quoted[1 : len(quoted)-1], Quoted
	}
}

// Cells are the values of one column of a block.
type Cells struct {
	Count int

	data   []byte
	starts []int32 // nil where records have a fixed width
	// step leads from one cell to the next, in starts or else in data.
	step int
	// length is that of a fixed-width field, or of what ends a delimited one.
	length int
}

// Column returns the cells of a stored column. With every above 1, they are only
// those of the records whose index in the table is a multiple of it.
func (b *Block) Column(column int, every int64) Cells {
	l, every := b.layout, max(every, 1)
	first := int(min((every-b.rows.row%every)%every, int64(b.Records)))
	if first == b.Records {
		return Cells{}
	}
	step := int(min(every, int64(b.Records)))
	cells := Cells{Count: (b.Records - first + step - 1) / step}
	if l.Kind != Delimited {
		start := min(int(l.Columns[column].Start), b.Longest)
		cells.data, cells.step = b.data[first*b.Longest+start:], step*b.Longest
		cells.length = min(l.Columns[column].Field.Length, b.Longest-start)
		return cells
	}
	cells.data, cells.starts, cells.step, cells.length = b.data, b.starts[first*l.Stored+column:], step*l.Stored, 1
	if column == l.Stored-1 {
		cells.length = len(b.Ending)
	}
	return cells
}

// At returns a cell's bytes, with any padding and quotes.
func (c *Cells) At(index int) []byte {
	at := index * c.step
	if c.starts == nil {
		return c.data[at : at+c.length]
	}
	return c.data[c.starts[at] : int(c.starts[at+1])-c.length]
}
