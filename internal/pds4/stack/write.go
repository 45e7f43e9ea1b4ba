package stack

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"io"
	"slices"
	"sync"

	"github.com/pdssite/pdssite/internal/pds4/transform"
	"github.com/pdssite/pdssite/internal/pds4/value"
)

// Write writes "csv" in one pass over the data, or "votable" in two, and returns the
// number of rows. After an error, what was written is of no use.
func (t *Table) Write(ctx context.Context, to io.Writer, format string) (int64, error) {
	if format == "votable" {
		if err := t.Survey(ctx, Holds); err != nil {
			return 0, err
		}
	}
	w, encoder := bufio.NewWriter(to), t.Encoder(format)
	chunks := sync.Pool{New: func() any {
		chunk := &textChunk{encoder: encoder}
		chunk.w = bufio.NewWriter(&chunk.text)
		return chunk
	}}
	encoder.Begin(w)
	rows, err := Each(ctx, t, "Converting", func(string) *textChunk { return chunks.Get().(*textChunk) }, func(chunk *textChunk) error {
		defer chunks.Put(chunk)
		_ = chunk.w.Flush() // to memory
		_, err := chunk.text.WriteTo(w)
		return err
	})
	if err != nil {
		return 0, err
	}
	encoder.End(w)
	return rows, w.Flush()
}

type textChunk struct {
	encoder transform.Encoder
	text    bytes.Buffer
	w       *bufio.Writer
}

func (c *textChunk) Add(row *Row) (bool, error) {
	c.encoder.Row(c.w, row.Value)
	return c.text.Len() >= ChunkSize*7/8, nil // before the buffer doubles again
}

// Holds reports whether a column's type has a value.
func Holds(c *transform.Column, v value.Value) bool {
	switch {
	case v.Kind == value.Invalid || v.Kind == value.Huge && c.Kind != value.Real:
		return c.Kind == value.Text
	case v.Kind == value.Uint && c.Kind == value.Int:
		return v.Int() >= 0
	}
	return true
}

// Survey reads every row, and notes what each column holds. It makes text of a
// column with a value that holds refuses, and says so in the Notes.
func (t *Table) Survey(ctx context.Context, holds func(*transform.Column, value.Value) bool) error {
	planned := slices.Clone(t.Columns)
	start := func(product string) *survey {
		return &survey{planned, holds, product, make([]transform.Found, len(planned)), make([]string, len(planned))}
	}
	_, err := Each(ctx, t, "Checking", start, func(s *survey) error {
		for i, found := range s.found {
			c := &t.Columns[i]
			c.Found = transform.Found{
				Null: c.Null || found.Null, Unicode: c.Unicode || found.Unicode,
				Long: c.Long || found.Long, Unsigned: c.Unsigned || found.Unsigned,
			}
			if s.misfits[i] != "" && (c.Kind != value.Text || c.Date) {
				const note = "warning: the column %q is written as text, since %s has %q in it"
				t.Notes = append(t.Notes, fmt.Sprintf(note, c.Name, s.product, s.misfits[i]))
				c.Kind, c.Size, c.Date = value.Text, 0, false
			}
		}
		return nil
	})
	return err
}

// survey is what one product's rows hold, column by column.
type survey struct {
	columns []transform.Column
	holds   func(*transform.Column, value.Value) bool
	product string
	found   []transform.Found
	misfits []string
}

func (s *survey) Add(row *Row) (bool, error) {
	for i := range s.columns {
		c := &s.columns[i]
		for _, place := range c.Places {
			v := row.Value(place)
			s.found[i].Add(v)
			if s.misfits[i] == "" && !s.holds(c, v) {
				s.misfits[i] = transform.Text(v)
			}
		}
	}
	return false, nil
}
