package record

import (
	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/reuse"
)

// AddInherited adds to a digest all that a product's record takes from other
// products. A rebuild makes the record again only if that, or the product, changes.
func (m *Maker) AddInherited(d *reuse.Digest, product *archive.Product) {
	d.Flag(product.Latest())
	m.subjects[product].addTo(d)
	if set := m.dataSets[product]; set != nil {
		d.Text(set.start, set.stop)
	}
	for _, reference := range m.References(product) {
		d.Text(string(reference.Role), reference.Name, reference.Type)
		AddName(d, reference.Product)
		m.subjects[reference.Product].addTo(d)
	}
	for _, ancestor := range product.Ancestors() {
		AddName(d, ancestor)
		if set := m.dataSets[ancestor]; set != nil {
			d.Text(set.identifiers...)
		}
	}
	home := product.Home()
	if AddName(d, home); home != nil {
		AddName(d, home.Home())
	}
	for _, row := range m.supplements.rows[product] {
		d.Key(row.table.key)
		d.Int(int(row.hash))
	}
}

// AddName adds all that a link to a product shows, or that there is none.
func AddName(d *reuse.Digest, product *archive.Product) {
	if d.Flag(product != nil); product != nil {
		d.Text(product.ID.LID, product.ID.VID, product.Class, product.Title, product.Path)
		d.Int(int(product.Origin))
	}
}

func (s *subject) addTo(d *reuse.Digest) {
	if d.Flag(s != nil); s != nil {
		d.Text(string(s.role), s.name)
		d.Int(len(s.otherNames), len(s.types))
		d.Text(s.otherNames...)
		d.Text(s.types...)
		d.Text(s.shortNames...)
	}
}
