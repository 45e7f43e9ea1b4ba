package transform

import (
	"bufio"

	"github.com/pdssite/pdssite/internal/pds4/value"
	"github.com/pdssite/pdssite/internal/render"
)

type csvEncoder struct{ *Heading }

func (e csvEncoder) Begin(w *bufio.Writer) {
	for place, name := range e.PlaceNames() {
		if place > 0 {
			render.Raw(w, ",")
		}
		render.Raw(w, render.Cell(name))
	}
	render.Raw(w, "\r\n")
}

func (e csvEncoder) Row(w *bufio.Writer, row Row) {
	for place := range int32(e.Width) {
		if place > 0 {
			render.Raw(w, ",")
		}
		// A lone empty cell is quoted too, since readers skip blank lines.
		if v := row(place); isText(v) || v.Kind == value.Bits || v.Kind == value.Empty && e.Width == 1 {
			render.Raw(w, render.Cell(Text(v)))
		} else {
			_, _ = w.Write(v.Append(w.AvailableBuffer())) // w keeps any error
		}
	}
	render.Raw(w, "\r\n")
}

func (csvEncoder) End(*bufio.Writer) {}
