package relate

import (
	"slices"

	"github.com/pdssite/pdssite/generator/internal/archive"
)

// markBorrowed finds the products that lie in a bundle's folder without being part
// of it. A bundle's own products stay its own where a later version lists them as secondary.
func markBorrowed(a *archive.Archive) {
	owners := map[*archive.Folder][]string{}
	for _, product := range a.Products {
		isTop := product.Class == archive.BundleClass || product.Class == archive.CollectionClass && len(product.Parents) == 0
		if folder := a.RootOf(product).Folder; isTop && !slices.Contains(owners[folder], product.ID.LID) {
			owners[folder] = append(owners[folder], product.ID.LID)
		}
	}
	// Collections come first, as their members follow them.
	for _, aggregates := range []bool{true, false} {
		for _, product := range a.Products {
			if archive.IsAggregate(product.Class) != aggregates || len(product.Parents) == 0 {
				continue
			}
			own := owners[a.RootOf(product).Folder]
			owned := slices.ContainsFunc(product.Parents, func(p archive.Parent) bool {
				// No context product has its LID within the bundle that brings it, so each is listed as secondary.
				return (!p.Secondary || product.Class == archive.ContextClass) && !p.Product.Is(archive.Borrowed)
			}) ||
				slices.ContainsFunc(own, func(lid string) bool { return archive.Within(product.ID.LID, lid) })
			if !owned && own != nil {
				product.State |= archive.Borrowed
			}
		}
	}
}
