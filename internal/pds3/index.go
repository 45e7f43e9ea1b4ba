package pds3

import (
	"path"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/pds3/odl"
	"github.com/pdssite/pdssite/internal/pds4/charset"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/object"
	"github.com/pdssite/pdssite/internal/pds4/pdstime"
	"github.com/pdssite/pdssite/internal/pds4/table"
)

// Row is one row of an index table, with a keyword for each column.
type Row struct {
	*odl.Statement
	// Table names the index's file, and Number counts its rows from 1.
	Table  string
	Number int64
}

// IndexTable is a table whose rows name the products of a volume.
type IndexTable struct {
	// File is its path from its label's folder.
	File string
	// Cumulative says that it may have rows of other volumes.
	Cumulative bool
	source     Source
	layout     *table.Layout
	// names has the keyword of each column.
	names []string
}

// indexTable returns a label's object that is an index, or nil.
func indexTable(top *odl.Statement, name string) *odl.Statement {
	for _, block := range top.Children {
		if block.IsBlock && classOf(block) == "TABLE" &&
			(strings.Contains(block.Name, "INDEX") || block.Keyword("INDEX_TYPE") != nil || strings.HasSuffix(Plain(name), "index.lbl")) {
			return block
		}
	}
	return nil
}

// OpenIndex returns the index that a label describes, or nil. Checking that label tells why one cannot be read.
func OpenIndex(text []byte, source Source) *IndexTable {
	parsed, err := odl.Parse(text)
	if err != nil {
		return nil
	}
	t := newTranslator(source, parsed)
	t.include(t.top, 0)
	t.describeFiles(t.top)
	block := indexTable(t.top, source.Name)
	for _, o := range object.All(t.finish().Root) {
		if block == nil || o.Node.Get("local_identifier") != block.Name {
			continue
		}
		x := &IndexTable{File: o.File, Cumulative: symbol(block.Get("INDEX_TYPE")) == "CUMULATIVE", source: source}
		if x.layout, err = table.Parse(o.Node); err != nil {
			return nil
		}
		for _, column := range x.layout.Columns {
			x.names = append(x.names, strings.Map(keywordRune, symbol(column.Field.Name)))
		}
		return x
	}
	return nil
}

func keywordRune(r rune) rune {
	if r >= 'A' && r <= 'Z' || r >= '0' && r <= '9' {
		return r
	}
	return '_'
}

// Each visits the rows up to the first that is misshapen, each packed as Row takes it, with its number.
func (x *IndexTable) Each(visit func(packed []byte, number int64) error) error {
	file, err := x.source.Open(x.File)
	if err != nil {
		return nil //nolint:nilerr // checking the index's label reports it
	}
	defer file.Close()
	rows := x.layout.Rows(object.NewStream(file, 0), 0)
	var packed []byte
	for err == nil && rows.Next() {
		packed = packed[:0]
		for i := range x.names {
			if value := rows.Value(i); !value.IsNull() {
				packed = append(packed, strings.ReplaceAll(strings.Trim(value.String(), `", `), "\x00", " ")...)
			}
			packed = append(packed, 0)
		}
		err = visit(packed, rows.Number())
	}
	return err
}

// Row unpacks a row. The items of a column are the values of one keyword.
func (x *IndexTable) Row(packed []byte) *odl.Statement {
	row := &odl.Statement{IsBlock: true, Line: 1}
	keywords, cells := make([]odl.Statement, len(x.names)), strings.Split(charset.Value(packed), "\x00")
	for i, column := range x.layout.Columns[:len(cells)-1] {
		if i == 0 || x.layout.Columns[i-1].Field != column.Field {
			keywords[i].Name, keywords[i].Line = x.names[i], 1
			row.Children = append(row.Children, &keywords[i])
		}
		value := odl.Value{Text: cells[i], Quoted: true}
		if _, err := strconv.ParseFloat(value.Text, 64); err == nil {
			value.Unit = column.Field.Unit
		}
		keyword := row.Children[len(row.Children)-1]
		keyword.Values = append(keyword.Values, value)
	}
	return row
}

// Named returns the path, from the top of its volume, of the label or data file that a row names, or "".
func Named(row *odl.Statement) string {
	name := pathOf(row.Get("FILE_SPECIFICATION_NAME", "LABEL_FILE_NAME", "FILE_NAME"))
	if folder := pathOf(row.Get("PATH_NAME", "DIRECTORY_NAME")); name != "" && !strings.Contains(name, "/") {
		name = path.Join(folder, name)
	}
	if name == "" {
		return ""
	}
	return path.Clean(strings.TrimLeft(name, "/"))
}

// FromRows returns the product that index rows alone tell of. Its file has a path from the index's label.
func FromRows(rows []Row, file, place string) *Product {
	t := newTranslator(Source{Name: path.Base(file), Place: place}, &odl.Label{})
	t.rows = rows
	t.area(dataArea, file, 1)
	return t.finish()
}

// compareRows reports where an index contradicts the label in what products are known and sought by.
func (t *translator) compareRows() {
	for _, row := range t.rows {
		for _, name := range [...]string{"DATA_SET_ID", "PRODUCT_ID", "TARGET_NAME", "START_TIME", "STOP_TIME"} {
			own, listed := t.top.All(name), row.Get(name)
			if len(own) == 1 && listed != "" && !agree(label.Collapse(own[0]), label.Collapse(listed)) {
				t.fault(Index, t.top.Keyword(name).Line, "correct the label or the index",
					"%s is %.80q, but row %d of %s gives %.80q", name, own[0], row.Number, row.Table, listed)
			}
		}
	}
}

// agree lets an index give a time with fewer digits.
func agree(own, listed string) bool {
	a, isTime := pdstime.Parse(own)
	b, isAlso := pdstime.Parse(listed)
	if !isTime || !isAlso {
		return symbol(own) == symbol(listed)
	}
	return a.Key() <= b.EndKey() && b.Key() <= a.EndKey()
}
