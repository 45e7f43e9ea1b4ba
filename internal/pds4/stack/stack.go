// Package stack makes one table of the tables of many products: it matches their columns, brings
// those to one type and unit, and keeps the rows of a span of time. The command and the browser's
// engine both use it, and so write the same bytes.
//
//	t, err := Plan(ctx, products, options) // reads the labels
//	err = t.Write(ctx, w, "csv")           // reads the data
//
// Products are read several at a time, and only a bounded part of each waits in memory.
package stack

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/object"
	"github.com/pdssite/pdssite/internal/pds4/transform"
)

// Product is a label and its files, wherever they lie.
type Product struct {
	// ID is its LIDVID, or the address of a label that was given alone.
	ID string
	// Start and Stop are its times, where it has them.
	Start, Stop string
	// Label is called for each pass, so that no tree is kept. It is nil for a product without data.
	Label func(context.Context) (*label.Node, error)
	// File finds the file of one of the label's objects.
	File func(object.Object) (File, error)
	// Attributes holds those of Options.Columns that may name attributes of labels.
	Attributes map[string]Attribute
}

// File is a data file.
type File struct {
	Name string
	// Size is 0 if it is not known.
	Size int64
	// MD5 is what Open holds the file to, or "". A file that differs ends in an error.
	MD5  string
	Open func(context.Context) (io.ReadCloser, error)
}

// Attribute is what one label says, which each of its rows repeats.
type Attribute struct {
	// DataType is that of a field, as ASCII_Real.
	DataType, Value, Unit string
}

// Options choose among the tables, columns and rows.
type Options struct {
	// Object is a number or name for object.IsCalled. By default each product gives its first table.
	Object string
	// Columns are names, in the order wanted. By default they are all that any table has.
	Columns []string
	// Suggest, if set, offers what a name among Columns that fits nothing may have meant.
	Suggest func(name string, columns []string) string
	// Span keeps the rows whose TimeColumn is within it. That is by default a table's one column of dates.
	Span       Span
	TimeColumn string
	// Alone is for a label that was given by itself. It leaves out the column of LIDVIDs.
	Alone bool
	// Raw and AsLabelled are as in transform.Source.
	Raw, AsLabelled bool
	// Progress, if set, is called from any goroutine.
	Progress func(stage string, done, total int)
}

// Table is the plan of one table. No data have been read for it.
type Table struct {
	transform.Heading
	// Products counts those that give a table, with so many Bytes of files and Records by their labels.
	Products       int
	Bytes, Records int64
	// WithoutTable and OutsideSpan count the products that are passed over.
	WithoutTable, OutsideSpan int
	// Notes tell what the user could not know otherwise, such as which units were converted.
	Notes []string

	options  Options
	products []*Product
	merged   []*column // beside Columns
	warned   map[string]bool
}

// ChoiceError is a choice of products or columns that gives no one table.
type ChoiceError string

func (e ChoiceError) Error() string { return string(e) }

func refuse(format string, args ...any) error { return ChoiceError(fmt.Sprintf(format, args...)) }

// ReadError is a product that cannot be read.
type ReadError struct {
	// Product is its ID, and File is "" unless the fault may be a data file's.
	Product, File string
	Err           error
}

func (e *ReadError) Error() string {
	return strings.TrimSuffix(e.Product+": "+e.File, ": ") + ": " + e.Err.Error()
}

func (e *ReadError) Unwrap() error { return e.Err }

// Plan reads the products' labels, and settles the columns.
func Plan(ctx context.Context, products []*Product, options Options) (*Table, error) {
	t, all, err := gather(ctx, products, options)
	if err != nil {
		return nil, err
	}
	return t, t.choose(all)
}

// Offer is a column that can be asked for, unless it has a Clash.
type Offer struct{ Name, Unit, Description, Clash string }

// Offers returns the columns of all the products' tables, and a Table that only has its counts.
func Offers(ctx context.Context, products []*Product, options Options) (t *Table, offers []Offer, err error) {
	t, all, err := gather(ctx, products, options)
	if err != nil {
		return nil, nil, err
	}
	for _, c := range all.ofTables {
		offers = append(offers, Offer{c.Name, c.Unit, c.Description, c.clash})
	}
	return t, offers, nil
}

func gather(ctx context.Context, products []*Product, options Options) (*Table, *columns, error) {
	t, all := &Table{options: options, warned: map[string]bool{}}, newColumns()
	covering := slices.DeleteFunc(slices.Clone(products), func(p *Product) bool { return p.Label != nil && !options.Span.meets(p) })
	t.OutsideSpan = len(products) - len(covering)
	sortByStart(covering)
	// A product that is asked for by itself may have its numbers in an array.
	if len(products) == 1 {
		t.options.Object = firstList(ctx, products[0], options.Object)
	}
	read, several := 0, 0
	err := inOrder(ctx, len(covering), labelsAtOnce, 1, func(ctx context.Context, i int, emit func(*part) error) error {
		p, err := t.open(ctx, covering[i])
		if err != nil {
			return err
		}
		return emit(p)
	}, func(p *part) error {
		read++
		t.report("Reading labels", read, len(covering))
		if p == nil {
			t.WithoutTable++
			return nil
		}
		several += min(p.others, 1)
		all.add(p)
		return t.include(p)
	})
	if several > 0 {
		t.Notes = append(t.Notes, "only the first table was taken from "+Count(several, "product")+" with several; --object names another")
	}
	if err == nil && t.Products == 0 {
		err = t.nothingFound(len(products))
	}
	return t, all, err
}

func (t *Table) include(p *part) error {
	if t.Products == 0 {
		t.Name, t.Description = p.Name, p.Description
	}
	if t.Name != p.Name {
		t.Name = "table"
	}
	if t.Description != p.Description {
		t.Description = ""
	}
	t.Products, t.Bytes, t.Records = t.Products+1, t.Bytes+p.file.Size, t.Records+p.Records
	t.products = append(t.products, p.product)
	t.warn(p.product, p.warnings)
	_, err := t.timePlace(p)
	return err
}

// warn notes each of a product's warnings once, though every pass repeats them.
func (t *Table) warn(product *Product, warnings []string) {
	for _, warning := range warnings {
		if note := "warning: " + product.ID + ": " + warning; !t.warned[note] {
			t.Notes, t.warned[note] = append(t.Notes, note), true
		}
	}
}

func (t *Table) nothingFound(matches int) error {
	wanted := "a data table"
	if t.options.Object != "" {
		wanted = fmt.Sprintf("a table %q", t.options.Object)
	}
	if t.OutsideSpan > 0 {
		wanted += " within the span of time"
	}
	if matches == 0 {
		return refuse("no product matches")
	}
	return refuse("no match has %s (%s looked at)", wanted, Count(matches, "product"))
}

// Count returns "1 table" or "2 tables".
func Count[N int | int64](number N, noun string) string {
	if number == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", number, noun)
}

func (t *Table) report(stage string, done, total int) {
	if t.options.Progress != nil {
		t.options.Progress(stage, done, total)
	}
}
