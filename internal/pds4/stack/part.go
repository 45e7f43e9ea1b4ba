package stack

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/object"
	"github.com/pdssite/pdssite/internal/pds4/table"
	"github.com/pdssite/pdssite/internal/pds4/transform"
)

// part is one product's table.
type part struct {
	*transform.Table
	product *Product
	object  object.Object
	file    File
	// others counts the product's tables that might have been meant instead.
	others int
	// reading is where the table's next pass reads from.
	reading  io.Reader
	warnings []string
}

// open returns nil for a product without a table.
func (t *Table) open(ctx context.Context, product *Product) (*part, error) {
	if product.Label == nil {
		return nil, nil
	}
	root, err := product.Label(ctx)
	if err != nil {
		return nil, &ReadError{Product: product.ID, Err: err}
	}
	tables := slices.DeleteFunc(object.All(root), func(o object.Object) bool { return !isWanted(o, t.options.Object) })
	if len(tables) == 0 {
		return nil, nil
	}
	p := &part{product: product, object: tables[0], others: len(tables) - 1}
	p.Table, err = transform.OpenTable(transform.Source{
		Node: p.object.Node, Raw: t.options.Raw, AsLabelled: t.options.AsLabelled,
		Open: func() (io.ReadCloser, error) { return io.NopCloser(p.reading), nil },
		Warn: func(message string) { p.warnings = append(p.warnings, message) },
	})
	if err == nil {
		p.file, err = product.File(p.object)
	}
	if err != nil {
		return nil, &ReadError{Product: product.ID, Err: err}
	}
	labelled := p.object.Node.Parent.Get("File", "md5_checksum")
	if labelled != "" && p.file.MD5 != "" && !strings.EqualFold(labelled, p.file.MD5) {
		p.warnings = append(p.warnings, p.file.Name+" fails its checksum, so it has changed since it was labelled")
	}
	return p, nil
}

func isWanted(o object.Object, called string) bool {
	if called != "" {
		return o.IsCalled(called) && transform.Suits(o.Node, "csv")
	}
	// Inventories, manifests and supplements of metadata are tables about the archive.
	return table.KindOf(o.Node) != 0 && strings.HasPrefix(o.Node.Name, "Table_") && o.Node.Parent.Name != "File_Area_Metadata"
}

// firstList returns the number of a product's first array of one dimension, if it has no table and none is called for.
func firstList(ctx context.Context, product *Product, called string) string {
	if called != "" || product.Label == nil {
		return called
	}
	root, err := product.Label(ctx)
	if err != nil {
		return "" // open tells of it
	}
	objects := slices.DeleteFunc(object.All(root), func(o object.Object) bool { return !transform.Suits(o.Node, "csv") })
	if len(objects) == 0 || slices.ContainsFunc(objects, func(o object.Object) bool { return table.KindOf(o.Node) != 0 }) {
		return ""
	}
	return fmt.Sprint(objects[0].Number)
}

// read visits a part's rows, and then reads its file to the end, where its checksum is told.
func (p *part) read(ctx context.Context, count func(bytes int), visit func(transform.Row) error) error {
	file, err := p.file.Open(ctx)
	if err != nil {
		return &ReadError{Product: p.product.ID, Err: err}
	}
	defer file.Close()
	source := &meter{ctx: ctx, from: file, count: count}
	p.reading = source
	var stopped error
	err = p.Rows(func(row transform.Row) error {
		stopped = visit(row)
		return stopped
	})
	if stopped != nil {
		return stopped
	}
	if p.file.MD5 != "" {
		_, _ = io.Copy(io.Discard, source) // which keeps its failure
	}
	// Damage on the way explains a bad record better than the record does.
	if source.failure != nil {
		return &ReadError{Product: p.product.ID, Err: source.failure}
	}
	if err != nil {
		return &ReadError{p.product.ID, p.file.Name, err}
	}
	return nil
}

// meter counts what is read, and stops when the run is interrupted.
type meter struct {
	ctx     context.Context
	from    io.Reader
	count   func(int)
	failure error
}

func (m *meter) Read(into []byte) (int, error) {
	m.failure = cmp.Or(m.failure, m.ctx.Err())
	if m.failure != nil {
		return 0, m.failure
	}
	n, err := m.from.Read(into)
	if !errors.Is(err, io.EOF) {
		m.failure = err
	}
	m.count(n)
	return n, err
}
