// Package record turns a product into its search record: every attribute of its
// label, and the fields that package field derives from the label, its files and
// its relations.
package record

import (
	"cmp"
	"errors"
	"slices"
	"strings"
	"sync"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/footprint"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/text"
)

// Relatives holds what the records of one archive take from one another. It is safe for concurrent use.
type Relatives struct {
	// Footprints are the archivist's rules.
	Footprints []footprint.Rule
	// subjects has what each context product says of its target or instrument.
	subjects    map[*archive.Product]*subject
	dataSets    map[*archive.Product]*dataSet
	supplements supplements
	// migrated has the PDS3 data sets by LID.
	migrated map[string]*Stated
}

// NewRelatives reads what records inherit: context products, bundles, collections and
// supplemental tables. The caller must Close the Relatives.
func NewRelatives(a *archive.Archive) (*Relatives, error) {
	r := &Relatives{subjects: map[*archive.Product]*subject{}, dataSets: map[*archive.Product]*dataSet{}}
	for _, product := range a.Products {
		if err := r.learn(a, product); err != nil {
			return nil, errors.Join(err, r.Close())
		}
	}
	return r, nil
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
func Make(product *archive.Name, detail *archive.Detail, given *Given, urls URLs) field.Record {
	if !product.Searchable() {
		return nil
	}
	b, root := builders.Get().(*builder), detail.Root()
	defer b.release()
	b.addAttributes(root)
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
	b.addMembership(given)
	b.addFiles(product, detail, urls)
	return b.record()
}

// builder gathers one record's fields.
type builder struct {
	fields   field.Record
	position map[string]int
	// hasConverted says that some field has a field.Written.
	hasConverted bool
	// name is scratch space for an attribute's name, and names has those met before.
	name  []byte
	names map[string]string
}

var builders = sync.Pool{New: func() any { return &builder{position: map[string]int{}, names: map[string]string{}} }}

// release empties the builder for another record.
func (b *builder) release() {
	const mostNames = 10000 // labels can invent any number
	if clear(b.fields); len(b.names) > mostNames {
		clear(b.names)
	}
	clear(b.position)
	b.fields, b.hasConverted = b.fields[:0], false
	builders.Put(b)
}

func (b *builder) field(name string) *field.Field {
	at, found := b.position[name]
	if !found {
		at = len(b.fields)
		b.position[name] = at
		b.fields = append(b.fields, field.Field{Name: name})
	}
	return &b.fields[at]
}

func (b *builder) values(name string) []string {
	if at, found := b.position[name]; found {
		return b.fields[at].Values
	}
	return nil
}

// add appends values, with their repeats, leaving out empty ones.
func (b *builder) add(name string, values ...string) {
	for _, value := range values {
		if value != "" {
			f := b.field(name)
			f.Values = append(f.Values, value)
		}
	}
}

// addDistinct appends the values that the field lacks, in any letter case.
func (b *builder) addDistinct(name string, values ...string) {
	have := map[string]bool{}
	for _, value := range b.values(name) {
		have[text.Fold(value)] = true
	}
	for _, value := range values {
		if folded := text.Fold(value); !have[folded] {
			have[folded] = true
			b.add(name, value)
		}
	}
}

// addFirst gives a field the first of the candidates that is not empty.
func (b *builder) addFirst(name string, candidates ...string) {
	b.add(name, cmp.Or(candidates...))
}

func (b *builder) record() field.Record {
	slices.SortFunc(b.fields, func(x, y field.Field) int { return strings.Compare(x.Name, y.Name) })
	return append(make(field.Record, 0, len(b.fields)), b.fields...)
}
