package portal

import (
	"context"
	"strings"
	"unique"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/record"
	"github.com/pdssite/pdssite/generator/internal/relations"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/index"
)

// rowsAtOnce bounds the memory that reading a member's rows takes.
const rowsAtOnce = 2000

// products returns the member's products in the order of its records, as the
// first phase of its build left them.
func (m *member) products(ctx context.Context, stated map[*archive.Product]*record.Stated) ([]*archive.Product, error) {
	ix, err := index.Open(ctx, m)
	if err != nil {
		return nil, err
	}
	if err := m.readUnits(ctx, ix); err != nil {
		return nil, err
	}
	var products []*archive.Product
	for len(products) < ix.Len() {
		hits := make([]index.Hit, min(rowsAtOnce, ix.Len()-len(products)))
		for i := range hits {
			hits[i].Number = len(products) + i
		}
		rows, err := ix.Rows(ctx, hits)
		if err != nil {
			return nil, err
		}
		for _, row := range rows {
			products = append(products, productOf(row))
		}
	}
	data, err := relations.Fetch(ctx, m)
	if data == nil {
		return products, err
	}
	m.related = true
	if err := relations.Apply(data, products, stated); err != nil {
		return nil, fault.Input("%w", &index.DamagedError{Path: layout.Relations, Err: err})
	}
	return products, nil
}

func (m *member) readUnits(ctx context.Context, ix *index.Index) error {
	fields, err := ix.Fields(ctx)
	m.units = map[string]string{}
	for _, each := range fields {
		if each.Unit != "" {
			m.units[strings.Clone(each.Name)] = strings.Clone(each.Unit)
		}
	}
	return err
}

func productOf(row field.Record) *archive.Product {
	// Copies, or each value would keep its whole shard in memory.
	text := func(name string) string { return strings.Clone(row.First(name)) }
	product := &archive.Product{
		Name: archive.Name{
			ID:    lidvid.ID{LID: text(field.LID), VID: unique.Make(row.First(field.VID)).Value()},
			Class: unique.Make(row.First(field.ProductClass)).Value(), Title: text(field.Title),
		},
		Start: text(field.StartTime), Stop: text(field.StopTime),
	}
	switch row.First(field.External) {
	case "label":
		product.Origin = archive.ContextLabel
	case "reference":
		product.Origin = archive.ContextReference
	default:
		// The path only decides between duplicates, as it does in a build.
		product.Path = strings.Clone(exchange.UnescapePath(row.First(field.LabelURL)))
	}
	return product
}

// count returns how many collections and basic products there are, each LID once.
func count(products []*archive.Product) (collections, basic int) {
	for i, product := range products {
		switch {
		case product.Origin != archive.Labelled || i > 0 && products[i-1].ID.LID == product.ID.LID:
		case product.Class == "Product_Collection":
			collections++
		case !product.IsDataSet():
			basic++
		}
	}
	return collections, basic
}
