package render

import (
	"bufio"
	"slices"
	"strings"
	"unicode/utf8"
)

// Table is rows of text under named columns.
type Table struct {
	Columns []Column
	// Rows visits every row in order, and may be called more than once. The
	// cells are valid only during the visit.
	Rows func(visit func(cells []string) error) error
	// Markup, if set, stands for the rows in a VOTable.
	Markup *Markup
}

// Column describes one column. Only Name is required.
type Column struct {
	Name, UCD, Utype, Unit string
	Numeric                bool
	Link                   bool // the cells are URLs
}

func (t Table) names() []string {
	names := make([]string, len(t.Columns))
	for i, column := range t.Columns {
		names[i] = column.Name
	}
	return names
}

// withUnitColumns adds NAME.unit for each column that has a unit. They come last,
// so that a program finds every other column under its own name and in its place.
func (t Table) withUnitColumns() Table {
	wider, rows := slices.Clone(t.Columns), t.Rows
	var units, row []string
	for _, column := range t.Columns {
		if column.Unit != "" {
			wider, units = append(wider, Column{Name: column.Name + ".unit"}), append(units, column.Unit)
		}
	}
	return Table{Columns: wider, Rows: func(visit func([]string) error) error {
		return rows(func(cells []string) error {
			row = append(append(row[:0], cells...), units...)
			return visit(row)
		})
	}}
}

// heading names a column for people.
func (c Column) heading() string {
	if c.Unit == "" {
		return c.Name
	}
	return c.Name + " (" + c.Unit + ")"
}

// CSV writes a table as RFC 4180 has it: a header, and then quoted values.
func CSV(w *bufio.Writer, table Table) error {
	table = table.withUnitColumns()
	for i, name := range table.names() {
		if i > 0 {
			Raw(w, ",")
		}
		name = inert(name)
		if strings.ContainsAny(name, "\",\r\n") {
			name = quoteCell(name)
		}
		Raw(w, name)
	}
	Raw(w, "\r\n")
	return table.Rows(func(cells []string) error {
		for i, cell := range cells {
			if i > 0 {
				Raw(w, ",")
			}
			Raw(w, Cell(cell))
		}
		Raw(w, "\r\n")
		return Err(w)
	})
}

// Cell quotes text for CSV, and keeps a spreadsheet from running it.
func Cell(text string) string { return quoteCell(inert(text)) }

func quoteCell(cell string) string {
	return `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
}

// ASCII writes a table as aligned text, in the layout that astropy calls
// fixed_width_two_line: names, dashes, rows.
func ASCII(w *bufio.Writer, table Table) error {
	table = table.withUnitColumns()
	widths := make([]int, len(table.Columns))
	measure := func(cells []string) error {
		for i, cell := range cells {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
		return nil
	}
	_ = measure(table.names())
	if err := table.Rows(measure); err != nil {
		return err
	}
	writeLine := func(cells []string) error {
		padding := 0
		for i, cell := range cells {
			if cell != "" {
				Raw(w, strings.Repeat(" ", padding), OneLine(cell))
				padding = 0
			}
			padding += widths[i] - utf8.RuneCountInString(cell) + 2
		}
		Raw(w, "\n")
		return Err(w)
	}
	rule := make([]string, len(widths))
	for i, width := range widths {
		rule[i] = strings.Repeat("-", width)
	}
	_, _ = writeLine(table.names()), writeLine(rule)
	return table.Rows(writeLine)
}

// TableOf returns a table of text that is already in memory.
func TableOf(names []string, rows [][]string) Table {
	table := Table{Rows: func(visit func([]string) error) (err error) {
		for i := 0; err == nil && i < len(rows); i++ {
			err = visit(rows[i])
		}
		return err
	}}
	for _, name := range names {
		table.Columns = append(table.Columns, Column{Name: name})
	}
	return table
}
