package bundle

import (
	"slices"

	"github.com/pdssite/pdssite/generator/internal/input"
	"github.com/pdssite/pdssite/generator/internal/validate"
)

// holding says which labels of aggregates a folder holds.
type holding uint8

const (
	holdsBundle holding = 1 << iota
	holdsCollection
	holdsNamedBundle
	holdsNamedCollection
)

func holdingOf(class string) (holds, named holding) {
	if class == validate.BundleClass {
		return holdsBundle, holdsNamedBundle
	}
	return holdsCollection, holdsNamedCollection
}

// inAggregate reports whether a folder is judged as part of a bundle or
// collection: because the scope says so, or its label lies there or above.
func (a *Archive) inAggregate(folder *input.Folder) bool {
	if root := a.roots[folder.Root]; root.scope != ScopeAuto {
		return root.related()
	}
	for folder != nil && a.holds[folder] == 0 {
		folder = folder.Parent
	}
	return folder != nil
}

// chooseVersions sets aside the bundles and collections that are not to be
// judged. An old version cannot be mended, and its members may be gone.
func (a *Archive) chooseVersions(latest byLID) {
	a.holds = map[*input.Folder]holding{}
	var aggregates []*Product
	for _, product := range a.labels {
		if !isAggregate(product.Class) || !a.rootOf(product).related() {
			continue
		}
		holds, named := holdingOf(product.Class)
		if product.file.Has(markNamed) {
			holds |= named
		}
		a.holds[product.file.Folder] |= holds
		if product.Origin != Unreadable {
			aggregates = append(aggregates, product)
		}
	}
	// The choice of collections follows from that of bundles.
	for _, class := range []string{validate.BundleClass, validate.CollectionClass} {
		for _, product := range aggregates {
			if product.Class == class && !a.isJudged(product, latest.find(product.ID)) {
				product.state |= setAside
			}
		}
	}
}

// isJudged takes the product that keeps the label's LIDVID, which is the same
// one unless the label is a duplicate.
func (a *Archive) isJudged(product, keeper *Product) bool {
	_, named := holdingOf(product.Class)
	switch {
	case isChosen(product):
		return true
	case a.holds[product.file.Folder]&named != 0:
		return false
	case isChosen(keeper):
		return true
	case slices.ContainsFunc(keeper.Versions, isChosen):
		// A version that is newer than any bundle knows of is work in progress.
		return keeper.Latest() && len(keeper.Parents) == 0 && !slices.ContainsFunc(keeper.Versions, isNamed)
	}
	return keeper.Latest()
}

func isNamed(product *Product) bool { return product.file.Has(markNamed) }

func isChosen(product *Product) bool {
	return isNamed(product) || product.Class == validate.CollectionClass && slices.ContainsFunc(product.Parents, func(p Parent) bool {
		return p.Product.Class == validate.BundleClass && !p.Product.is(setAside)
	})
}
