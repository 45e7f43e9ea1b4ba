package table

import (
	"bytes"
	"errors"

	"github.com/pdssite/pdssite/internal/pds4/charset"
	"github.com/pdssite/pdssite/internal/pds4/object"
	"github.com/pdssite/pdssite/internal/pds4/value"
)

// ErrShort and ErrLong are wrapped by the errors for a file that ends within its
// table, and for a line of more than MaxRecordLength.
var (
	ErrShort = errors.New("the file ends")
	ErrLong  = errors.New("a line has more than 32 MiB")
)

const byteOrderMark = "\xef\xbb\xbf"

// Rows reads the records of a table. It reads text with a byte order mark, or
// with other line ends than the label's, as if it were clean.
type Rows struct {
	// Tolerant lets a record through that has the wrong length or number of
	// fields, for a caller that asks IsWhole before it asks for values.
	Tolerant bool
	// BOM says that the file starts with a byte order mark.
	BOM bool

	layout  *Layout
	stream  *object.Stream
	next    int64 // the first row wanted, from 0
	row     int64
	begun   bool
	utf16   bool // so no record is whole
	stride  int  // the real length of a fixed-width record
	newline byte // the last byte of a line
	record  []byte
	ending  string
	cells   []cell
	count   int
	err     error
}

// Rows starts to read at a row, counted from 0. The stream may be anywhere up
// to the table's Offset, or for a fixed-width table up to that row's RowOffset.
func (l *Layout) Rows(stream *object.Stream, first int64) *Rows {
	rows := &Rows{}
	rows.Reset(l, stream, first)
	return rows
}

// Reset is Layout.Rows into a Rows whose memory is used again.
func (r *Rows) Reset(l *Layout, stream *object.Stream, first int64) {
	*r = Rows{layout: l, stream: stream, next: min(max(first, 0), l.Records), stride: l.RecordLength, newline: '\n', cells: r.cells[:0]}
}

func (r *Rows) begin() {
	l, s := r.layout, r.stream
	r.begun = true
	if l.Kind == Binary || l.Kind == Character && s.Position() > l.Offset {
		r.row, r.err = r.next, s.SkipTo(l.RowOffset(r.next))
		return
	}
	if r.err = s.SkipTo(l.Offset); r.err != nil {
		return
	}
	r.utf16 = l.Offset == 0 && charset.LooksLikeUTF16(s.Peek(4))
	r.BOM = l.Offset == 0 && bytes.HasPrefix(s.Peek(3), []byte(byteOrderMark))
	if r.BOM {
		// A fixed-width record may count the mark as part of its first field.
		if head := s.Peek(r.stride); l.Kind == Delimited || len(head) < r.stride || head[r.stride-1] != '\n' {
			s.Advance(len(byteOrderMark))
		}
	}
	if l.Kind == Character {
		r.measure(s.Peek(r.stride + 1))
		r.row, r.err = r.next, s.SkipTo(s.Position()+r.next*int64(r.stride))
		return
	}
	const sample = 32 << 10
	head := s.Peek(sample)
	head = head[:min(len(head), sample)]
	if at := bytes.IndexByte(head, '\r'); at >= 0 && at < sample-1 && bytes.IndexByte(head, '\n') < 0 {
		r.newline = '\r'
	}
	for r.row < r.next && r.readLine() {
		r.row++
	}
}

// measure follows a file whose line ends were converted after it was labelled.
func (r *Rows) measure(head []byte) {
	switch at := bytes.IndexByte(head[:min(len(head), r.stride+1)], '\n'); {
	case at < 1:
	case r.layout.LineEnd == "\r\n" && at == r.stride-2 && head[at-1] != '\r':
		r.stride--
	case r.layout.LineEnd == "\n" && at == r.stride && head[at-1] == '\r':
		r.stride++
	}
}

// Next moves to the next record. After it returns false, see Err.
func (r *Rows) Next() bool {
	if !r.begun {
		r.begin()
	}
	if r.err != nil || r.row >= r.layout.Records {
		return false
	}
	if r.layout.Kind == Delimited && !r.readLine() || r.layout.Kind != Delimited && !r.readFixed() {
		return false
	}
	r.row++
	if r.Tolerant || r.IsWhole() && !r.IsHeader() {
		return true
	}
	fault := " does not end after the record_length of " + itoa(int64(r.layout.RecordLength)) + " bytes"
	if r.layout.Kind == Delimited {
		fault = " has " + itoa(int64(r.count)) + " fields, but the label describes " + itoa(int64(r.layout.Stored))
	}
	if cause, _ := r.Habit(); cause != "" {
		fault = " " + cause
	}
	r.err = errors.New("record " + itoa(r.row) + fault)
	return false
}

