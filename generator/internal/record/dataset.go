package record

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/internal/search/field"
)

// dataSet is what a bundle or collection passes to its members and takes from them.
type dataSet struct {
	identifiers []string
	references  []*archive.Reference
	start, stop string
	// level is a collection's processing level, if it states just one.
	level string
}

func (r *Relatives) learnDataSet(product *archive.Product, stated *Stated) {
	r.dataSets[product] = newDataSet(product, stated)
	if product.Class == "Product_Data_Set_PDS3" && product.Latest() {
		if r.migrated == nil {
			r.migrated = map[string]*Stated{}
		}
		r.migrated[product.ID.LID] = stated
	}
}

func newDataSet(product *archive.Product, stated *Stated) *dataSet {
	set := &dataSet{identifiers: stated.Identifiers}
	levels := slices.CompactFunc(slices.Clone(stated.Levels), strings.EqualFold)
	if len(levels) == 1 && product.Class == "Product_Collection" {
		set.level = levels[0]
	}
	seen, visited := map[archive.Reference]bool{}, map[*archive.Product]bool{}
	var include func(*archive.Product)
	include = func(each *archive.Product) {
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
		start, stop := each.Start, each.Stop
		if start != "" && (set.start == "" || compareInstants(start, set.start) < 0) {
			set.start = start
		}
		if stop != "" && (set.stop == "" || compareInstants(stop, set.stop) > 0) {
			set.stop = stop
		}
		for _, member := range each.Members {
			if member.Product != nil {
				include(member.Product)
			}
		}
	}
	include(product)
	start, stop := product.Start, product.Stop
	set.start = cmp.Or(start, stated.MigratedStart, set.start)
	set.stop = cmp.Or(stop, stated.MigratedStop, set.stop)
	return set
}

// levelAbove returns the processing level of the collection in which a basic product
// is at home. One that only borrows the product says nothing of it.
func (r *Relatives) levelAbove(product *archive.Product) string {
	home := product.Home()
	if r.dataSets[home] == nil || product.IsDataSet() {
		return ""
	}
	for _, parent := range product.Parents {
		if parent.Product == home && (!parent.Secondary || strings.HasPrefix(product.ID.LID, home.ID.LID+":")) {
			return r.dataSets[home].level
		}
	}
	return ""
}

// compareInstants orders ISO instants. Without the Z, 12:00:00 sorts before 12:00:00.5.
func compareInstants(a, b string) int {
	return strings.Compare(strings.TrimSuffix(a, "Z"), strings.TrimSuffix(b, "Z"))
}

func (b *builder) addMembership(given *Given, lineage Lineage) {
	sets := slices.Concat(given.identifiers, b.addLineage(lineage))
	for _, set := range given.migrated {
		sets = append(sets, set.Identifiers...)
		b.addDistinct(field.DataSetName, set.MigratedName)
	}
	if given.collections != nil {
		b.addCollections(given.collections)
	}
	// A reference of the type "…_to_data_set" counts even where that is not in the input.
	b.addDistinct(field.DataSet, append(sets, b.values(field.RefLID+"set")...)...)
	b.add(field.Collection, given.homeLID)
	b.add(field.CollectionTitle, given.homeTitle)
}

// addCollections gives a bundle the LIDVIDs of the members that it lists by LID,
// since clients of the API find its collections only so. A portal may already
// have added other versions, which go.
func (b *builder) addCollections(members []string) {
	const name = field.RefLIDVID + "collection"
	written := b.attribute("lidvid_reference", "Bundle_Member_Entry", "Internal_Reference")
	f := b.field(name)
	f.Values = slices.DeleteFunc(slices.Clone(f.Values), func(id string) bool { return !slices.Contains(written, id) })
	b.addDistinct(name, members...)
}
