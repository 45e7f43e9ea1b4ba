// Package record turns a product into its search record: every attribute of its
// label, and the fields that package field derives from the label, its files and
// its relations.
package record

import (
	"errors"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/footprint"
	"github.com/pdssite/pdssite/generator/internal/topic"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/search/field"
)

// Relatives holds what the records of one archive take from one another. It is safe for concurrent use.
type Relatives struct {
	// Footprints are the archivist's rules.
	Footprints []footprint.Rule
	// subjects has what each context product says of its target or instrument.
	subjects    map[*archive.Product]*subject
	dataSets    map[*archive.Product]*dataSet
	topics      *topic.Topics
	supplements supplements
	// migrated has the PDS3 data sets by LID.
	migrated map[string]*Stated
}

// NewRelatives reads what records inherit: context products, bundles, collections and
// supplemental tables. The caller must Close the Relatives.
func NewRelatives(a *archive.Archive, topics *topic.Topics) (*Relatives, error) {
	r := newRelatives(topics)
	for _, product := range a.Products {
		if err := r.learn(a, product); err != nil {
			return nil, errors.Join(err, r.Close())
		}
	}
	return r, nil
}

func newRelatives(topics *topic.Topics) *Relatives {
	return &Relatives{topics: topics, subjects: map[*archive.Product]*subject{}, dataSets: map[*archive.Product]*dataSet{}}
}

func (r *Relatives) learn(a *archive.Archive, product *archive.Product) error {
	switch {
	case product.IsDataSet():
		detail, err := a.Load(product)
		if err != nil {
			return err
		}
		r.learnDataSet(product, statedBy(product, detail.Root()))
	case product.Class == "Product_Metadata_Supplemental" && product.Searchable() && product.Latest():
		if err := r.supplements.learn(a, product); err != nil {
			return err
		}
	}
	return r.learnSubjects(a, product)
}

// Close removes the temporary file.
func (r *Relatives) Close() error {
	return r.supplements.close()
}

// URLs says where a product's files are.
type URLs struct {
	Data layout.Hosts
	// Thumbnail is empty for a product that has none.
	Thumbnail string
}

// Make returns a product's record, or nil if it is not Searchable.
func Make(product *archive.Name, detail *archive.Detail, given *Given, lineage Lineage, urls URLs) field.Record {
	if !product.Searchable() {
		return nil
	}
	b, root := builders.Get().(*builder), detail.Root()
	defer b.release()
	b.addAttributes(root, detail.Declared)
	b.addSupplements(given.supplements)
	b.addIdentity(product, root, given.Latest)
	b.addDescriptions(root)
	b.addFootprint(root, given.footprints)
	b.addMeasuredRanges()
	own := subjectOf(root)
	if product.Origin == archive.ContextReference {
		own = given.own
	}
	b.addContext(given, own)
	b.addMembership(given, lineage)
	b.addProcessingLevels(given)
	b.addFiles(product, detail, urls)
	return b.declared()
}
