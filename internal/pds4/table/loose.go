package table

import "bytes"

// The children in which the translation of a PDS3 table asks for what its labels, which no tool checked, make necessary.
const (
	// Loose, in a table, lets reals have Fortran's D for E, and lines have further blanks at their ends.
	Loose = "loose"
	// GapBefore and GapAfter, in a field, count the bytes beside a number that must not continue it.
	GapBefore = "gap_before"
	GapAfter  = "gap_after"
)

// padding returns how many bytes of blanks lie between the record at hand and its line's end, that included, or 0.
func (r *Rows) padding() int {
	const most = 256
	ahead := r.stream.Peek(r.stride + most)
	if len(ahead) <= r.stride || ahead[r.stride-1] == '\n' {
		return 0
	}
	rest := ahead[r.stride:min(len(ahead), r.stride+most)]
	if end := bytes.IndexByte(rest, '\n'); end >= 0 && len(bytes.Trim(rest[:end], " \r")) == 0 {
		return end + 1
	}
	return 0
}

// cutField returns a field whose bytes are only a part of the number that the record has there, or nil.
func (r *Rows) cutField() *Field {
	for _, column := range r.layout.Columns[:r.layout.Stored] {
		field, start := column.Field, int(column.Start)
		end := start + field.Length
		if end > len(r.record) {
			continue
		}
		if field.gapBefore > 0 && continuesLeft(r.record, start, field.gapBefore) ||
			field.gapAfter > 0 && continuesRight(r.record, end, field.gapAfter) {
			return field
		}
	}
	return nil
}

func byteAt(record []byte, at int) byte {
	if at < 0 || at >= len(record) {
		return ' '
	}
	return record[at]
}

func isDigit(c byte) bool { return c-'0' < 10 }

// continuesLeft takes a lone period or hyphen between digits for a separator, as in a clock's count or a date.
func continuesLeft(record []byte, start, gap int) bool {
	if first := record[start]; !isDigit(first) && first != '.' {
		return false
	}
	before, further := byteAt(record, start-1), byteAt(record, start-2)
	return isDigit(before) || before == '-' && (further == ' ' || further == ',') || before == '.' && (gap > 1 || !isDigit(further))
}

func continuesRight(record []byte, end, gap int) bool {
	if last := record[end-1]; !isDigit(last) && last != '.' && last != '-' {
		return false
	}
	after, further := byteAt(record, end), byteAt(record, end+1)
	isExponent := (after|0x20 == 'e' || after|0x20 == 'd') && (isDigit(further) || further == '+' || further == '-')
	return isDigit(after) || gap > 1 && (after == '.' && isDigit(further) || isExponent)
}
