package table

import (
	"bytes"
	"strconv"

	"github.com/pdssite/pdssite/internal/pds4/object"
	"github.com/pdssite/pdssite/internal/pds4/value"
)

// Surplus reads on after the last record that the label counts, and returns how many
// more lie before the file's next object or its end. Padding and other text are none.
func (r *Rows) Surplus() (int64, error) {
	count, end := int64(0), r.layout.nextOffset()
	if r.layout.Kind == Binary {
		return r.binarySurplus(end), r.stream.Err()
	}
	width := r.layout.RecordLength - len(r.layout.LineEnd)
	for r.stream.Position() < end && r.lineEnd(0) > 0 {
		var isRecord bool
		if r.layout.Kind == Delimited {
			isRecord = r.readLine() && r.IsWhole()
		} else {
			length := r.lineEnd(0)
			r.record = r.stream.Peek(length)[:length]
			r.stream.Advance(length)
			isRecord = length-len(endingOf(r.record)) == width
		}
		if isRecord && r.stream.Position() <= end && len(value.Trim(r.record)) > 0 {
			count++
		}
	}
	return count, r.stream.Err()
}

// binarySurplus counts up to the last record that is not padding. Before another object,
// only a gap that records fill exactly is taken for them, and not for an undescribed header.
func (r *Rows) binarySurplus(end int64) (count int64) {
	length := int64(r.stride)
	if end < object.MaxNumber && (end-r.stream.Position())%length != 0 {
		return 0
	}
	for read := int64(1); r.stream.Position()+length <= end && len(r.stream.Peek(r.stride)) >= r.stride; read++ {
		if len(bytes.Trim(r.stream.Peek(r.stride)[:r.stride], "\x00 \r\n")) > 0 {
			count = read
		}
		r.stream.Advance(r.stride)
	}
	return count
}

// nextOffset returns where the next object of the table's file starts, or object.MaxNumber.
func (l *Layout) nextOffset() int64 {
	next := int64(object.MaxNumber)
	if l.Node.Parent == nil {
		return next
	}
	for _, other := range l.Node.Parent.Children {
		offset, err := strconv.ParseInt(other.Get("offset"), 10, 64)
		if err == nil && offset > l.Offset {
			next = min(next, offset)
		}
	}
	return next
}
