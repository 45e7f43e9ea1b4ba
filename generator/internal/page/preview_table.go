package page

import (
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/preview"
)

// rows writes a table's first rows. End tags that HTML implies are left out.
func (m *markup) rows(t *preview.Table, name string) {
	if len(t.Rows) == 0 {
		return
	}
	m.add(`<div class="scroll" tabindex="0" role="group" aria-label="Rows of `, shorten(name, 100), `"><table class="data"><thead><tr><th>#`)
	for _, column := range t.Columns[:t.Shown] {
		if m.tag("<th"); !column.Numeric {
			m.tag(` class="t"`)
		}
		m.add(">", column.Name, "")
		if column.Shape != "" {
			m.add("<small>", strings.TrimSpace(column.Unit+" ["+column.Shape+"]"), "</small>")
		} else if column.Unit != "" {
			m.add("<small>", column.Unit, "</small>")
		}
	}
	m.tag("<tbody>")
	flagged := false
	for number, row := range t.Rows {
		m.add("<tr><th>", strconv.Itoa(number+1), "")
		for i, cell := range row {
			flagged = m.cell(&t.Columns[i], cell) || flagged
		}
	}
	m.add(`</table></div><p class="source">`, rowsNote(t, flagged), "</p>")
}

// cell reports whether it has put any value in italics.
func (m *markup) cell(column *preview.Column, cell preview.Cell) (flagged bool) {
	if column.Numeric {
		m.tag("<td>")
	} else {
		m.tag(`<td class="t">`)
	}
	for i, reading := range cell {
		if i > 0 {
			m.tag(", ")
		}
		if flagged = flagged || reading.Flagged; reading.Flagged {
			m.add("<i>", reading.Text, "</i>")
		} else {
			m.add("", reading.Text, "")
		}
	}
	if column.Cut {
		m.tag(", …")
	}
	return flagged
}

func rowsNote(t *preview.Table, flagged bool) string {
	note := "All rows"
	if int64(len(t.Rows)) < t.Records {
		note = "The first " + number(len(t.Rows)) + " of " + counted(t.Records, "row")
	}
	if t.Shown < t.Fields {
		note += ", and the first " + number(t.Shown) + " of " + counted(t.Fields, "column")
	}
	if flagged {
		return note + ". Values in italics are special constants or outside the valid range, and are not plotted."
	}
	return note + "."
}

func (m *markup) columns(t *preview.Table) {
	const longestOpen = 8
	if m.tag(`<details class="fields"`); t.Fields <= longestOpen {
		m.tag(" open")
	}
	m.tag("><summary>Column descriptions</summary><dl>")
	for _, column := range t.Columns {
		m.add("<dt>", column.Name, " <small>")
		if column.Unit != "" {
			m.add("", column.Unit, " · ")
		}
		if m.add("", column.Type, ""); column.Shape != "" {
			m.add(" [", column.Shape, "]")
		}
		m.add("</small><dd>", column.Description, "")
	}
	if m.tag("</dl>"); len(t.Columns) < t.Fields {
		m.add(`<p class="source">The label describes `, number(t.Fields-len(t.Columns)), " more.</p>")
	}
	m.tag("</details>")
}
