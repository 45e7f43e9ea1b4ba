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
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/text"
)

// Maker makes the records of one archive. It is safe for concurrent use.
type Maker struct {
	dataURL string
	// subjects has what each context product says of its target or instrument.
	subjects    map[*archive.Product]*subject
	dataSets    map[*archive.Product]*dataSet
	supplements supplements
}

// NewMaker reads what records inherit: context products, bundles, collections and
// supplemental tables. dataURL is where the archive is hosted, or empty if it is
// in the site. The caller must Close the Maker.
func NewMaker(a *archive.Archive, dataURL string) (*Maker, error) {
	m := &Maker{dataURL: dataURL, subjects: map[*archive.Product]*subject{}, dataSets: map[*archive.Product]*dataSet{}}
	for _, product := range a.Products {
		if err := m.learn(a, product); err != nil {
			return nil, errors.Join(err, m.Close())
		}
	}
	return m, nil
}

func (m *Maker) learn(a *archive.Archive, product *archive.Product) error {
	switch {
	case product.IsDataSet():
		detail, err := a.Load(product)
		if err != nil {
			return err
		}
		m.dataSets[product] = newDataSet(product, statedBy(product, detail.Root()))
	case product.Class == "Product_Metadata_Supplemental" && product.Searchable() && product.Latest():
		if err := m.supplements.learn(a, product); err != nil {
			return err
		}
	}
	return m.learnSubjects(a, product)
}

// Close removes the Maker's temporary file.
func (m *Maker) Close() error {
	return m.supplements.close()
}

// Make returns a product's record, or nil if it is not Searchable.
func (m *Maker) Make(product *archive.Product, detail *archive.Detail) (field.Record, error) {
	if !product.Searchable() {
		return nil, nil
	}
	b, root := builders.Get().(*builder), detail.Root()
	defer b.release()
	b.addAttributes(root)
	if err := m.supplements.addTo(b, product); err != nil {
		return nil, err
	}
	b.addIdentity(product, root)
	b.addDescriptions(root)
	b.addFootprint(root)
	b.addMeasuredRanges()
	m.addContext(b, product, subjectOf(root))
	m.addMembership(b, product)
	m.addFiles(b, product, detail)
	return b.record(), nil
}

// builder gathers one record's fields.
type builder struct {
	fields   field.Record
	position map[string]int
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
	b.fields = b.fields[:0]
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
	return append(make(field.Record, 0, len(b.fields)+1), b.fields...) // with room for a thumbnail
}
