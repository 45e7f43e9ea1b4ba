package transform

import (
	"bufio"

	"github.com/pdssite/pdssite/internal/pds4/value"
	"github.com/pdssite/pdssite/internal/render"
)

func writeCSV(w *bufio.Writer, t *Table) error {
	// Standard output cannot be taken back, so the records are counted first.
	if err := t.Rows(func(Row) error { return nil }); err != nil {
		return err
	}
	for place, name := range t.PlaceNames() {
		if place > 0 {
			render.Raw(w, ",")
		}
		render.Raw(w, render.Cell(name))
	}
	render.Raw(w, "\r\n")
	return t.Rows(func(row Row) error {
		for place := range int32(t.Width) {
			if place > 0 {
				render.Raw(w, ",")
			}
			// A lone empty cell is quoted too, since readers skip blank lines.
			if v := row(place); isText(v) || v.Kind == value.Bits || v.Kind == value.Empty && t.Width == 1 {
				render.Raw(w, render.Cell(Text(v)))
			} else {
				_, _ = w.Write(v.Append(w.AvailableBuffer())) // w keeps any error
			}
		}
		render.Raw(w, "\r\n")
		return render.Err(w)
	})
}
