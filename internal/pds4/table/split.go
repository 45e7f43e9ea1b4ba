package table

import "bytes"

// maxJoinedLines bounds the search for the rest of a broken record.
const maxJoinedLines = 32

// Quoting says how a delimited field is quoted.
type Quoting uint8

// The standard allows only Bare and Quoted.
const (
	Bare     Quoting = iota
	Quoted           // with no quote inside
	Padded           // Quoted, with blanks outside the quotes
	Doubled          // Quoted, with quotes inside
	Unclosed         // has an opening quote only, so it is read as Bare
)

type cell struct {
	start, end int32
	quoting    Quoting
}

// Quoting returns that of a column in the record at hand.
func (r *Rows) Quoting(column int) Quoting {
	if column >= len(r.cells) {
		return Bare
	}
	return r.cells[column].quoting
}

func (r *Rows) cell(column int) []byte {
	if column >= len(r.cells) {
		return nil
	}
	c := r.cells[column]
	text := r.record[c.start:c.end]
	if c.quoting == Doubled {
		return bytes.ReplaceAll(text, []byte(`""`), []byte(`"`))
	}
	return text
}

// readLine reads a delimited record. A field may hold line breaks, within quotes
// or of another kind than the label's, if that makes the record whole.
func (r *Rows) readLine() bool {
	first := r.lineEnd(0)
	if first <= 0 {
		if first < 0 {
			return r.stop(ErrLong)
		}
		return r.stop(ErrShort)
	}
	end, unfinished := first, r.splitUnfinished(first)
	for lines := 1; unfinished && lines < maxJoinedLines; lines++ {
		further := r.lineEnd(end)
		if further <= end {
			break
		}
		end, unfinished = further, r.splitUnfinished(further)
	}
	if unfinished || end > first && !r.IsWhole() {
		r.split(first)
	}
	r.stream.Advance(len(r.record))
	return true
}

func (r *Rows) splitUnfinished(length int) bool {
	open, want := r.split(length), r.layout.Stored
	return open || r.count > 1 && r.count < want && r.ending != r.layout.LineEnd
}

// lineEnd returns the offset after the line that starts at from, or -1 past the limit.
func (r *Rows) lineEnd(from int) int {
	for from <= MaxRecordLength {
		ahead := r.stream.Peek(from + 1)
		if len(ahead) <= from {
			return from
		}
		if at := bytes.IndexByte(ahead[from:], r.newline); at >= 0 {
			return from + at + 1
		}
		from = len(ahead)
		r.stream.Peek(min(2*from, MaxRecordLength+1))
	}
	return -1
}

// split finds the fields in the next bytes, and reports whether a quote stays open.
func (r *Rows) split(length int) (open bool) {
	r.record = r.stream.Peek(length)[:length]
	r.ending = endingOf(r.record)
	line, delimiter := r.record[:length-len(r.ending)], r.layout.Delimiter
	r.cells, r.count = r.cells[:0], 0
	for at := 0; at <= len(line); at++ {
		c, lead := cell{start: int32(at)}, at
		for lead < len(line) && line[lead] == ' ' {
			lead++
		}
		if lead < len(line) && line[lead] == '"' {
			// After one vain search for a closing quote, none can succeed.
			c.quoting = Unclosed
			if !open {
				c, at = quotedCell(line, at, lead, delimiter)
			}
			open = c.quoting == Unclosed
		}
		if c.quoting == Bare || c.quoting == Unclosed {
			for at = lead; at < len(line) && line[at] != delimiter; {
				at++
			}
			c.end = int32(at)
		}
		r.count++
		if r.count <= r.layout.Stored {
			r.cells = append(r.cells, c)
		}
	}
	return open
}

// quotedCell reads a field whose first quote is at lead, and returns its end.
func quotedCell(line []byte, start, lead int, delimiter byte) (cell, int) {
	quoting := Quoted
	for at := lead + 1; at < len(line); at++ {
		if line[at] != '"' {
			continue
		}
		after := at + 1
		for after < len(line) && line[after] == ' ' {
			after++
		}
		if after == len(line) || line[after] == delimiter {
			if quoting == Quoted && (lead > start || after > at+1) {
				quoting = Padded
			}
			return cell{int32(lead + 1), int32(at), quoting}, after
		}
		quoting = Doubled
		if line[at+1] == '"' {
			at++
		}
	}
	return cell{start: int32(start), quoting: Unclosed}, start
}
