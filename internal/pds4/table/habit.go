package table

import (
	"bytes"

	"github.com/pdssite/pdssite/internal/pds4/value"
)

// IsHeader reports whether the record at hand only repeats the names of the fields.
func (r *Rows) IsHeader() bool {
	columns := r.layout.Columns[:r.layout.Stored]
	if r.row != 1 || r.layout.Kind != Delimited || len(columns) < 2 || !r.IsWhole() {
		return false
	}
	hasNumbers := false
	for i, column := range columns {
		if !bytes.EqualFold(bytes.TrimSpace(r.Raw(i)), []byte(column.Field.Name)) {
			return false
		}
		hasNumbers = hasNumbers || r.Value(i).Kind == value.Invalid
	}
	return hasNumbers // in a table of text alone, it could be data
}

var separators = [...]struct {
	mark byte
	name string
}{{',', "commas"}, {';', "semicolons"}, {'\t', "tabs"}, {'|', "vertical bars"}}

// Habit says what an editor or spreadsheet did to a record that is not whole, or
// is a header, and how to undo it. The cause is "" if it is none of the usual ones.
func (r *Rows) Habit() (cause, fix string) {
	line, want := bytes.TrimSpace(r.record), r.layout.Stored
	switch {
	case r.utf16:
		return "is encoded in UTF-16", "save the file as ASCII or UTF-8"
	case r.layout.isGuarded && r.ending != "" && r.cutField() != nil:
		return "has a number that runs beyond the bytes of " + r.cutField().Name, "correct that column's START_BYTE or BYTES"
	case r.layout.Kind != Delimited:
		return "", ""
	case len(line) == 0:
		return "is a blank line", "remove it"
	case bytes.HasPrefix(line, []byte("sep=")):
		return `is a spreadsheet's "sep=" line`, "remove it"
	case r.IsHeader():
		return "is a header row", "describe it as a Header, and set the table's offset to its length"
	case r.count == want+1 && line[len(line)-1] == r.layout.Delimiter:
		return "ends in a surplus delimiter", "remove the delimiter after the last field"
	}
	for _, other := range separators {
		if want > 1 && other.mark != r.layout.Delimiter && bytes.Count(line, []byte{other.mark}) == want-1 {
			return "has its fields separated by " + other.name + ", unlike the label's field_delimiter",
				"correct field_delimiter, or convert the file"
		}
	}
	return "", ""
}
