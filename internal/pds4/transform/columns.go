package transform

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/pdssite/pdssite/internal/pds4/array"
	"github.com/pdssite/pdssite/internal/pds4/charset"
	"github.com/pdssite/pdssite/internal/pds4/object"
	"github.com/pdssite/pdssite/internal/pds4/table"
	"github.com/pdssite/pdssite/internal/pds4/value"
)

// Table is a table, or an array of one dimension, as any writer needs it: typed
// columns, and rows that stream.
//
//	t, err := OpenTable(source)
//	err = t.Survey() // if types must be settled before the first row
//	err = t.Rows(func(row Row) error { use(row(t.Columns[0].Places[0])); return nil })
type Table struct {
	Heading
	Records int64

	source Source
	// One of these is nil.
	layout *table.Layout
	list   *array.Layout
	// rows is that of the pass under way over a table.
	rows *table.Rows

	warnedOfStray bool
}

// Heading is all that a writer knows of a table before its rows.
type Heading struct {
	Name, Description string
	Columns           []Column
	// Width is the number of places in a row.
	Width int
}

// Column is a field with all its repetitions.
type Column struct {
	// Name is the field's, with "#2" or the like if an earlier column has that.
	Name, Unit, Description string
	// Kind is Text, Bool, Int, Uint, Real, Complex or Bits, and Size the bytes of a number.
	// They are the label's until a Survey, and hold every value after it.
	Kind value.Kind
	Size uint8
	// Date marks text that the label declares to be dates, with or without times.
	// DayOfYear says that they have the form 2020-061.
	Date, DayOfYear bool
	// Shape has the repetitions of each enclosing group, outermost first.
	Shape []int
	// Places say where the column's values are in a Row, the innermost group fastest.
	Places []int32
	// Found is set by a Survey.
	Found

	field *table.Field
}

// Found is what a column's values include.
type Found struct {
	Null bool
	// Unicode is text beyond ASCII.
	Unicode bool
	// Long is a whole number that a float64 would round, and Unsigned one past the range of an int64.
	Long, Unsigned bool
}

// Row returns the value at a place, until the next row is read. A null, whatever its
// cause, has the kind value.Empty.
type Row func(place int32) value.Value

// SurplusError says that a file has more records than its label.
type SurplusError struct{ Labelled, Found int64 }

func (e *SurplusError) Error() string {
	return "the table has " + itoa(e.Found) + " records, but its label says " + itoa(e.Labelled)
}

// OpenTable reads the description of an object that suits CSV, and none of its data.
func OpenTable(source Source) (*Table, error) {
	t := &Table{Heading: Heading{Name: object.Name(source.Node), Description: source.Node.Get("description")}, source: source}
	if array.Is(source.Node) {
		return t, t.describeList()
	}
	return t, t.describeFields()
}

func (t *Table) describeList() (err error) {
	if !isList(t.source.Node) {
		return errors.New(t.Name + " has more than one dimension")
	}
	if t.list, err = t.source.array(); err != nil {
		return err
	}
	name := cmp.Or(t.source.Node.Get("name"), "value")
	column := columnOf(&table.Field{Codec: t.list.Codec, Node: t.source.Node, Name: name, Unit: t.list.Unit})
	column.Places = []int32{0}
	t.Records, t.Columns, t.Width = t.list.Count, []Column{column}, 1
	return nil
}

func (t *Table) describeFields() (err error) {
	if t.layout, err = table.Parse(t.source.Node); err != nil {
		return err
	}
	if !t.source.Raw {
		if err := t.layout.AddImplied(); err != nil {
			return err
		}
	}
	t.Records, t.Width = t.layout.Records, len(t.layout.Columns)
	names, columnAt := distinct{}, make([]int, len(t.layout.Fields))
	for i := range t.layout.Fields {
		field := &t.layout.Fields[i]
		if field.Packed {
			continue
		}
		if t.source.Raw {
			unscale(&field.Codec, &field.Unit)
		}
		if field.Sampling != nil && field.Sampling.Strays {
			t.source.warn("the intervals of Uniformly_Sampled do not lead to its last value; " + field.Name + " follows the intervals")
		}
		column := columnOf(field)
		column.Name = names.claim(field.Name)
		columnAt[i], t.Columns = len(t.Columns), append(t.Columns, column)
	}
	// A record has each field's repetitions in their order.
	for place, stored := range t.layout.Columns {
		column := &t.Columns[columnAt[stored.Field.Position]]
		column.Places = append(column.Places, int32(place))
	}
	return nil
}

