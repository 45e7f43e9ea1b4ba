package stack

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"

	"github.com/pdssite/pdssite/internal/pds4/pdstime"
	"github.com/pdssite/pdssite/internal/pds4/table"
	"github.com/pdssite/pdssite/internal/pds4/transform"
	"github.com/pdssite/pdssite/internal/pds4/unit"
	"github.com/pdssite/pdssite/internal/pds4/value"
)

// ChunkSize is about the memory that a Chunk should take.
const ChunkSize = 1 << 20

// Chunk gathers some rows of one product, in the form that a writer wants.
type Chunk interface {
	// Add copies a row, and reports whether the chunk is full.
	Add(*Row) (full bool, err error)
}

// Each reads all rows. They are gathered into chunks on several goroutines, and
// consume gets those in their order on the caller's. It returns the number of rows.
func Each[C Chunk](ctx context.Context, t *Table, stage string, start func(product string) C, consume func(C) error) (int64, error) {
	var rows, bytes atomic.Int64
	count := func(n int) {
		const megabyte = 1_000_000
		t.report(stage+", megabytes", int(bytes.Add(int64(n))/megabyte), int(t.Bytes/megabyte))
	}
	warnings := make([][]string, len(t.products))
	produce := func(ctx context.Context, i int, emit func(C) error) error {
		var chunk C
		held := int64(0)
		send := func() error {
			rows.Add(held)
			held = 0
			return emit(chunk)
		}
		p, err := t.open(ctx, t.products[i])
		if err != nil {
			return err
		}
		if p == nil {
			return &ReadError{Product: t.products[i].ID, Err: errChanged}
		}
		err = t.rowsOf(ctx, p, count, func(row *Row) error {
			held++
			if held == 1 {
				chunk = start(t.products[i].ID)
			}
			full, err := chunk.Add(row)
			if err != nil || !full {
				return err
			}
			return send()
		})
		warnings[i] = p.warnings
		if err != nil || held == 0 {
			return err
		}
		return send()
	}
	atOnce, ahead := tablesAtOnce, chunksAhead
	if t.Width > ChunkSize/32 { // one row fills a chunk
		atOnce, ahead = 1, 0
	}
	err := inOrder(ctx, len(t.products), atOnce, ahead, produce, consume)
	for i, product := range t.products {
		t.warn(product, warnings[i])
	}
	return rows.Load(), err
}

// Row is one of the joined table, until the next is read.
type Row struct {
	sources []source
	own     transform.Row
	// reader is nil for an array.
	reader *table.Rows
}

// Value is a transform.Row.
func (r *Row) Value(place int32) value.Value {
	switch from := &r.sources[place]; {
	case from.place < 0:
		return from.constant
	case from.adapt == nil:
		return r.own(from.place)
	default:
		return from.adapt(r.own(from.place))
	}
}

// Plain is value.Codec.Plain for a place. The bits are those of its column's Kind, as it was planned.
func (r *Row) Plain(place int32) (word uint64, ok bool) {
	if from := &r.sources[place]; from.place >= 0 && from.adapt == nil && r.reader != nil {
		return r.reader.Plain(int(from.place))
	}
	return 0, false
}

// PlainText is value.Codec.PlainText for a place, but that a constant may be any UTF-8.
func (r *Row) PlainText(place int32) (text []byte, ok bool) {
	switch from := &r.sources[place]; {
	case from.place < 0:
		return from.constant.Bytes, from.constant.Kind == value.Text
	case from.adapt == nil && r.reader != nil:
		return r.reader.PlainText(int(from.place))
	}
	return nil, false
}

// source says how one place of the joined row is filled from a product.
type source struct {
	// place is in the product's own row, or -1 for the constant.
	place    int32
	constant value.Value
	// adapt is nil for a value that stays as it is.
	adapt func(value.Value) value.Value
}

func (t *Table) rowsOf(ctx context.Context, p *part, count func(int), visit func(*Row) error) error {
	timePlace, err := t.timePlace(p)
	if err != nil {
		return err
	}
	var rounded error
	sources, err := t.sources(p, &rounded)
	if err != nil {
		return err
	}
	joined := &Row{sources: sources}
	record := 0
	return p.read(ctx, count, func(row transform.Row) error {
		joined.own, joined.reader = row, p.Reader()
		record++
		if timePlace >= 0 {
			within, ok := t.options.Span.holds(row(timePlace))
			if !ok {
				fault := fmt.Errorf("record %d has the time %q, which is no date", record, transform.Text(row(timePlace)))
				return &ReadError{p.product.ID, p.file.Name, fault}
			}
			if !within {
				return nil
			}
		}
		if err := visit(joined); err != nil {
			return err
		}
		return rounded
	})
}

var errChanged = errors.New("its label changed while it was being read")

// sources binds a part to the joined row. A whole number that a column of reals would round sets rounded.
func (t *Table) sources(p *part, rounded *error) ([]source, error) {
	named := make(map[string]transform.Column, len(p.Columns))
	for _, own := range p.Columns {
		named[own.Name] = own
	}
	sources := make([]source, t.Width)
	for i, c := range t.merged {
		places := t.Columns[i].Places
		for _, place := range places {
			sources[place].place = -1
		}
		if c == nil {
			sources[places[0]].constant = value.Value{Kind: value.Text, Bytes: []byte(p.product.ID)}
			continue
		}
		if attribute, has := p.product.Attributes[c.Name]; has && c.isAttribute {
			own, v := attribute.column(c.Name)
			if adapt := c.adapter(own, p.product.ID, rounded); adapt != nil {
				v = adapt(v)
			}
			sources[places[0]].constant = v
		} else if own, has := named[c.Name]; has {
			if len(own.Places) != len(places) {
				return nil, &ReadError{Product: p.product.ID, Err: errChanged}
			}
			adapt := c.adapter(own, p.product.ID, rounded)
			for nth, place := range places {
				sources[place] = source{place: own.Places[nth], adapt: adapt}
			}
		}
	}
	return sources, nil
}

// adapter returns what brings a product's values to the column's unit and type, or nil.
func (c *column) adapter(own transform.Column, product string, rounded *error) func(value.Value) value.Value {
	if c.mixedDates && own.DayOfYear {
		return calendarDate
	}
	factor, shift, _ := unit.Between(c.Name, own.Unit, c.Unit)
	switch {
	case factor != 1 || shift != 0:
		scaling := value.Scaling(factor, shift)
		return func(v value.Value) value.Value {
			if !v.IsNumber() {
				return v
			}
			return scaling.InterpretDecimal(v).Double()
		}
	case c.Kind != value.Real && c.Kind != value.Complex, c.Kind == own.Kind && c.Size == own.Size:
		return nil
	}
	return func(v value.Value) value.Value {
		var found transform.Found
		found.Add(v)
		if found.Long || v.Kind == value.Huge {
			*rounded = refuse("the column %q holds reals for %s, which would round the whole number %s of %s: leave that column out, "+
				"or narrow the search to one kind of table", c.Name, c.realIn, v, product)
		}
		if !v.IsNumber() {
			return v
		}
		return v.Double()
	}
}

// calendarDate turns 2020-061T12:00Z into 2020-03-01T12:00Z.
func calendarDate(v value.Value) value.Value {
	const length = len("2020-061")
	if len(v.Bytes) < length {
		return v
	}
	if day, ok := pdstime.Parse(string(v.Bytes[:length])); ok && day.Precision == pdstime.Day {
		v.Bytes = append([]byte(day.Date(pdstime.Day)), v.Bytes[length:]...)
	}
	return v
}
