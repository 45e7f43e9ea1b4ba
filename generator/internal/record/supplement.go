package record

import (
	"errors"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/internal/pds4/charset"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
	"github.com/pdssite/pdssite/internal/pds4/object"
	"github.com/pdssite/pdssite/internal/pds4/table"
	"github.com/pdssite/pdssite/internal/pds4/value"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/text"
	"github.com/pdssite/pdssite/internal/spill"
)

// supplements holds the rows of Product_Metadata_Supplemental tables until the
// records of their products are made. A table may have a row for each of a
// million products, so the rows wait in a temporary file.
type supplements struct {
	file *spill.File
	rows map[*archive.Product][]supplementRow
}

// supplementRow locates the values of a row, each followed by a line end.
type supplementRow struct {
	table *supplementTable
	place spill.Span
}

type supplementTable struct {
	product *archive.Name
	// columns has each column's field, type and written unit, but for the first: the LIDVID.
	columns []field.Field
}

// learn reads a supplemental product's tables. It takes what it can from a faulty
// one, whose findings say what is wrong.
func (s *supplements) learn(a *archive.Archive, product *archive.Product) error {
	detail, err := a.Load(product)
	if err != nil {
		return err
	}
	for _, each := range object.All(detail.Root()) {
		file := detail.FileOf(each)
		if table.KindOf(each.Node) == 0 || file == nil {
			continue
		}
		layout, faulty := table.Parse(each.Node)
		if faulty != nil || len(layout.Columns) < 2 {
			continue
		}
		data, err := a.Open(file.Path)
		if err != nil {
			return err
		}
		err = s.read(a, product, layout, layout.Rows(object.NewStream(data, 0), 0))
		if err = errors.Join(err, data.Close()); err != nil {
			return err
		}
	}
	return nil
}

func (s *supplements) read(a *archive.Archive, product *archive.Product, layout *table.Layout, rows *table.Rows) (err error) {
	if s.file == nil {
		if s.file, err = spill.New(""); err != nil {
			return err
		}
		s.rows = map[*archive.Product][]supplementRow{}
	}
	described := &supplementTable{product: &product.Name}
	for _, column := range layout.Columns[1:] {
		each := field.Field{Name: supplementField(column.Field.Name), Unit: column.Field.Unit, Type: columnType(column.Field)}
		described.columns = append(described.columns, each)
	}
	rows.Tolerant = true
	var line []byte
	for rows.Next() {
		if !rows.IsWhole() {
			continue
		}
		subject := a.Find(lidvid.Split(rows.Value(0).String()))
		if subject == nil {
			continue
		}
		line = line[:0]
		for i := range described.columns {
			if cell := rows.Value(i + 1); !cell.Special && cell.Kind != value.Empty {
				line = append(line, label.Collapse(charset.Value(cell.Append(nil)))...)
			}
			line = append(line, '\n')
		}
		place, err := s.file.Add(line)
		if err != nil {
			return err
		}
		s.rows[subject] = append(s.rows[subject], supplementRow{described, place})
	}
	return nil
}

func columnType(column *table.Field) field.Type {
	switch {
	case column.Scaled || column.Kind == value.Real:
		return field.RealType
	case column.Kind == value.Int || column.Kind == value.Uint:
		return field.IntegerType
	case column.Kind == value.Bool:
		return field.BooleanType
	case strings.HasPrefix(column.Type.Name, "ASCII_Date"):
		return field.TimeType
	}
	return field.TextType
}

// supplementField names a column's field. The standard has columns named as
// attributes, such as ladee:delta_time, but they are not always.
func supplementField(column string) string {
	prefix, name := "pds", column
	if at := strings.LastIndexByte(column, ':'); at >= 0 {
		prefix, name = column[strings.LastIndexAny(column[:at], ":./")+1:at], column[at+1:]
	}
	safe := func(part string) string {
		part = strings.Join(strings.FieldsFunc(part, func(r rune) bool { return r != '_' && r != '-' && !text.InWord(r) }), "_")
		if part == "" || part[0] <= '9' {
			return "_" + part
		}
		return part
	}
	return field.Supplemental + strings.ToLower(safe(prefix)) + ":" + safe(name)
}

// supplement is one row's values, each but the last followed by a line end.
type supplement struct {
	table *supplementTable
	cells string
}

func (s *supplements) of(product *archive.Product) (rows []supplement, err error) {
	for _, row := range s.rows[product] {
		line, err := s.file.Read(row.place)
		if err != nil {
			return nil, err
		}
		rows = append(rows, supplement{row.table, string(line[:len(line)-1])})
	}
	return rows, nil
}

func (b *builder) addSupplements(rows []supplement) {
	for _, row := range rows {
		for i, cell := range strings.Split(row.cells, "\n") {
			if column := row.table.columns[i]; cell != "" {
				b.addValue(column.Name, column.Type, cell, column.Unit)
			}
		}
		b.addDistinct(field.SupplementedBy, row.table.product.ID.String())
	}
}

func (s *supplements) close() error {
	return s.file.Close()
}
