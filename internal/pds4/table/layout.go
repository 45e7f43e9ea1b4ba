// Package table reads character, binary and delimited tables, a record at a
// time and in bounded memory, whatever their labels claim.
//
//	layout, err := table.Parse(node)
//	rows := layout.Rows(object.NewStream(file, 0), 0)
//	for rows.Next() {
//		for i := range layout.Columns { use(rows.Value(i)) }
//	}
//	err = rows.Err()
package table

import (
	"slices"
	"strconv"

	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/value"
)

// The limits of one record.
const (
	MaxRecordLength = 32 << 20
	MaxColumns      = 1 << 21
)

// Kind is the way in which records are stored.
type Kind uint8

// The kinds of table.
const (
	Character Kind = iota + 1
	Binary
	Delimited
)

// KindOf returns the kind of a data object, or 0 if it is no table. Inventories
// and manifests are tables too.
func KindOf(node *label.Node) Kind {
	kind, _ := recordOf(node)
	return kind
}

func recordOf(node *label.Node) (Kind, *label.Node) {
	for _, child := range node.Children {
		switch child.Name {
		case "Record_Character":
			return Character, child
		case "Record_Binary":
			return Binary, child
		case "Record_Delimited":
			return Delimited, child
		}
	}
	return 0, nil
}

// Layout describes a table.
type Layout struct {
	Node, Record *label.Node
	Kind         Kind
	Offset       int64
	Records      int64
	// RecordLength includes the line end. It is 0 for a delimited table.
	RecordLength int
	// LineEnd is the declared record delimiter: "\r\n", "\n", or "" for none.
	LineEnd   string
	Delimiter byte // between the fields of a delimited table
	// Fields are the definitions, in the label's order. A packed field is
	// followed by its bit fields.
	Fields []Field
	// Columns are the values of one record: a field within groups has one for
	// each repetition, and a packed field has those of its bit fields instead.
	Columns []Column
	// isLoose says that the table is Loose, and isGuarded that some field has a gap to check.
	isLoose, isGuarded bool
	// Stored is how many of the Columns lie in a record: all but an implied one.
	Stored int
}

// Field is the definition of a field or bit field.
type Field struct {
	value.Codec
	Node *label.Node
	// Name is the field's own, where Type.Name is its data type.
	Name, Unit string
	// Format and ValidationFormat are as in "%8.3f", or empty.
	Format, ValidationFormat string
	// Position is the field's place in Layout.Fields.
	Position int
	// Number counts the label's fields from 1. A bit field has that of its packed
	// field, and Bit counts from 1 within that.
	Number, Bit int
	// Length is in bytes: in a delimited table the maximum, or 0.
	Length int
	// FirstBit, from 0, and Bits place a bit field within its packed field.
	FirstBit, Bits int
	// Swapped says that those bits are counted with the packed field's bytes in reverse.
	Swapped bool
	// Parent is a bit field's packed field.
	Parent *Field
	// Packed says that bit fields follow, and stand in for this field.
	Packed bool
	// Shape has the repetitions of each enclosing group, outermost first.
	Shape               []int
	gapBefore, gapAfter int
	// Sampling is set for the field that AddImplied adds.
	Sampling *Sampling
}

// Description returns the field's description, or "".
func (f *Field) Description() string {
	if f.Sampling != nil {
		return "Not stored, but implied by the label's Uniformly_Sampled."
	}
	return f.Node.Get("description")
}

// BitRange says where a bit field lies, as in "bits 3 to 5".
func (f *Field) BitRange() string {
	if f.Bits == 1 {
		return "bit " + strconv.Itoa(f.FirstBit+1)
	}
	return "bits " + strconv.Itoa(f.FirstBit+1) + " to " + strconv.Itoa(f.FirstBit+f.Bits)
}

// Stored decodes a field's bytes, without scaling or special constants.
func (f *Field) Stored(raw []byte) value.Value {
	if f.Swapped {
		raw = slices.Clone(raw)
		slices.Reverse(raw)
	}
	switch {
	case f.Bits > 64:
		return value.Value{Kind: value.Bits, Bytes: longBits(f, raw)}
	case f.Bits > 0:
		return f.ReadBits(raw, f.FirstBit, f.Bits)
	}
	return f.Read(raw)
}

// longBits copies a bit field that is too long for a number, aligned to the right.
func longBits(f *Field, raw []byte) []byte {
	out, whole := make([]byte, (f.Bits+7)/8), value.Type{Kind: value.Uint}
	for i, end := len(out)-1, f.FirstBit+f.Bits; i >= 0; i, end = i-1, end-8 {
		start := max(end-8, f.FirstBit)
		out[i] = byte(whole.ReadBits(raw, start, end-start).Uint())
	}
	return out
}

// Column is one value of a record.
type Column struct {
	Field *Field
	// Start is the offset within a fixed-width record.
	Start int32
	// Repetition counts the field's columns from 0, the innermost group fastest.
	Repetition int32
}

// Index returns the repetition of each enclosing group from 1, outermost first.
func (c Column) Index() []int {
	index, rest := make([]int, len(c.Field.Shape)), int(c.Repetition)
	for i := len(index) - 1; i >= 0; i-- {
		index[i], rest = rest%c.Field.Shape[i]+1, rest/c.Field.Shape[i]
	}
	return index
}

// Name returns the field's name with the column's Index, as in "FLUX_2_13".
func (c Column) Name() string {
	name := c.Field.Name
	for _, i := range c.Index() {
		name += "_" + strconv.Itoa(i)
	}
	return name
}

// RowOffset returns where in the file a row of a fixed-width table starts,
// counting from 0. For Records it returns the table's end.
func (l *Layout) RowOffset(row int64) int64 {
	return l.Offset + min(max(row, 0), l.Records)*int64(l.RecordLength)
}
