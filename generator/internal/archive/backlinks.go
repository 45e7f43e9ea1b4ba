package archive

// maxBacklinks leaves room, among the values of a page's fact, for a link to the rest.
const maxBacklinks = 23

// Backlinks is the first few products that refer to one. There is no total, or a
// document's page would change with every product that is added.
type Backlinks struct {
	From []*Name
	More bool
}

// Backlinks finds those of every product, leaving out references to context products.
func (a *Archive) Backlinks() (map[*Product]*Backlinks, error) {
	all := map[*Product]*Backlinks{}
	for _, product := range a.Products {
		if product.Origin != Labelled {
			continue
		}
		facts, err := a.Facts(product)
		if err != nil {
			return nil, err
		}
		for _, link := range facts.References {
			if link.Context {
				continue
			}
			if target := a.Find(link.ID); target != nil && target != product {
				if all[target] == nil {
					all[target] = &Backlinks{}
				}
				all[target].add(&product.Name)
			}
		}
	}
	return all, nil
}

// add keeps the latest version of each LID. Products come in order.
func (b *Backlinks) add(product *Name) {
	switch last := len(b.From) - 1; {
	case last >= 0 && b.From[last].ID.LID == product.ID.LID:
		b.From[last] = product
	case len(b.From) < maxBacklinks:
		b.From = append(b.From, product)
	default:
		b.More = true
	}
}