func (r *Rows) readFixed() bool {
	padding := 0
	if r.layout.isLoose && r.layout.Kind == Character {
		padding = r.padding()
	}
	ahead := r.stream.Peek(r.stride)
	if len(ahead) < r.stride {
		// A last line may lack its end.
		if r.layout.Kind == Binary || r.row+1 < r.layout.Records || len(ahead) < max(r.stride-len(r.layout.LineEnd), 1) || r.stream.Err() != nil {
			return r.stop(ErrShort)
		}
	}
	r.record = ahead[:min(len(ahead), r.stride+padding)]
	r.stream.Advance(len(r.record))
	if r.layout.Kind == Character {
		r.ending = endingOf(r.record)
	}
	return true
}

func endingOf(line []byte) string {
	switch n := len(line); {
	case n > 1 && line[n-1] == '\n' && line[n-2] == '\r':
		return "\r\n"
	case n > 0 && line[n-1] == '\n':
		return "\n"
	case n > 0 && line[n-1] == '\r':
		return "\r"
	}
	return ""
}

type stopped struct {
	cause error
	where string
}

func (s stopped) Error() string { return s.cause.Error() + s.where }
func (s stopped) Unwrap() error { return s.cause }

func (r *Rows) stop(cause error) bool {
	where := " at record " + itoa(r.row+1) + " of " + itoa(r.layout.Records)
	switch {
	case !errors.Is(cause, ErrShort):
	case r.row > 0 && r.row == r.next && r.layout.Kind != Delimited:
		// The records that were skipped may be missing too.
		where = " before the end of record " + itoa(r.row+1) + " of " + itoa(r.layout.Records)
	default:
		where = " after " + itoa(r.row) + " of " + itoa(r.layout.Records) + " records"
	}
	if r.err = r.stream.Err(); r.err == nil {
		r.err = stopped{cause, where}
	}
	return false
}

// Err returns what ended the reading early, or nil.
func (r *Rows) Err() error { return r.err }

// Number returns that of the record at hand, from 1.
func (r *Rows) Number() int64 { return r.row }

// Record returns the bytes of the record at hand, with its line end.
func (r *Rows) Record() []byte { return r.record }

// Ending returns the record's real line end: "\r\n", "\n", "\r" or "".
func (r *Rows) Ending() string { return r.ending }

// Count returns how many fields a delimited record has.
func (r *Rows) Count() int { return r.count }

// IsWhole reports whether the record's fields lie where the label says.
func (r *Rows) IsWhole() bool {
	if r.utf16 || r.layout.isGuarded && r.cutField() != nil {
		return false
	}
	switch r.layout.Kind {
	case Delimited:
		return r.count == r.layout.Stored
	case Character:
		if r.ending == "" || r.ending == "\r" {
			return bytes.IndexByte(r.record, '\n') < 0 && (len(r.record) < r.stride || r.ending == "\r" && r.layout.LineEnd == "\n")
		}
		return len(r.record) >= r.stride || r.row == 1
	default:
		return true
	}
}

// Raw returns a column's bytes, padded but without quotes, until the next call
// of Next. For a bit field they are those of its packed field.
func (r *Rows) Raw(column int) []byte {
	if r.layout.Kind == Delimited {
		return r.cell(column)
	}
	c := &r.layout.Columns[column]
	end := min(int(c.Start)+c.Field.Length, len(r.record))
	return r.record[min(int(c.Start), end):end]
}

// Value returns a column's value, scaled unless it is a special constant.
func (r *Rows) Value(column int) value.Value {
	field := r.layout.Columns[column].Field
	if field.Sampling != nil {
		return field.Sampling.At(r.row - 1)
	}
	return field.InterpretDecimal(field.Stored(r.Raw(column)))
}

// Plain is value.Codec.Plain for a column.
func (r *Rows) Plain(column int) (word uint64, ok bool) {
	field := r.layout.Columns[column].Field
	if field.Sampling != nil || field.Bits > 0 {
		return 0, false
	}
	return field.Plain(r.Raw(column))
}

// PlainText is value.Codec.PlainText for a column.
func (r *Rows) PlainText(column int) (text []byte, ok bool) {
	field := r.layout.Columns[column].Field
	if field.Kind != value.Text {
		return nil, false
	}
	return field.PlainText(r.Raw(column))
}
