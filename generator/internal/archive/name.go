package archive

import (
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

// Name is all that a link to a product shows. It leads to no other product, so
// work that is given only Names cannot depend on more than they say.
type Name struct {
	ID     lidvid.ID
	Class  string // the root element's name, such as "Product_Bundle"
	Title  string
	Origin Origin
	// standIn is the label's path, where that must serve for a LIDVID.
	standIn string
}

// KnowBy gives the path by which a label is known if it is not Searchable.
func (n *Name) KnowBy(labelPath string) { n.standIn = labelPath }

// Named returns a product's Name, or nil for no product.
func (p *Product) Named() *Name {
	if p == nil {
		return nil
	}
	return &p.Name
}

// Heading returns the title, or what best stands in for it.
func (n *Name) Heading() string {
	switch {
	case n.Title != "":
		return n.Title
	case n.ID.IsPDS3():
		return n.ID.Shown()
	case n.ID.LID != "":
		return n.ID.Name()
	}
	return n.standIn
}

// Searchable reports whether a product is in the index. An unreadable or
// duplicate label is not, since it has no identifier of its own.
func (n *Name) Searchable() bool {
	return n.Origin != Unreadable && n.Origin != Duplicate
}

// Page returns the path of a product's page.
func (n *Name) Page() string {
	if !n.Searchable() {
		return layout.LabelPage(n.standIn)
	}
	return layout.ProductPage(n.ID)
}

// IsDataSet reports whether a product is a bundle, a collection or a PDS3 data set.
func (n *Name) IsDataSet() bool {
	return IsAggregate(n.Class) || n.Class == "Product_Data_Set_PDS3"
}
