package render

import (
	"bufio"
	"strconv"
	"strings"
)

// Resource is what a VOTable says about its table.
type Resource struct {
	Description string
	Infos       []Info
	Params      []Param
}

// Info is a VOTable INFO.
type Info struct {
	Name, Value, Text string
}

// Param is a VOTable PARAM.
type Param struct {
	Name, Value, Description, Unit string
	Integer                        bool
	Options                        []string
}

// VOTable writes a valid VOTable 1.1 with one resource of type "results". The
// table is left out if it has no columns.
//
// The type "char" holds only ASCII, so the rows are read twice: a column is
// declared "unicodeChar" if any of its cells needs that.
func VOTable(w *bufio.Writer, resource Resource, table Table) error {
	ids := identifiers{}
	Raw(w, XMLDeclaration, `<VOTABLE version="1.1" xmlns="http://www.ivoa.net/xml/VOTable/v1.1">`, "\n", `<RESOURCE type="results">`, "\n")
	if resource.Description != "" {
		Element(w, "DESCRIPTION", resource.Description)
		Raw(w, "\n")
	}
	for _, info := range resource.Infos {
		Element(w, "INFO", info.Text, "ID", ids.claim(info.Name), "name", info.Name, "value", info.Value)
		Raw(w, "\n")
	}
	for _, param := range resource.Params {
		writeParam(w, ids.claim(param.Name), param)
	}
	if len(table.Columns) > 0 {
		if err := writeVOTableData(w, ids, table); err != nil {
			return err
		}
	}
	Raw(w, "</RESOURCE>\n</VOTABLE>\n")
	return nil
}

func writeParam(w *bufio.Writer, id string, param Param) {
	Tag(w, "PARAM", "ID", id, "name", param.Name)
	if param.Integer {
		Attribute(w, "datatype", "int")
	} else {
		writeTextType(w, isASCII(param.Value))
	}
	optionalAttribute(w, "unit", param.Unit)
	Attribute(w, "value", BasicPlane(param.Value))
	Raw(w, ">")
	if param.Description != "" {
		Element(w, "DESCRIPTION", param.Description)
	}
	if len(param.Options) > 0 {
		Raw(w, "<VALUES>")
		for _, option := range param.Options {
			Element(w, "OPTION", "", "value", option)
		}
		Raw(w, "</VALUES>")
	}
	Raw(w, "</PARAM>\n")
}

func writeVOTableData(w *bufio.Writer, ids identifiers, table Table) error {
	markup, err := markupOf(table)
	if err != nil {
		return err
	}
	Raw(w, "<TABLE name=\"results\">\n")
	for i, column := range table.Columns {
		Tag(w, "FIELD", "ID", ids.claim(column.Name), "name", column.Name)
		if column.Numeric {
			Attribute(w, "datatype", "double")
		} else {
			writeTextType(w, !markup.Wide[i])
		}
		unit, remark := CDSUnit(column.Unit)
		optionalAttribute(w, "unit", unit)
		optionalAttribute(w, "ucd", column.UCD)
		optionalAttribute(w, "utype", column.Utype)
		if remark == "" {
			Raw(w, "/>\n")
			continue
		}
		Raw(w, ">")
		Element(w, "DESCRIPTION", remark)
		Raw(w, "</FIELD>\n")
	}
	Raw(w, "<DATA><TABLEDATA>\n")
	if err = markup.Write(w); err == nil {
		Raw(w, "</TABLEDATA></DATA>\n</TABLE>\n")
	}
	return err
}

// Markup is a table's rows as AppendRow writes them.
type Markup struct {
	Wide  []bool
	Write func(*bufio.Writer) error
}

func markupOf(table Table) (*Markup, error) {
	if table.Markup != nil {
		return table.Markup, nil
	}
	wide := make([]bool, len(table.Columns))
	write := func(w *bufio.Writer) error {
		return table.Rows(func(cells []string) error {
			_, err := w.Write(AppendRow(w.AvailableBuffer(), table.Columns, cells, wide))
			return err
		})
	}
	return &Markup{wide, write}, table.Rows(func(cells []string) error {
		for i, cell := range cells {
			wide[i] = wide[i] || !isASCII(cell)
		}
		return nil
	})
}

// AppendRow appends a TR, and marks in wide the columns that it makes "unicodeChar".
func AppendRow(dst []byte, columns []Column, cells []string, wide []bool) []byte {
	dst = append(dst, "<TR>"...)
	for i, cell := range cells {
		if cell == "" && columns[i].Numeric {
			cell = "NaN"
		}
		dst = AppendCell(dst, cell, &wide[i])
	}
	return append(dst, "</TR>\n"...)
}

// AppendCell appends a TD, and sets wide if its column must be "unicodeChar".
func AppendCell(dst []byte, cell string, wide *bool) []byte {
	dst = append(dst, "<TD>"...)
	if plainLength(cell) == len(cell) {
		dst = append(dst, cell...)
	} else {
		dst, *wide = appendText(dst, BasicPlane(cell)), *wide || !isASCII(cell)
	}
	return append(dst, "</TD>"...)
}

func writeTextType(w *bufio.Writer, ascii bool) {
	if ascii {
		Raw(w, ` datatype="char" arraysize="*"`)
	} else {
		Raw(w, ` datatype="unicodeChar" arraysize="*"`)
	}
}

func optionalAttribute(w *bufio.Writer, name, value string) {
	if value != "" {
		Attribute(w, name, value)
	}
}

// BasicPlane replaces what unicodeChar, which is UCS-2, cannot hold.
func BasicPlane(text string) string {
	return strings.Map(func(r rune) rune {
		if r > 0xFFFF {
			return '\uFFFD'
		}
		return r
	}, text)
}

// identifiers counts the uses of each XML ID in a document.
type identifiers map[string]int

// claim returns a valid ID that is new to the document and as near to name as can be.
func (used identifiers) claim(name string) string {
	id := strings.Map(func(r rune) rune {
		if isNameCharacter(r) {
			return r
		}
		return '_'
	}, name)
	if !isXMLName(id) {
		id = "_" + id
	}
	for used[id]++; used[id] > 1; used[id]++ {
		id += "_" + strconv.Itoa(used[id])
	}
	return id
}

func isNameCharacter(r rune) bool {
	return r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z' || r >= '0' && r <= '9' || r == '_' || r == '.' || r == '-'
}

func isXMLName(name string) bool {
	return name != "" && name[0] > '9' && !strings.ContainsFunc(name, func(r rune) bool { return !isNameCharacter(r) })
}
