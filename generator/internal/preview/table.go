package preview

import (
	"cmp"
	"errors"
	"sort"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/wording"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/table"
	"github.com/pdssite/pdssite/internal/pds4/value"
)

const (
	firstRows      = 10
	maxShownFields = 40
	// maxFields bounds the fields that are described, plotted or offered by the viewer.
	maxFields = 300
	// maxDescriptions is the bytes that the descriptions of a table's fields share.
	maxDescriptions = 30_000
	maxCellLength   = 80
	vectorHead      = 3
	// Up to maxScannedBytes of a table are read through. A longer one is sampled by
	// seeking, or if it is delimited, plotted as far as that.
	maxScannedBytes = 16 << 20
	maxSampledRows  = 2000
)

// Table is the first rows of a table, with a column for each field.
type Table struct {
	// Columns are the first maxFields. Rows have cells for the first Shown of them.
	Columns []Column
	Shown   int
	Rows    [][]Cell
	// Records and Fields are the table's own counts.
	Records int64
	Fields  int
}

// Column describes a field.
type Column struct {
	Name, Unit, Type, Description string
	// Shape is "3 × 512" for a field within groups.
	Shape   string
	Numeric bool
	// Cut says that the field has more values than its cells show.
	Cut bool
}

// Cell is a value, or the first values of a field within groups.
type Cell []Reading

// Reading is one value. Flagged marks a special constant, or one outside the valid range.
type Reading struct {
	Text    string
	Flagged bool
}

func readingOf(v value.Value) Reading { return Reading{cellText(v), v.IsFlagged()} }

// vector is a field with the places of its values in Layout.Columns.
type vector struct {
	*table.Field
	columns []int32
}

// title names a bit field after its packed field too.
func (v vector) title() string {
	if v.Parent != nil {
		return clip(v.Parent.Name, maxCellLength/2) + "." + clip(v.Name, maxCellLength)
	}
	return clip(v.Name, maxCellLength)
}

func (v vector) shape() string {
	shape := make([]string, len(v.Shape))
	for d, repetitions := range v.Shape {
		shape[d] = wording.Number(repetitions)
	}
	return strings.Join(shape, " × ")
}

// vectorsOf returns the first maxFields fields that have values, and the number of all.
func vectorsOf(layout *table.Layout) (vectors []vector, count int) {
	places := make([]int, len(layout.Fields))
	vectors = make([]vector, 0, min(len(layout.Fields), maxFields))
	free := make([]int32, len(layout.Columns))
	for i := range layout.Fields {
		field := &layout.Fields[i]
		places[i] = count
		if field.Packed {
			continue
		}
		count++
		if count <= maxFields {
			length := product(field.Shape)
			vectors, free = append(vectors, vector{field, free[:length]}), free[length:]
		}
	}
	for i, column := range layout.Columns {
		if place := places[column.Field.Position]; place < len(vectors) {
			vectors[place].columns[column.Repetition] = int32(i)
		}
	}
	return vectors, count
}

func product(shape []int) int {
	length := 1
	for _, repetitions := range shape {
		length *= repetitions
	}
	return length
}

func isNumeric(t *value.Type) bool { return t.Kind >= value.Int && t.Kind <= value.Real }

func (m *maker) table(p *Preview, node *label.Node) error {
	layout := &m.layout
	if fault := layout.Load(node); fault != nil {
		return fault
	}
	unsampled := layout.AddImplied() // the stored columns are worth showing even so
	vectors, fields := vectorsOf(layout)
	p.Summary += ", " + wording.Counted(layout.Records, "row") + " × " + wording.Counted(fields, "column")
	p.Table = &Table{Columns: describe(vectors), Shown: min(fields, maxShownFields), Records: layout.Records, Fields: fields}
	p.Formats = []string{"csv", "votable", "parquet"}
	samples := newSamples(vectors, layout.Records)
	err := m.scan(p, vectors, samples)
	if len(p.Table.Rows) > 0 {
		p.Plots = samples.plots(layout.Records)
		p.Viewer = tableViewer(layout, vectors, fields, samples)
	}
	return cmp.Or(err, unsampled)
}

// scan reads the first rows, and then the sample that is plotted.
func (m *maker) scan(p *Preview, vectors []vector, samples *samples) error {
	layout, rows, stream := &m.layout, &m.rows, m.rewind()
	present := min(layout.RowOffset(layout.Records), p.File.Size) - layout.Offset
	seeks := layout.Kind != table.Delimited && present > maxScannedBytes
	for rows.Reset(layout, stream, 0); rows.Next(); {
		if len(p.Table.Rows) < firstRows {
			p.Table.Rows = append(p.Table.Rows, cells(rows, vectors[:p.Table.Shown]))
			samples.addSpectra(rows)
		}
		if !seeks {
			samples.offer(rows)
		}
		shown := len(p.Table.Rows) == firstRows
		if stream.Position()-layout.Offset > maxScannedBytes || shown && (seeks || len(samples.series) == 0) {
			break
		}
	}
	if rows.Err() != nil || !seeks || len(samples.series) == 0 {
		return rows.Err()
	}
	return m.seekSamples(samples)
}

// seekSamples takes rows at even steps from those that a fixed-width table's file has.
func (m *maker) seekSamples(samples *samples) error {
	layout, rows := &m.layout, &m.rows
	read := func(row int64) bool {
		// Starting over lets Rows measure line ends that differ from the label's.
		rows.Reset(layout, m.rewind(), row)
		return rows.Next()
	}
	missing := func(row int) bool { return !read(int64(row)) && errors.Is(rows.Err(), table.ErrShort) }
	present := layout.Records
	if missing(int(present - 1)) {
		present = int64(sort.Search(int(present), missing))
	}
	samples.step = present/min(max(2*maxScannedBytes/int64(layout.RecordLength), 2), maxSampledRows) + 1
	for row := int64(0); row < present; row += samples.step {
		if !read(row) {
			return rows.Err()
		}
		samples.add(rows)
	}
	samples.reached = present
	if present < layout.Records && read(present-1) {
		rows.Next() // fails, and says where the file ends
	}
	return rows.Err()
}

func describe(vectors []vector) []Column {
	columns := make([]Column, len(vectors))
	for i, v := range vectors {
		columns[i] = Column{
			Name: v.title(), Unit: unitOf(v.Unit), Type: clip(v.Type.Name, 40), Shape: v.shape(), Cut: len(v.columns) > vectorHead,
			Description: clip(v.Description(), min(maxDescriptions/len(vectors), 1000)), Numeric: isNumeric(&v.Type),
		}
		if v.Parent != nil {
			columns[i].Type += ", " + v.BitRange()
		}
	}
	return columns
}

func cells(rows *table.Rows, vectors []vector) []Cell {
	row, readings := make([]Cell, len(vectors)), make([]Reading, 0, len(vectors))
	for i, v := range vectors {
		start := len(readings)
		for _, column := range v.columns[:min(len(v.columns), vectorHead)] {
			readings = append(readings, readingOf(rows.Value(int(column))))
		}
		row[i] = readings[start:]
	}
	return row
}

// cellText keeps the digits of a real number in text, which show its precision.
func cellText(v value.Value) string {
	v.Bytes = v.Bytes[:min(len(v.Bytes), 4*maxCellLength)]
	if v.Kind == value.Real && len(v.Bytes) > 0 {
		return clip(string(v.Bytes), maxCellLength)
	}
	return clip(v.String(), maxCellLength)
}
