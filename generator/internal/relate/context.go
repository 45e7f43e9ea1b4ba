package relate

import (
	"cmp"
	"slices"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/codec"
	"github.com/pdssite/pdssite/generator/internal/validate"
	"github.com/pdssite/pdssite/generator/internal/validate/integrity"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

// addContext points each reference at a product, making those that the input lacks.
func addContext(a *archive.Archive, supply func(lid, name string) (*archive.Product, error)) error {
	uses := map[*archive.Reference]int{}
	for _, product := range a.Labels {
		for _, reference := range product.Context {
			uses[reference]++
		}
	}
	names := map[string]map[string]int{}
	for reference, count := range uses {
		if reference.LID != "" && a.LatestOf(reference.LID) == nil {
			if names[reference.LID] == nil {
				names[reference.LID] = map[string]int{}
			}
			names[reference.LID][reference.Name] += count
		}
	}

	added := map[string]*archive.Product{}
	var products []*archive.Product
	for lid, counts := range names {
		product, err := supply(lid, commonest(counts))
		if err != nil {
			return err
		}
		added[lid], products = product, append(products, product)
	}
	for reference := range uses {
		reference.Product = cmp.Or(a.LatestOf(reference.LID), added[reference.LID])
	}
	slices.SortFunc(products, archive.CompareIDs)
	a.Products = merge(a.Products, products)
	a.Index()
	return nil
}

func contextProduct(a *archive.Archive, lid, name string, entry *integrity.Registered) (*archive.Product, error) {
	product := &archive.Product{Name: archive.Name{ID: lidvid.ID{LID: lid}, Origin: archive.ContextReference, Class: archive.ContextClass}}
	product.Title = cmp.Or(name, product.ID.Name())
	if entry == nil || entry.Label == nil {
		return product, nil
	}
	doc, err := entry.Label()
	if err != nil {
		return nil, err
	}
	product.Summarize(doc.Root)
	archive.Clone(&product.ID.LID, &product.ID.VID, &product.Title, &product.Start, &product.Stop)
	product.Origin = archive.ContextLabel
	var e codec.Encoder
	return product, a.Store(&e, product, archive.EncodeFacts(&e, &archive.Facts{References: validate.References(doc.Root)}), nil, doc)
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
func merge(many, few []*archive.Product) []*archive.Product {
	merged := make([]*archive.Product, 0, len(many)+len(few))
	for _, product := range few {
		at, _ := slices.BinarySearchFunc(many, product, archive.CompareIDs)
		merged, many = append(append(merged, many[:at]...), product), many[at:]
	}
	return append(merged, many...)
}
