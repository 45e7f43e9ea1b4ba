package relate

import (
	"context"
	"slices"

	"github.com/pdssite/pdssite/generator/internal/archive"
)

// Join relates products that come from sites built apart, as if they had been
// read together. Members need only their IDs, and references no products. The
// archive has no labels to load, and needs no Close.
func Join(ctx context.Context, products []*archive.Product) (*archive.Archive, error) {
	a, external := &archive.Archive{}, map[string]*archive.Product{}
	for _, product := range products {
		if product.Origin == archive.Labelled {
			a.Labels = append(a.Labels, product)
		} else if other := external[product.ID.LID]; other == nil || archive.CompareIDs(other, product) < 0 {
			external[product.ID.LID] = product // a bare reference has no version, so any label beats it
		}
	}
	orderVersions(a)
	if err := linkMembers(ctx, a); err != nil {
		return nil, err
	}
	err := addContext(a, func(lid, name string) (*archive.Product, error) {
		product := external[lid]
		if product == nil {
			return nil, &UnknownContextError{lid}
		}
		delete(external, lid)
		if product.Origin == archive.ContextReference && name != "" {
			product.Title = name
		}
		return product, nil
	})
	var unnamed []*archive.Product
	for lid, product := range external {
		if a.LatestOf(lid) == nil {
			unnamed = append(unnamed, product)
		}
	}
	slices.SortFunc(unnamed, archive.CompareIDs)
	a.Products = merge(a.Products, unnamed)
	a.Index()
	return a, err
}

// UnknownContextError is a reference for which Join was given no product.
type UnknownContextError struct {
	LID string
}

func (e *UnknownContextError) Error() string {
	return "no site has the context product " + e.LID + ": build the site that names it again"
}
