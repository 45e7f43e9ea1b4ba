package record

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/bundle"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
	"github.com/pdssite/pdssite/internal/search/field"
)

// IsDataSet reports whether a product is a bundle, a collection or a PDS3 data set.
func IsDataSet(product *bundle.Product) bool {
	return product.Class == "Product_Bundle" || product.Class == "Product_Collection" || product.Class == "Product_Data_Set_PDS3"
}

// dataSet is what a bundle or collection passes to its members and takes from them.
type dataSet struct {
	identifiers []string
	references  []*bundle.Reference
	start, stop string
}

func newDataSet(product *bundle.Product, stated *Stated) *dataSet {
	set := &dataSet{identifiers: stated.Identifiers}
	seen, visited := map[bundle.Reference]bool{}, map[*bundle.Product]bool{}
	var include func(*bundle.Product)
	include = func(each *bundle.Product) {
		if len(each.Members) > 0 {
			if visited[each] { // faulty inventories can list one another
				return
			}
			visited[each] = true
		}
		for _, reference := range each.Context {
			if !seen[*reference] {
				seen[*reference] = true
				set.references = append(set.references, reference)
			}
		}
		if each.Start != "" && (set.start == "" || compareInstants(each.Start, set.start) < 0) {
			set.start = each.Start
		}
		if each.Stop != "" && (set.stop == "" || compareInstants(each.Stop, set.stop) > 0) {
			set.stop = each.Stop
		}
		for _, member := range each.Members {
			if member.Product != nil {
				include(member.Product)
			}
		}
	}
	include(product)
	set.start = cmp.Or(product.Start, stated.MigratedStart, set.start)
	set.stop = cmp.Or(product.Stop, stated.MigratedStop, set.stop)
	return set
}

// compareInstants orders ISO instants. Without the Z, 12:00:00 sorts before 12:00:00.5.
func compareInstants(a, b string) int {
	return strings.Compare(strings.TrimSuffix(a, "Z"), strings.TrimSuffix(b, "Z"))
}

// Ancestors returns a product's parents and theirs, each once.
func Ancestors(product *bundle.Product) (ancestors []*bundle.Product) {
	for _, parent := range product.Parents {
		ancestors = append(ancestors, parent.Product)
	}
	for _, parent := range product.Parents {
		for _, above := range parent.Product.Parents {
			if !slices.Contains(ancestors, above.Product) {
				ancestors = append(ancestors, above.Product)
			}
		}
	}
	return ancestors
}

func (m *Maker) addMembership(b *builder, product *bundle.Product) {
	var sets []string
	if own := m.dataSets[product]; own != nil {
		sets = append(sets, own.identifiers...)
	}
	for _, ancestor := range Ancestors(product) {
		name := field.ParentCollection
		if ancestor.Class == "Product_Bundle" {
			name = field.ParentBundle
		}
		b.add(name, ancestor.ID.String())
		b.add(field.Ancestors, ancestor.ID.String())
		if set := m.dataSets[ancestor]; set != nil {
			sets = append(sets, set.identifiers...)
		}
	}
	// A product migrated from PDS3 refers to its data set, as "…_to_data_set".
	b.addDistinct(field.DataSet, append(sets, b.values(field.RefLID+"set")...)...)
	if home := Home(product); home != nil {
		b.add(field.Collection, home.ID.LID)
		b.add(field.CollectionTitle, home.Title)
	}
}

// Home returns the collection or bundle in which a product is at home, or nil:
// the latest version of the one whose LID its own extends, else a primary
// parent, else any.
func Home(product *bundle.Product) *bundle.Product {
	var home *bundle.Product
	best := -1
	for _, parent := range product.Parents {
		fit := 0
		if strings.HasPrefix(product.ID.LID, parent.Product.ID.LID+":") {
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
