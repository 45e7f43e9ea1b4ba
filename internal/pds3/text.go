package pds3

import (
	"bytes"
	"io"
	"regexp"
	"strconv"

	"github.com/pdssite/pdssite/internal/pds3/odl"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/table"
)

// Labels of text tables were often written by hand, and are a few bytes out. This file follows
// the data where the label contradicts itself or its file's size, and tells of it. Reading then
// checks that each row ends where it should, and that no column cuts a number.

// head returns the first rows of the table, or nil.
func (r *record) head() []byte {
	if r.sample != nil || r.NoData {
		return r.sample
	}
	file, err := r.Open(r.path)
	if err != nil {
		return nil
	}
	defer file.Close()
	if _, err := io.CopyN(io.Discard, file, r.offset); err == nil {
		r.sample, _ = io.ReadAll(io.LimitReader(file, 64<<10)) // reading the table will meet the same failure
	}
	return r.sample
}

// measure returns the length of a row with its prefix and suffix.
func (r *record) measure(rows, length, width int64) int64 {
	fixed := r.recordBytes()
	_, size, _ := r.Find(r.path, "")
	rest := size - r.offset
	if length == width && (fixed == 0 || fixed == length) && (size == 0 || rest%length == 0 && rest/length == rows) {
		return length
	}
	switch line := int64(bytes.IndexByte(r.head(), '\n') + 1); {
	case line == length || line > 1 && line == length-1 && r.sample[line-2] != '\r': // readers follow converted line ends
	case line > 0 && (line == fixed && fixed > length || length == width && rest%line == 0 && rest/line == rows):
		r.fault(Misfit, r.block.Keyword("ROW_BYTES").Line, "correct ROW_BYTES, which counts the line end",
			"ROW_BYTES is %d, but the rows of %s have %d bytes, and are read so", width, r.path, line)
		return line
	case length > width && r.sample != nil && (line == 0 || line > length+2): // its rows lie within binary records
		r.form = "Binary"
	}
	return length
}

var fortranFormat = regexp.MustCompile(`^([IFED])(\d{1,3})\b`)

// formatOf returns the letter and width of a number's FORMAT, or zeros.
func formatOf(column *odl.Statement) (letter byte, width int64) {
	if match := fortranFormat.FindStringSubmatch(symbol(column.Get("FORMAT"))); match != nil {
		width, _ = strconv.ParseInt(match[2], 10, 64)
		return match[1][0], width
	}
	return 0, 0
}

// resize returns the bounds of a number. They are not the label's where it runs into the next column or the line's
// end, where its FORMAT is wider than its BYTES and the rows bear that out, or where they would cut it.
func (r *record) resize(column *odl.Statement, place span, size int64) (start, end int64) {
	_, width := formatOf(column)
	start, end = place.at, place.at+size
	switch room := place.next - start; {
	case room > 0 && size > room && end < place.nextEnd:
		end = place.next
	case !place.isTop || end > place.next || place.next > r.length:
	case width > size && width <= room && r.holdsDigits(end, start+width):
		end = start + width
	case start-place.previous > 1 || place.next-end > 1:
		start, end = r.reach(place, start, end, r.textTypeOf(column) == "ASCII_Real")
	}
	if end-start != size {
		r.fault(Misfit, column.Line, "correct its START_BYTE and BYTES",
			"%s is given bytes %d to %d, but its values lie in %d to %d, and are read so",
			nameOf(column), place.at+1, place.at+size, start+1, end)
	}
	return start, end
}

// reach widens a number to all the digits that it has in the first rows, where a blank still parts it from its
// neighbours. A whole number that fills its column may be meant as a part of a longer one, as a date's year is.
func (r *record) reach(place span, start, end int64, isReal bool) (from, to int64) {
	const numeric = "0123456789.+-Ee"
	from, to = start, end
	for rows := r.head(); int64(len(rows)) >= r.length; rows = rows[r.length:] {
		before, after := rows[min(place.previous, start):start], rows[end:place.next]
		if rest := bytes.TrimRight(before, numeric); isReal && rows[start] > ' ' && bytes.HasSuffix(rest, []byte(" ")) {
			from = min(from, start-int64(len(before)-len(rest)))
		}
		if rest := bytes.TrimLeft(after, numeric); (isReal || rows[start] == ' ') && rows[end-1] > ' ' && len(rest) > 0 && rest[0] <= ' ' {
			to = max(to, end+int64(len(after)-len(rest)))
		}
	}
	return from, to
}

// holdsDigits reports whether some bytes of the first rows hold parts of numbers, and nothing else.
func (r *record) holdsDigits(from, to int64) (some bool) {
	for rows := r.head(); int64(len(rows)) >= r.length; rows = rows[r.length:] {
		if len(bytes.Trim(rows[from:to], " 0123456789.+-EeDd")) > 0 {
			return false
		}
		some = some || bytes.ContainsAny(rows[from:to], "0123456789")
	}
	return some
}

// guard has readers check the sides of a number that no other column adjoins.
func (r *record) guard(field *label.Node, before, after int64) {
	if dataType := field.Get("data_type"); !r.inText || dataType != "ASCII_Real" && dataType != "ASCII_Integer" {
		return
	}
	if before > 0 {
		r.set(field, table.GapBefore, itoa(before))
	}
	if after > 0 {
		r.set(field, table.GapAfter, itoa(after))
	}
}
