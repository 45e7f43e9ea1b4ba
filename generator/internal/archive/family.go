package archive

import (
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

// The classes that the model itself must tell apart.
const (
	BundleClass     = "Product_Bundle"
	CollectionClass = "Product_Collection"
	ContextClass    = "Product_Context"
)

// Within reports whether a LID is a bundle's or collection's, or extends it.
func Within(lid, parent string) bool {
	return strings.HasPrefix(lid, parent) && (len(lid) == len(parent) || lid[len(parent)] == ':')
}

// IsAggregate reports whether a class lists members.
func IsAggregate(class string) bool {
	return class == BundleClass || class == CollectionClass
}

// Ancestors returns a product's parents and theirs, each once.
func (p *Product) Ancestors() (ancestors []*Product) {
	for _, parent := range p.Parents {
		ancestors = append(ancestors, parent.Product)
	}
	listed := map[*Product]bool{}
	for _, each := range ancestors {
		listed[each] = true
	}
	for _, parent := range p.Parents {
		for _, above := range parent.Product.Parents {
			if !listed[above.Product] {
				listed[above.Product], ancestors = true, append(ancestors, above.Product)
			}
		}
	}
	return ancestors
}

// Home returns the collection or bundle in which a product is at home, or nil:
// the latest version of the one whose LID its own extends, else a primary
// parent, else any.
func (p *Product) Home() *Product {
	var home *Product
	best := -1
	for _, parent := range p.Parents {
		fit := 0
		if strings.HasPrefix(p.ID.LID, parent.Product.ID.LID+":") {
			fit = 2
		} else if !parent.Secondary {
			fit = 1
		}
		if fit > best || fit == best && lidvid.Compare(parent.Product.ID, home.ID) > 0 {
			home, best = parent.Product, fit
		}
	}
	return home
}
