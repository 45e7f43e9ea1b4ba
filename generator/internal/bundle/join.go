package bundle

import (
	"context"
	"slices"
)

// Join relates products that come from sites built apart, as if they had been
// read together. Members need only their IDs, and references no products. The
// archive has no labels to load, and needs no Close.
func Join(ctx context.Context, products []*Product) (*Archive, error) {
	a, external := &Archive{}, byLID{}
	for _, product := range products {
		if product.Origin == Labelled {
			a.labels = append(a.labels, product)
		} else if other := external[product.ID.LID]; other == nil || compareIDs(other, product) < 0 {
			external[product.ID.LID] = product // a bare reference has no version, so any label beats it
		}
	}
	latest := a.orderVersions()
	if err := a.linkMembers(ctx, latest); err != nil {
		return nil, err
	}
	err := a.addContext(latest, func(lid, name string) (*Product, error) {
		product := external[lid]
		if product == nil {
			return nil, &UnknownContextError{lid}
		}
		if delete(external, lid); product.Origin == ContextReference && name != "" {
			product.Title = name
		}
		return product, nil
	})
	var unnamed []*Product
	for lid, product := range external {
		if latest[lid] == nil {
			unnamed = append(unnamed, product)
		}
	}
	slices.SortFunc(unnamed, compareIDs)
	a.Products = merge(a.Products, unnamed)
	return a, err
}

// UnknownContextError is a reference for which Join was given no product.
type UnknownContextError struct {
	LID string
}

func (e *UnknownContextError) Error() string {
	return "no site has the context product " + e.LID + ": build the site that names it again"
}
