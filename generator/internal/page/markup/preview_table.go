package markup

import (
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/preview"
	"github.com/pdssite/pdssite/generator/internal/wording"
)

// rows writes a table's first rows. End tags that HTML implies are left out.
func (m *Builder) rows(t *preview.Table, name string) {
	if len(t.Rows) == 0 {
		return
	}
	m.Add(`<div class="scroll" tabindex="0" role="group" aria-label="Rows of `, wording.Shorten(name, 100),
		`"><table class="data"><thead><tr><th>#`)
	for _, column := range t.Columns[:t.Shown] {
		m.Tag("<th")
		if !column.Numeric {
			m.Tag(` class="t"`)
		}
		m.Add(">", column.Name, "")
		if column.Shape != "" {
			m.Add("<small>", strings.TrimSpace(column.Unit+" ["+column.Shape+"]"), "</small>")
		} else if column.Unit != "" {
			m.Add("<small>", column.Unit, "</small>")
		}
	}
	m.Tag("<tbody>")
	flagged := false
	for number, row := range t.Rows {
		m.Add("<tr><th>", strconv.Itoa(number+1), "")
		for i, cell := range row {
			flagged = m.cell(&t.Columns[i], cell) || flagged
		}
	}
	m.Add(`</table></div><p class="source">`, rowsNote(t, flagged), "</p>")
}

// cell reports whether it has put any value in italics.
func (m *Builder) cell(column *preview.Column, cell preview.Cell) (flagged bool) {
	if column.Numeric {
		m.Tag("<td>")
	} else {
		m.Tag(`<td class="t">`)
	}
	for i, reading := range cell {
		if i > 0 {
			m.Tag(", ")
		}
		flagged = flagged || reading.Flagged
		if reading.Flagged {
			m.Add("<i>", reading.Text, "</i>")
		} else {
			m.Add("", reading.Text, "")
		}
	}
	if column.Cut {
		m.Tag(", …")
	}
	return flagged
}

func rowsNote(t *preview.Table, flagged bool) string {
	note := "All rows"
	if int64(len(t.Rows)) < t.Records {
		note = "The first " + wording.Number(len(t.Rows)) + " of " + wording.Counted(t.Records, "row")
	}
	if t.Shown < t.Fields {
		note += ", and the first " + wording.Number(t.Shown) + " of " + wording.Counted(t.Fields, "column")
	}
	if flagged {
		return note + ". Values in italics are special constants or outside the valid range, and are not plotted."
	}
	return note + "."
}

func (m *Builder) columns(t *preview.Table) {
	const longestOpen = 8
	m.Tag(`<details class="fields"`)
	if t.Fields <= longestOpen {
		m.Tag(" open")
	}
	m.Tag("><summary>Column descriptions</summary><dl>")
	for _, column := range t.Columns {
		m.Add("<dt>", column.Name, " <small>")
		if column.Unit != "" {
			m.Add("", column.Unit, " · ")
		}
		m.Add("", column.Type, "")
		if column.Shape != "" {
			m.Add(" [", column.Shape, "]")
		}
		m.Add("</small><dd>", column.Description, "")
	}
	m.Tag("</dl>")
	if len(t.Columns) < t.Fields {
		m.Add(`<p class="source">The label describes `, wording.Number(t.Fields-len(t.Columns)), " more.</p>")
	}
	m.Tag("</details>")
}
