package portal

import (
	"context"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/readback"
	"github.com/pdssite/pdssite/generator/internal/record"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/index"
)

// products returns the member's products in the order of its records, as the
// first phase of its build left them.
func (m *member) products(ctx context.Context, stated map[*archive.Product]*record.Stated) ([]*archive.Product, error) {
	ix, err := index.Open(ctx, m)
	if err != nil {
		return nil, err
	}
	if err := m.readFields(ctx, ix); err != nil {
		return nil, err
	}
	products, related, err := readback.Products(ctx, ix, m, stated)
	m.related = related
	return products, err
}

func (m *member) readFields(ctx context.Context, ix *index.Index) error {
	fields, err := ix.Stored(ctx)
	m.units, m.types = map[string]string{}, map[string]field.Type{}
	for _, each := range fields {
		if each.Declared != field.Undeclared {
			m.types[strings.Clone(each.Name)] = each.Declared
		}
		if each.Unit != "" {
			m.units[strings.Clone(each.Name)] = strings.Clone(each.Unit)
		}
	}
	return err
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
