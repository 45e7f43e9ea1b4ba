package stack

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/transform"
	"github.com/pdssite/pdssite/internal/pds4/unit"
	"github.com/pdssite/pdssite/internal/pds4/value"
)

// sourceName is that of the first column, which says where each row came from.
const sourceName = "lidvid"

// column is what the products have under one name.
type column struct {
	transform.Column
	// first is the first product to have it, whose unit it takes, and firstType its type there.
	first, firstType string
	// realIn is a product in which it holds reals, or is converted to them.
	realIn      string
	isAttribute bool
	// mixedDates says that some products count days of the year, and others do not.
	mixedDates bool
	// clash says why the column cannot be had, and conversions what is done to its units.
	clash       string
	conversions []string
}

// columns gathers those of all products, in the order in which they are met.
type columns struct {
	ofTables         []*column
	named, attribute map[string]*column
}

func newColumns() *columns {
	return &columns{named: map[string]*column{}, attribute: map[string]*column{}}
}

func (all *columns) add(p *part) {
	for _, own := range p.Columns {
		if all.named[own.Name] == nil {
			all.named[own.Name] = newColumn(own, p.product.ID)
			all.ofTables = append(all.ofTables, all.named[own.Name])
		}
		all.named[own.Name].merge(own, p.product.ID)
	}
	for name, attribute := range p.product.Attributes {
		own, _ := attribute.column(name)
		if all.attribute[name] == nil {
			all.attribute[name] = newColumn(own, p.product.ID)
			all.attribute[name].isAttribute = true
		}
		all.attribute[name].merge(own, p.product.ID)
	}
}

func (a Attribute) column(name string) (transform.Column, value.Value) {
	as, _ := value.TypeOf(a.DataType)
	own := transform.Column{Name: name, Unit: a.Unit, Description: "From the product's label.", Kind: as.Kind, Date: as.IsDate()}
	if isNumber(as.Kind) {
		own.Size = 8
	}
	return own, as.Read([]byte(a.Value))
}

func newColumn(own transform.Column, product string) *column {
	return &column{first: product, firstType: typeName(own), Column: transform.Column{
		Name: own.Name, Unit: own.Unit, Kind: own.Kind, Size: own.Size, Date: own.Date, DayOfYear: own.DayOfYear, Shape: own.Shape,
	}}
}

func isNumber(kind value.Kind) bool { return kind.IsWhole() || kind == value.Real }

// merge widens the column to hold one more product's values, or notes why it cannot.
func (c *column) merge(own transform.Column, product string) {
	if c.clash != "" {
		return
	}
	if c.Kind != own.Kind && (!isNumber(c.Kind) || !isNumber(own.Kind)) || !slices.Equal(c.Shape, own.Shape) {
		c.clash = fmt.Sprintf("holds %s in %s, but %s in %s", c.firstType, c.first, typeName(own), product)
		return
	}
	factor, shift, ok := unit.Between(c.Name, own.Unit, c.Unit)
	converts := factor != 1 || shift != 0
	if !ok || converts && !isNumber(c.Kind) && c.Kind != value.Complex {
		c.clash = fmt.Sprintf("has %s in %s, but %s in %s", unitName(c.Unit), c.first, unitName(own.Unit), product)
		return
	}
	if converts {
		c.noteConversion(own.Unit, factor, shift)
	}
	if c.realIn == "" && (converts || own.Kind == value.Real) {
		c.realIn = product
	}
	switch {
	case c.Kind == value.Complex && converts:
		c.Size = 16
	case c.Kind == own.Kind && !converts:
		c.Size = max(c.Size, own.Size)
	case c.realIn != "":
		c.Kind, c.Size = value.Real, 8
	default:
		c.Kind, c.Size = value.Int, 8
	}
	c.Description = cmp.Or(c.Description, own.Description)
	c.Date = c.Date && own.Date
	c.mixedDates = c.Date && (c.mixedDates || c.DayOfYear != own.DayOfYear)
}

func (c *column) noteConversion(from string, factor, shift float64) {
	note := fmt.Sprintf("%q is converted from %s to %s (× %v", c.Name, from, c.Unit, factor)
	if shift != 0 {
		note += fmt.Sprintf(" %+g", shift)
	}
	note += ")"
	if !slices.Contains(c.conversions, note) {
		c.conversions = append(c.conversions, note)
	}
}

func typeName(c transform.Column) string {
	name := map[value.Kind]string{
		value.Text: "text", value.Bool: "booleans", value.Int: "whole numbers", value.Uint: "whole numbers",
		value.Real: "reals", value.Complex: "complex numbers", value.Bits: "bit strings",
	}[c.Kind]
	if c.Date {
		name = "dates"
	}
	if len(c.Shape) == 0 {
		return name
	}
	sizes := make([]string, len(c.Shape))
	for i, size := range c.Shape {
		sizes[i] = strconv.Itoa(size)
	}
	return name + " (" + strings.Join(sizes, " × ") + " in a row)"
}

func unitName(written string) string {
	if written == "" {
		return "no unit"
	}
	return "the unit " + strconv.Quote(written)
}

// choose lays out the columns that were asked for.
func (t *Table) choose(all *columns) error {
	chosen := all.ofTables
	if len(t.options.Columns) > 0 {
		chosen = nil
	}
	for _, name := range t.options.Columns {
		switch c := cmp.Or(all.named[name], all.attribute[name]); {
		case name == sourceName && all.named[name] == nil && !t.options.Alone, slices.Contains(chosen, c):
		case c == nil:
			return t.noColumn(name, all.ofTables)
		default:
			chosen = append(chosen, c)
		}
	}
	if !t.options.Alone {
		source := transform.Column{Name: sourceName, Kind: value.Text, Description: "The product that the row came from."}
		t.place(source, nil)
	}
	for _, c := range chosen {
		if c.clash != "" {
			return refuse("the column %q %s: leave that column out, or narrow the search to one kind of table", c.Name, c.clash)
		}
		shown := c.Column
		for shown.Name == sourceName && !t.options.Alone || shown.Name != c.Name && all.named[shown.Name] != nil {
			shown.Name += "#2"
		}
		t.place(shown, c)
		t.Notes = append(t.Notes, c.conversions...)
	}
	return nil
}

func (t *Table) place(shown transform.Column, c *column) {
	repetitions := 1
	for _, size := range shown.Shape {
		repetitions *= size
	}
	for range repetitions {
		shown.Places = append(shown.Places, int32(t.Width))
		t.Width++
	}
	t.Columns, t.merged = append(t.Columns, shown), append(t.merged, c)
}

func (t *Table) noColumn(name string, known []*column) error {
	const mostListed = 40
	var names []string
	for _, c := range known {
		names = append(names, c.Name)
	}
	var fix string
	if t.options.Suggest != nil {
		fix = t.options.Suggest(name, names)
	}
	if len(names) > mostListed {
		names = append(names[:mostListed], "and more")
	}
	return refuse("no table has a column %q; %s", name, cmp.Or(fix, "the columns are "+strings.Join(names, ", ")))
}
