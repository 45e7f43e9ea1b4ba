package bundle

import (
	"cmp"
	"slices"

	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

// addContext points each reference at a product, making those that the input lacks.
func (a *Archive) addContext(latest byLID, supply func(lid, name string) (*Product, error)) error {
	uses := map[*Reference]int{}
	for _, product := range a.labels {
		for _, reference := range product.Context {
			uses[reference]++
		}
	}
	names := map[string]map[string]int{}
	for reference, count := range uses {
		if reference.LID != "" && latest[reference.LID] == nil {
			if names[reference.LID] == nil {
				names[reference.LID] = map[string]int{}
			}
			names[reference.LID][reference.Name] += count
		}
	}

	added := byLID{}
	var products []*Product
	for lid, counts := range names {
		product, err := supply(lid, commonest(counts))
		if err != nil {
			return err
		}
		added[lid], products = product, append(products, product)
	}
	for reference := range uses {
		reference.Product = cmp.Or(latest[reference.LID], added[reference.LID])
	}
	slices.SortFunc(products, compareIDs)
	a.Products = merge(a.Products, products)
	return nil
}

func (a *Archive) contextProduct(lid, name string, entry *registered) (*Product, error) {
	product := &Product{ID: lidvid.ID{LID: lid}, Origin: ContextReference, Class: contextClass}
	product.Title = cmp.Or(name, product.ID.Name())
	if entry == nil || entry.text == nil {
		return product, nil
	}
	doc, err := label.Parse(entry.text)
	if err != nil {
		return nil, err
	}
	summarize(product, doc.Root)
	product.Origin = ContextLabel
	product.tree, err = a.spill.write(new(encoder).document(doc))
	return product, err
}

// commonest breaks a tie by byte order, and prefers any name to none.
func commonest(counts map[string]int) string {
	best := ""
	for name, count := range counts {
		if name != "" && (best == "" || count > counts[best] || count == counts[best] && name < best) {
			best = name
		}
	}
	return best
}

// merge joins two lists in the order of IDs. It searches the long one, so that
// it makes few comparisons.
func merge(many, few []*Product) []*Product {
	merged := make([]*Product, 0, len(many)+len(few))
	for _, product := range few {
		at, _ := slices.BinarySearchFunc(many, product, compareIDs)
		merged, many = append(append(merged, many[:at]...), product), many[at:]
	}
	return append(merged, many...)
}
