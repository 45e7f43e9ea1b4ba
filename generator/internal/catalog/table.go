package catalog

import (
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/field"
)

// table gathers the rows of one file, column by column.
type table struct {
	*schema
	rows int
	// cells has the columns that these rows use, by their place in the schema.
	cells map[int]*cells
	// The urls, sizes and sums of each row's files, and its geometry.
	files  [3]cells
	shapes shapes
	bytes  int
	// order is the last row's columns, which the next most likely has too.
	order []*cells
}

// cells holds a column as runs of rows with the same values. Other rows are null.
type cells struct {
	name string
	runs []run
	// units has those of the values, in a column where they vary.
	units *cells
}

type run struct {
	first, end int
	values     []string
}

// These bound the memory that a file takes, whatever its labels hold.
const mostBytes, mostColumns = 24 << 20, 1500

func newTable(s *schema) *table {
	t := &table{schema: s, cells: map[int]*cells{}}
	for place, c := range common {
		t.cells[place] = &cells{name: c.Name}
	}
	return t
}

func (t *table) isFull() bool {
	return t.bytes+t.rows*len(t.cells) > mostBytes || len(t.cells) > mostColumns
}

func (t *table) add(record field.Record, links *exchange.Request) {
	if missing := len(record) - len(t.order); missing > 0 {
		t.order = append(t.order, make([]*cells, missing)...)
	}
	for i, each := range record {
		if t.order[i] == nil || t.order[i].name != each.Name {
			place, isColumn := t.places[each.Name]
			if !isColumn {
				continue
			}
			if t.cells[place] == nil {
				t.cells[place] = &cells{name: t.all[place].Name, units: &cells{}}
			}
			t.order[i] = t.cells[place]
		}
		if each.Name == field.PageURL || each.Name == field.ThumbnailURL || each.Name == field.AccessURL {
			each.Values = []string{links.Link(each.Values[0])}
		}
		t.put(t.order[i], each.Values)
	}
	if t.unitsVary {
		record.EachDeclaration(func(at int, _ field.Type, units string) {
			if place, isColumn := t.places[record[at].Name]; isColumn && t.all[place].unitsVary {
				t.put(t.cells[place].units, record[at].UnitsOf(units))
			}
		})
	}
	urls := slices.Concat(record.Values(field.LabelURL), record.Values(field.DataURL))
	for i, url := range urls {
		urls[i] = links.Link(url)
	}
	t.put(&t.files[0], urls)
	for i, names := range [...][2]string{{field.LabelSize, field.DataSize}, {field.LabelMD5, field.DataMD5}} {
		values := make([]string, len(urls))
		copy(values, record.Values(names[0]))
		copy(values[min(1, len(values)):], record.Values(names[1]))
		t.put(&t.files[i+1], values)
	}
	t.shapes.add(record)
	t.rows++
}

func (t *table) put(c *cells, values []string) {
	if last := len(c.runs) - 1; last >= 0 && c.runs[last].end == t.rows && slices.Equal(c.runs[last].values, values) {
		c.runs[last].end++
		return
	}
	// Copies, or each value would keep its whole shard in memory.
	kept := make([]string, len(values))
	for i, value := range values {
		kept[i], t.bytes = strings.Clone(value), t.bytes+len(value)+48
	}
	c.runs = append(c.runs, run{t.rows, t.rows + 1, kept})
}
