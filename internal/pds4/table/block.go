package table

import (
	"bytes"
	"strings"
)

const (
	// blockSize keeps a block in the processor's cache while its columns are read in turn.
	blockSize = 32 << 10
	// fewRecords before an irregular one are not worth a block.
	fewRecords = 4
)

// Block is a run of regular records, to be read a column at a time. They are whole,
// end alike and hold no other line feed, unless a cell has a stray quote: see Unquote.
type Block struct {
	Records int
	Ending  string
	// Longest is no less than the length of any record of text, with its line end.
	Longest int

	rows   *Rows
	layout *Layout
	data   []byte
	splitter
	// parts is how many of the starts a record has: one for each field, or only one if its width is fixed.
	parts int
	// first is the row at which the block starts, and irregular the last at which one was cut, or else the table's first.
	first, irregular int64
	// reach is half of how far to look for records. It shrinks where irregular ones are frequent.
	reach     int
	hasQuotes bool
	// heedsQuotes is set once quotes may hide a delimiter. Splitting is much quicker without.
	heedsQuotes bool
}

// Reset turns to the table that some Rows are about to read, and keeps the block's memory.
func (b *Block) Reset(r *Rows) {
	*b = Block{rows: r, layout: r.layout, splitter: b.splitter, parts: 1, reach: blockSize}
	b.starts = append(b.starts[:0], 0)
	if r.layout.Kind == Delimited {
		b.parts = r.layout.Stored
	}
}

// Load takes the records that Rows.Next would give next, as far as they are at hand and
// regular, and reports whether there are any. A table's first is never among them. Their cells
// are valid until the next call of Load or Next, and the record at hand no longer is.
func (b *Block) Load() bool {
	r := b.rows
	isUnfit := r.utf16 || r.layout.isGuarded || b.parts == 0 || r.layout.Kind != Binary && !strings.HasSuffix(r.ending, "\n")
	if r.row == b.irregular || r.row >= r.layout.Records || r.err != nil || isUnfit {
		return false
	}
	b.Ending, b.first = r.ending, r.row
	b.reach = min(max(2*b.reach, 2*fewRecords*len(r.record)), max(blockSize, 2*len(r.record)))
	ahead := r.stream.Peek(2 * len(r.record))
	b.data = ahead[:min(len(ahead), b.reach)]
	left := int(min(r.layout.Records-r.row, int64(len(b.data))))
	if r.layout.Kind == Delimited {
		b.takeDelimited(left)
	} else {
		b.takeFixed(left)
	}
	if r.layout.Kind != Binary {
		b.cutAtOtherEnding()
		b.cutAtInnerLineFeed()
	}
	return b.Records >= fewRecords || b.Records > 0 && b.irregular < b.first
}

// Cut ends the block before an irregular record.
func (b *Block) Cut(record int) {
	if record < b.Records {
		b.Records, b.irregular, b.reach = record, b.first+int64(record), b.offset(record)
	}
}

// SkipTo moves the Rows forward to just before a record of the block, or to its end.
func (b *Block) SkipTo(record int) {
	b.rows.stream.Advance(b.offset(record) - b.offset(int(b.rows.row-b.first)))
	b.rows.row = b.first + int64(record)
}

func (b *Block) offset(record int) int { return int(b.starts[record*b.parts]) }

func (b *Block) takeFixed(most int) {
	b.Records = min(most, len(b.data)/b.rows.stride)
	for len(b.starts) <= b.Records {
		b.starts = append(b.starts, int32(len(b.starts)*b.rows.stride))
	}
}

func (b *Block) takeDelimited(most int) {
	lines := b.data[:bytes.LastIndexByte(b.data, '\n')+1]
	b.hasQuotes = bytes.IndexByte(lines, '"') >= 0
	b.split(lines, b.layout.Delimiter, b.hasQuotes && b.heedsQuotes)
	b.Records = min(most, (len(b.starts)-1)/b.parts)
}

func (b *Block) cutAtOtherEnding() {
	data, starts, parts, isCRLF := b.data, b.starts[:b.Records*b.parts+1], b.parts, b.Ending == "\r\n"
	start, longest, next := 0, 0, parts
	for ; next < len(starts); next += parts {
		end := int(starts[next])
		if data[end-1] != '\n' || (end-start > 1 && data[end-2] == '\r') != isCRLF {
			break
		}
		start, longest = end, max(longest, end-start)
	}
	b.Longest = longest
	if next < len(starts) {
		b.heedsQuotes = b.heedsQuotes || bytes.IndexByte(data[start:starts[next]], '"') >= 0
		b.Cut(next/parts - 1)
	}
}

func (b *Block) cutAtInnerLineFeed() {
	if bytes.Count(b.data[:b.offset(b.Records)], []byte{'\n'}) == b.Records {
		return
	}
	for record := 0; record < b.Records; record++ {
		if bytes.IndexByte(b.data[b.offset(record):b.offset(record+1)-1], '\n') >= 0 {
			b.Cut(record)
		}
	}
}

// Unquote turns a cell's text into what Rows.Raw and Rows.Quoting would return. It is not ok
// if a quote is not one of a pair around the field. Rows may then find other bounds for
// the record and its fields, so the caller must Cut the block there.
func (b *Block) Unquote(text []byte) (raw []byte, quoting Quoting, ok bool) {
	if !b.hasQuotes || bytes.IndexByte(text, '"') < 0 {
		return text, Bare, true
	}
	quoted := bytes.Trim(text, " ")
	raw, opens := bytes.CutPrefix(quoted, []byte{'"'})
	raw, closes := bytes.CutSuffix(raw, []byte{'"'})
	quoting = Quoted
	if len(quoted) < len(text) {
		quoting = Padded
	}
	return raw, quoting, opens && closes && bytes.IndexByte(raw, '"') < 0
}
