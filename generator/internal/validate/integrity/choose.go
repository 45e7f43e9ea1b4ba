package integrity

import (
	"slices"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/internal/input"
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
	if class == archive.BundleClass {
		return holdsBundle, holdsNamedBundle
	}
	return holdsCollection, holdsNamedCollection
}

// inAggregate reports whether a folder is judged as part of a bundle or
// collection: because the scope says so, or its label lies there or above.
func (j *judge) inAggregate(folder *input.Folder) bool {
	if root := j.RootAt(folder); root.Scope != archive.ScopeAuto {
		return root.Related()
	}
	for folder != nil && j.holds[folder] == 0 {
		folder = folder.Parent
	}
	return folder != nil
}

// chooseVersions sets aside the bundles and collections that are not to be
// judged. An old version cannot be mended, and its members may be gone.
func (j *judge) chooseVersions() {
	j.holds = map[*input.Folder]holding{}
	var aggregates []*archive.Product
	for _, product := range j.Labels {
		if !archive.IsAggregate(product.Class) || !j.RootOf(product).Related() {
			continue
		}
		holds, named := holdingOf(product.Class)
		if product.File.Has(archive.MarkNamed) {
			holds |= named
		}
		j.holds[product.File.Folder] |= holds
		if product.Origin != archive.Unreadable {
			aggregates = append(aggregates, product)
		}
	}
	// The choice of collections follows from that of bundles.
	for _, class := range []string{archive.BundleClass, archive.CollectionClass} {
		for _, product := range aggregates {
			if product.Class == class && !j.isJudged(product, j.Find(product.ID)) {
				product.State |= archive.SetAside
			}
		}
	}
}

// isJudged takes the product that keeps the label's LIDVID, which is the same
// one unless the label is a duplicate.
func (j *judge) isJudged(product, keeper *archive.Product) bool {
	_, named := holdingOf(product.Class)
	switch {
	case isChosen(product):
		return true
	case j.holds[product.File.Folder]&named != 0:
		return false
	case isChosen(keeper):
		return true
	case slices.ContainsFunc(keeper.Versions(), isChosen):
		// A version that is newer than any bundle knows of is work in progress.
		return keeper.Latest() && len(keeper.Parents) == 0 && !slices.ContainsFunc(keeper.Versions(), isNamed)
	}
	return keeper.Latest()
}

func isNamed(product *archive.Product) bool { return product.File.Has(archive.MarkNamed) }

func isChosen(product *archive.Product) bool {
	return isNamed(product) || product.Class == archive.CollectionClass && slices.ContainsFunc(product.Parents, func(p archive.Parent) bool {
		return p.Product.Class == archive.BundleClass && !p.Product.Is(archive.SetAside)
	})
}
