package bundle

import (
	"errors"
	"iter"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/reuse"
	"github.com/pdssite/pdssite/generator/internal/validate"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

// Load reads back what waits on disk for a product, so that no run reads a label
// twice. It may be called from many goroutines.
func (a *Archive) Load(product *Product) (*Detail, error) {
	return a.LoadInto(nil, product)
}

// LoadInto is Load for a Label that lasts until the arena's next use.
func (a *Archive) LoadInto(arena *label.Arena, product *Product) (*Detail, error) {
	detail := &Detail{}
	if err := a.spill.read(product.tree, func(d *decoder) { detail.Label = d.document(arena) }); err != nil {
		return nil, err
	}
	if product.file == nil {
		return detail, nil
	}
	facts, err := a.loadFacts(product)
	if err != nil {
		return nil, err
	}
	if product.is(recalled) {
		if detail.Label, err = a.reread(product, facts.MD5); err != nil {
			return nil, err
		}
	}
	detail.LabelFile, detail.Files = a.filesOf(product, facts)
	detail.Findings, err = a.findingsOf(product)
	return detail, err
}

func (a *Archive) filesOf(product *Product, facts facts) (own File, described []File) {
	own = File{Path: product.Path, Name: product.file.Name, Present: true, Size: product.file.Size, MD5: facts.MD5}
	for _, file := range facts.Files {
		if file.Path != "" {
			file.Path = a.rootOf(product).Name + "/" + file.Path
		}
		described = append(described, file.File)
	}
	return own, described
}

// Outline is what can be had of a product at far less cost than its Detail.
type Outline struct {
	LabelFile File
	Files     []File
	// References has every product that the label refers to.
	References []validate.Reference
	// Key changes whenever the product's Detail does.
	Key reuse.Key
}

// Outline returns a product's Outline.
func (a *Archive) Outline(product *Product) (outline Outline, err error) {
	var digest reuse.Digest
	digest.Text(product.Path, product.ID.LID, product.Title)
	digest.Int(int(product.Origin))
	whole := func(d *decoder) { digest.Text(d.rest) }
	if product.file == nil {
		err = a.spill.read(product.tree, whole)
	} else {
		err = errors.Join(a.spill.read(product.findings, whole), a.spill.read(product.facts, func(d *decoder) {
			whole(d)
			facts := d.facts()
			outline.LabelFile, outline.Files = a.filesOf(product, facts)
			outline.References = facts.References
		}))
	}
	outline.Key = digest.Sum()
	return outline, err
}

// findingsOf returns a product's findings, at less cost than Load.
func (a *Archive) findingsOf(product *Product) (findings []finding.Finding, err error) {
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
			findings, err := a.findingsOf(product)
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
