package transform

import (
	"bufio"
	"slices"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/value"
	"github.com/pdssite/pdssite/internal/render"
)

// voField is a FIELD: a whole column, or one repetition of a column that cannot be an array.
type voField struct {
	Column
	datatype string
}

func datatypeOf(c *Column) string {
	switch {
	case c.Kind == value.Bool:
		return "boolean"
	case c.Kind.IsWhole() && !c.Unsigned:
		return "long"
	case c.Kind == value.Real && c.Size == 4:
		return "float"
	case c.Kind == value.Real:
		return "double"
	case c.Kind == value.Complex && c.Size == 8:
		return "floatComplex"
	case c.Kind == value.Complex:
		return "doubleComplex"
	case c.Unicode:
		return "unicodeChar"
	}
	return "char"
}

func (f *voField) isText() bool { return f.datatype == "char" || f.datatype == "unicodeChar" }

// voFields makes an array of each column within groups, as far as readers follow.
// Astropy refuses arrays of texts, and TOPCAT sees no null in an array of whole numbers.
func voFields(t *Heading) (fields []voField) {
	names, placeNames := distinct{}, t.PlaceNames()
	for _, column := range t.Columns {
		field := voField{column, datatypeOf(&column)}
		wholeWithNulls := len(column.Places) > 1 && field.datatype == "long" && column.Null
		if len(column.Places) > 1 && field.isText() || wholeWithNulls && column.Long {
			for i, place := range column.Places {
				field.Name, field.Places = names.claim(placeNames[place]), column.Places[i:i+1]
				fields = append(fields, field)
			}
			continue
		}
		field.Name = names.claim(column.Name)
		if wholeWithNulls {
			field.datatype = "double"
		}
		fields = append(fields, field)
	}
	return fields
}

type voEncoder struct {
	*Heading
	fields []voField
}

const voEnd = "</TABLE>\n</RESOURCE>\n</VOTABLE>\n"

func (e voEncoder) open(w *bufio.Writer) {
	render.Raw(w, render.XMLDeclaration, `<VOTABLE version="1.4" xmlns="http://www.ivoa.net/xml/VOTable/v1.3">`+"\n<RESOURCE>\n<TABLE")
	render.Attribute(w, "name", e.Name)
	describe(w, e.Description)
	for i := range e.fields {
		e.fields[i].declare(w)
	}
}

func (e voEncoder) Begin(w *bufio.Writer) {
	e.open(w)
	render.Raw(w, "<DATA><TABLEDATA>\n")
}

func (e voEncoder) Row(w *bufio.Writer, row Row) {
	render.Raw(w, "<TR>")
	for i := range e.fields {
		e.fields[i].writeCell(w, row)
	}
	render.Raw(w, "</TR>\n")
}

func (voEncoder) End(w *bufio.Writer) {
	render.Raw(w, "</TABLEDATA></DATA>\n", voEnd)
}

// Outline returns a VOTable without data, with a FIELD for each column, for a format that stores the rows itself.
func (h *Heading) Outline() string {
	var text strings.Builder
	w, e := bufio.NewWriter(&text), voEncoder{Heading: h}
	for _, column := range h.Columns {
		e.fields = append(e.fields, voField{column, datatypeOf(&column)})
	}
	e.open(w)
	render.Raw(w, voEnd)
	_ = w.Flush() // to memory
	return text.String()
}

// declare gives no ID, which astropy would show in place of the name.
func (f *voField) declare(w *bufio.Writer) {
	render.Tag(w, "FIELD", "name", f.Name, "datatype", f.datatype)
	if f.isText() {
		render.Attribute(w, "arraysize", "*")
	} else if len(f.Places) > 1 {
		var sizes []string
		for _, repetitions := range slices.Backward(f.Shape) { // the fastest comes first
			sizes = append(sizes, strconv.Itoa(repetitions))
		}
		render.Attribute(w, "arraysize", strings.Join(sizes, "x"))
	}
	unit, remark := render.VOUnit(f.Unit)
	if unit != "" {
		render.Attribute(w, "unit", unit)
	}
	describe(w, strings.TrimSpace(f.Description+"\n"+remark))
	render.Raw(w, "</FIELD>\n")
}

// describe closes a start tag, and adds a description if there is one.
func describe(w *bufio.Writer, description string) {
	render.Raw(w, ">")
	if description != "" {
		render.Element(w, "DESCRIPTION", description)
	}
}

func (f *voField) writeCell(w *bufio.Writer, row Row) {
	render.Raw(w, "<TD>")
	for i, place := range f.Places {
		if i > 0 {
			render.Raw(w, " ")
		}
		switch v := row(place); {
		case v.Kind == value.Empty && len(f.Places) > 1:
			render.Raw(w, f.nullElement())
		case isText(v):
			render.Text(w, Text(v))
		case v.Kind == value.Complex:
			render.Raw(w, strconv.FormatFloat(v.Float(), 'g', -1, 64), " ", strconv.FormatFloat(v.Imag(), 'g', -1, 64))
		case v.Kind == value.Bool:
			render.Raw(w, "FT"[v.Uint():][:1])
		default:
			_, _ = w.Write(v.Append(w.AvailableBuffer())) // w keeps any error
		}
	}
	render.Raw(w, "</TD>")
}

// nullElement stands for a null within an array, where nothing can be left empty.
func (f *voField) nullElement() string {
	switch f.Kind {
	case value.Bool:
		return "?"
	case value.Complex:
		return "NaN NaN"
	default:
		return "NaN"
	}
}
