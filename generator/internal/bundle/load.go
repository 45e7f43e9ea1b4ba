package bundle

import (
	"iter"

	"github.com/pdssite/pdssite/generator/internal/finding"
)

// Load reads back what waits on disk for a product. It never reads the input
// again, and may be called from many goroutines.
func (a *Archive) Load(product *Product) (*Detail, error) {
	detail := &Detail{}
	if err := a.spill.read(product.tree, func(d *decoder) { detail.Label = d.document() }); err != nil {
		return nil, err
	}
	if product.file == nil {
		return detail, nil
	}
	facts, err := a.loadFacts(product)
	if err != nil {
		return nil, err
	}
	detail.LabelFile = File{Path: product.Path, Name: product.file.Name, Present: true, Size: product.file.Size, MD5: facts.MD5}
	for _, file := range facts.Files {
		if file.Path != "" {
			file.Path = a.rootOf(product).Name + "/" + file.Path
		}
		detail.Files = append(detail.Files, file.File)
	}
	detail.Findings, err = a.FindingsOf(product)
	return detail, err
}

// FindingsOf returns a product's findings, at less cost than Load.
func (a *Archive) FindingsOf(product *Product) (findings []finding.Finding, err error) {
	err = a.spill.read(product.findings, func(d *decoder) { findings = d.findings() })
	return findings, err
}

// Located is a finding with the product on whose page it stands. Product is nil
// for one about a folder, the manifest, or a file that belongs to no product.
type Located struct {
	finding.Finding
	Product *Product
}

// Findings visits all findings: each label's, in the order of their paths, and
// then the others. An error ends the sequence.
func (a *Archive) Findings() iter.Seq2[Located, error] {
	return func(yield func(Located, error) bool) {
		for _, product := range a.labels {
			findings, err := a.FindingsOf(product)
			if err != nil {
				yield(Located{}, err)
				return
			}
			if product.is(foreign) {
				product = nil
			}
			for _, f := range findings {
				if !yield(Located{f, product}, nil) {
					return
				}
			}
		}
		wanted := true
		a.checkLayout(func(f finding.Finding) { wanted = wanted && yield(Located{Finding: f}, nil) })
	}
}
