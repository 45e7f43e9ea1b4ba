package record

import (
	"slices"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/internal/search/field"
)

// Lineage is the versions of the data sets that hold a product. It grows with every release, so it
// is kept apart from Given: what goes only by a record WithoutLineage need not be made again.
type Lineage []ancestor

type ancestor struct {
	*archive.Name
	identifiers []string
}

// Lineage gathers that of a product.
func (r *Relatives) Lineage(product *archive.Product) (lineage Lineage) {
	for _, above := range product.Ancestors() {
		each := ancestor{Name: &above.Name}
		if set := r.dataSets[above]; set != nil {
			each.identifiers = set.identifiers
		}
		lineage = append(lineage, each)
	}
	return lineage
}

// addLineage returns the ancestors' identifiers.
func (b *builder) addLineage(lineage Lineage) (identifiers []string) {
	for _, each := range lineage {
		name := field.ParentCollection
		if each.Class == archive.BundleClass {
			name = field.ParentBundle
		}
		b.add(name, each.ID.String())
		b.add(field.Ancestors, each.ID.String())
		identifiers = append(identifiers, each.identifiers...)
	}
	return identifiers
}

// WithoutLineage returns a copy that lacks the fields in which a Lineage has a part.
func WithoutLineage(record field.Record) field.Record {
	return slices.DeleteFunc(slices.Clone(record), func(f field.Field) bool { return isLineage(f.Name) })
}

func isLineage(name string) bool {
	return name == field.ParentCollection || name == field.ParentBundle || name == field.Ancestors || name == field.DataSet
}
