package page

import (
	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/record"
	"github.com/pdssite/pdssite/generator/internal/reuse"
)

// Fingerprint returns a key that changes whenever a product's page or record
// would, given the same settings. Whatever either takes from another product
// must be added here, or a rebuild will keep a stale page.
func (s *Writer) Fingerprint(product *archive.Product, outline archive.Outline) (reuse.Key, error) {
	var d reuse.Digest
	d.Key(outline.Key)
	s.records.AddInherited(&d, product)
	for _, version := range product.Versions {
		d.Text(version.ID.VID)
	}
	for _, parent := range product.Parents {
		d.Text(parent.Product.Path)
		d.Flag(parent.Secondary)
	}
	for _, ancestor := range product.Ancestors() {
		if cited := s.citations[ancestor]; cited != nil {
			d.Text(cited.Authors...)
			d.Text(cited.Year, cited.DOI)
		}
	}
	var linked []*archive.Product
	for _, reference := range outline.References {
		linked = append(linked, s.archive.Find(reference.ID))
	}
	if links := s.backlinks[product]; links != nil {
		d.Flag(links.more)
		linked = append(append(linked, nil), links.from...)
	}
	if product.Origin == archive.Duplicate {
		linked = append(linked, s.archive.Find(product.ID))
	}
	for _, other := range linked {
		// A browse product lends its picture, where others lend only their names.
		if record.AddName(&d, other); other != nil && other.Class == "Product_Browse" {
			browse, err := s.archive.Outline(other)
			if err != nil {
				return reuse.Key{}, err
			}
			d.Key(browse.Key)
		}
	}
	return d.Sum(), nil
}

// key stands for all that a listing shows.
func (v *Listing) key() reuse.Key {
	var d reuse.Digest
	add := func(links ...Link) {
		for _, link := range links {
			d.Text(link.Text, link.URL, link.Note)
		}
	}
	d.Text(v.path, v.Title, v.Range)
	add(v.Trail...)
	for _, row := range v.Rows {
		add(row.Link)
		d.Text(row.Identifier, row.Kind, row.Dates)
		d.Int(row.Errors, row.Warnings, row.Members)
	}
	for _, file := range v.Files {
		add(file.Link)
		d.Text(file.Size)
	}
	return d.Sum()
}