func columnOf(field *table.Field) Column {
	description := field.Description()
	if field.Parent != nil {
		description = strings.TrimSpace(description + "\nFrom " + field.BitRange() + " of " + field.Parent.Name + ".")
	}
	result := field.Result()
	return Column{
		Name: field.Name, Unit: field.Unit, Description: description,
		Kind: result.Kind, Size: result.Size, Shape: field.Shape, field: field,
		Date: field.IsDate(), DayOfYear: strings.Contains(field.Type.Name, "DOY"),
	}
}

// distinct counts the uses of names.
type distinct map[string]int

func (uses distinct) claim(name string) string {
	for uses[name]++; uses[name] > 1; uses[name]++ {
		name += "#" + strconv.Itoa(uses[name])
	}
	return name
}

// PlaceNames returns a name for each place of a row, as in "FLUX_2_13", no two the same.
func (h *Heading) PlaceNames() []string {
	names, uses := make([]string, h.Width), distinct{}
	for _, column := range h.Columns {
		field := cmp.Or(column.field, &table.Field{Name: column.Name, Shape: column.Shape})
		for repetition, place := range column.Places {
			names[place] = table.Column{Field: field, Repetition: int32(repetition)}.Name()
		}
	}
	for place, name := range names {
		names[place] = uses.claim(name)
	}
	return names
}

// Rows visits every row in order, and may be called again. Unless the source is
// AsLabelled, a file that goes on with more records ends in a *SurplusError.
func (t *Table) Rows(visit func(Row) error) error {
	return t.source.read(func(stream *object.Stream) error {
		if t.list != nil {
			return t.elements(stream, visit)
		}
		rows := t.layout.Rows(stream, 0)
		t.rows = rows
		var record int64
		row := func(place int32) value.Value {
			v := t.source.masked(rows.Value(int(place)))
			t.warnOfStray(v, record)
			return v
		}
		for rows.Next() {
			record++
			if err := visit(row); err != nil {
				return err
			}
		}
		if rows.Err() != nil || t.source.AsLabelled {
			return rows.Err()
		}
		surplus, err := rows.Surplus()
		if err == nil && surplus > 0 {
			return &SurplusError{t.Records, t.Records + surplus}
		}
		return err
	})
}

// Reader returns that of the row being visited, for its short cuts, or nil for an array.
func (t *Table) Reader() *table.Rows { return t.rows }

// warnOfStray tells of the first value in which Text replaces a byte.
func (t *Table) warnOfStray(v value.Value, record int64) {
	if t.warnedOfStray || !isText(v) || utf8.Valid(v.Bytes) {
		return
	}
	t.warnedOfStray = true
	t.source.warn("record " + strconv.FormatInt(record, 10) +
		" is the first with a byte that is not UTF-8; each such byte is written as \uFFFD")
}

func (t *Table) elements(stream *object.Stream, visit func(Row) error) error {
	var element []byte
	row := func(int32) value.Value { return t.source.masked(t.list.Decode(element)) }
	return t.list.Blocks(stream, 0, t.list.Count, func(_ int64, block []byte) error {
		for element = range slices.Chunk(block, int(t.list.Size)) {
			if err := visit(row); err != nil {
				return err
			}
		}
		return nil
	})
}

// Survey reads every row, and so fails wherever Rows would. It notes what each column
// holds, and makes Text of one with a value that its type cannot hold.
func (t *Table) Survey() error {
	return t.Rows(func(row Row) error {
		for i := range t.Columns {
			column := &t.Columns[i]
			for _, place := range column.Places {
				column.admit(row(place))
			}
		}
		return nil
	})
}

func (c *Column) admit(v value.Value) {
	c.Add(v)
	if isText(v) || v.Kind == value.Huge && c.Kind != value.Real {
		c.Kind, c.Size = value.Text, 0
	}
}

// Add notes a value.
func (f *Found) Add(v value.Value) {
	const exact = 1 << 53
	switch v.Kind {
	case value.Empty:
		f.Null = true
	case value.Text, value.Invalid:
		f.Unicode = f.Unicode || slices.ContainsFunc(v.Bytes, func(b byte) bool { return b >= utf8.RuneSelf })
	case value.Int:
		f.Long = f.Long || v.Int() > exact || v.Int() < -exact
	case value.Uint:
		f.Long, f.Unsigned = f.Long || v.Uint() > exact, f.Unsigned || v.Int() < 0
	default:
	}
}

func isText(v value.Value) bool { return v.Kind == value.Text || v.Kind == value.Invalid }

// Text returns a value as UTF-8.
func Text(v value.Value) string { return charset.Value(v.Append(nil)) }
