package transform

import (
	"bufio"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/pdssite/pdssite/internal/pds4/object"
	"github.com/pdssite/pdssite/internal/pds4/table"
	"github.com/pdssite/pdssite/internal/pds4/value"
	"github.com/pdssite/pdssite/internal/render"
)

func (s Source) writeTable(w *bufio.Writer, format string) error {
	layout, err := table.Parse(s.Node)
	if err != nil {
		return err
	}
	if format == "csv" {
		return s.writeCSV(w, layout)
	}
	return s.writeVOTable(w, layout)
}

// eachValue visits a table's values in order, until the output fails.
func (s Source) eachValue(w *bufio.Writer, layout *table.Layout, visit func(column int, v value.Value)) error {
	return s.read(func(stream *object.Stream) error {
		rows := layout.Rows(stream, 0)
		for render.Err(w) == nil && rows.Next() {
			for i := range layout.Columns {
				visit(i, rows.Value(i))
			}
		}
		return rows.Err()
	})
}

// ColumnNames returns a name for each column, no two the same.
func ColumnNames(layout *table.Layout) []string {
	names, uses := make([]string, len(layout.Columns)), map[string]int{}
	for i, column := range layout.Columns {
		name := column.Name()
		for uses[name]++; uses[name] > 1; uses[name]++ {
			name += "#" + strconv.Itoa(uses[name])
		}
		names[i] = name
	}
	return names
}

// Text returns a value as UTF-8. Text that is not is taken to be Latin-1.
func Text(v value.Value) string {
	text := v.Append(nil)
	if utf8.Valid(text) {
		return string(text)
	}
	var converted []byte
	for _, b := range text {
		converted = utf8.AppendRune(converted, rune(b))
	}
	return string(converted)
}

func isText(v value.Value) bool { return v.Kind == value.Text || v.Kind == value.Invalid }

func (s Source) writeCSV(w *bufio.Writer, layout *table.Layout) error {
	last := len(layout.Columns) - 1
	endCell := func(column int) {
		if column == last {
			render.Raw(w, "\r\n")
		} else {
			render.Raw(w, ",")
		}
	}
	for i, name := range ColumnNames(layout) {
		render.Raw(w, render.Cell(name))
		endCell(i)
	}
	return s.eachValue(w, layout, func(column int, v value.Value) {
		// A lone empty cell is quoted too, since readers skip blank lines.
		if isText(v) || v.Kind == value.Bits || v.Kind == value.Empty && last == 0 {
			render.Raw(w, render.Cell(Text(v)))
		} else {
			_, _ = w.Write(v.Append(w.AvailableBuffer())) // w keeps any error
		}
		endCell(column)
	})
}

const narrowText, wideText = "char", "unicodeChar"

// datatypes returns each field's VOTable type. Where a label leaves room for
// doubt, the data decide: a column with a value that its type cannot hold is text.
func (s Source) datatypes(w *bufio.Writer, layout *table.Layout) ([]string, error) {
	types, inDoubt := make([]string, len(layout.Fields)), false
	for i := range layout.Fields {
		field := &layout.Fields[i]
		result := field.Result()
		inDoubt = inDoubt || !field.IsBinary() || result.Kind == value.Uint && result.Size == 8
		switch types[i] = narrowText; {
		case result.Kind == value.Bool:
			types[i] = "boolean"
		case result.Kind == value.Int || result.Kind == value.Uint:
			types[i] = "long"
		case result.Kind == value.Real && result.Size == 4:
			types[i] = "float"
		case result.Kind == value.Real:
			types[i] = "double"
		case result.Kind == value.Complex && result.Size == 8:
			types[i] = "floatComplex"
		case result.Kind == value.Complex:
			types[i] = "doubleComplex"
		}
	}
	if !inDoubt {
		return types, nil
	}
	return types, s.eachValue(w, layout, func(column int, v value.Value) {
		switch datatype := &types[layout.Columns[column].Field.Position]; {
		case v.IsFlagged() || *datatype == wideText:
		case isText(v) && utf8.RuneCount(v.Bytes) < len(v.Bytes) || isText(v) && !utf8.Valid(v.Bytes):
			*datatype = wideText
		case isText(v) || *datatype == "long" && (v.Kind == value.Huge || v.Kind == value.Uint && v.Int() < 0):
			*datatype = narrowText
		}
	})
}

func (s Source) writeVOTable(w *bufio.Writer, layout *table.Layout) error {
	types, err := s.datatypes(w, layout)
	if err != nil {
		return err
	}
	render.Raw(w, render.XMLDeclaration, `<VOTABLE version="1.4" xmlns="http://www.ivoa.net/xml/VOTable/v1.3">`+"\n<RESOURCE>\n<TABLE")
	render.Attribute(w, "name", object.Name(layout.Node))
	describe(w, layout.Node.Get("description"))
	for i, name := range ColumnNames(layout) {
		field := layout.Columns[i].Field
		render.Tag(w, "FIELD", "ID", "c"+strconv.Itoa(i+1), "name", name, "datatype", types[field.Position])
		if datatype := types[field.Position]; datatype == narrowText || datatype == wideText {
			render.Attribute(w, "arraysize", "*")
		}
		unit, remark := render.VOUnit(field.Unit)
		if unit != "" {
			render.Attribute(w, "unit", unit)
		}
		if field.Parent != nil {
			remark = strings.TrimSpace(remark + "\nFrom " + field.BitRange() + " of " + field.Parent.Name + ".")
		}
		describe(w, strings.TrimSpace(field.Description()+"\n"+remark))
		render.Raw(w, "</FIELD>\n")
	}
	render.Raw(w, "<DATA><TABLEDATA>\n")
	err = s.eachValue(w, layout, func(column int, v value.Value) {
		if column == 0 {
			render.Raw(w, "<TR>")
		}
		render.Raw(w, "<TD>")
		writeCell(w, v)
		if render.Raw(w, "</TD>"); column == len(layout.Columns)-1 {
			render.Raw(w, "</TR>\n")
		}
	})
	render.Raw(w, "</TABLEDATA></DATA>\n</TABLE>\n</RESOURCE>\n</VOTABLE>\n")
	return err
}

// describe closes a start tag, and adds a description if there is one.
func describe(w *bufio.Writer, description string) {
	if render.Raw(w, ">"); description != "" {
		render.Element(w, "DESCRIPTION", description)
	}
}

// writeCell leaves a special or invalid value's cell empty, which means null.
func writeCell(w *bufio.Writer, v value.Value) {
	switch {
	case v.IsFlagged():
	case isText(v):
		render.Text(w, Text(v))
	case v.Kind == value.Complex:
		for i, part := range [...]float64{v.Float(), v.Imag()} {
			if i > 0 {
				render.Raw(w, " ")
			}
			render.Raw(w, strconv.FormatFloat(part, 'g', -1, 64))
		}
	default:
		_, _ = w.Write(v.Append(w.AvailableBuffer())) // w keeps any error
	}
}
