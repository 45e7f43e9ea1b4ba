package page

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/credit"
	"github.com/pdssite/pdssite/internal/search/field"
)

func (r *Renderer) citation(content *Content) *credit.Citation {
	product := content.Product
	c := credit.Own(product, content.Detail.Root())
	if date := content.Record.First(field.PublicationDate); date != "" {
		c.Year = cmp.Or(c.Year, date[:4])
	}
	onlyBorrowed := !slices.ContainsFunc(content.parents, func(p parent) bool { return !p.secondary })
	for _, home := range content.homes {
		// A data set that only borrows the product is not its author.
		if home.cited != nil && (strings.HasPrefix(product.ID.LID, home.ID.LID+":") || !onlyBorrowed) {
			c.Within(home.cited)
		}
	}
	if r.Theme.Review {
		c.Caveat = "In peer review: not yet citable"
	}
	address := ""
	if r.About.BaseURL != "" {
		address = r.About.BaseURL + product.Page()
	}
	c.Locate(address)
	c.Publisher = cmp.Or(r.About.Publisher, credit.AuthorityOf(product.ID.LID))
	return c
}
