package archive

import (
	"cmp"
	"slices"
)

// Ties lead from a product to others. Most products of a collection have the same,
// and share one value: to change it for one of them, go through OwnTies.
type Ties struct {
	// Context lists the targets, instruments and the like that the label
	// names. Products with the same list share it.
	Context []*Reference
	// Versions lists every version of the LID, this one too, oldest first. It
	// is nil where this is the only one.
	Versions []*Product
	// Parents are the collections or bundles that list this version.
	Parents []Parent
	// Members is what a bundle's label or a collection's inventory lists.
	Members []Member
	// FailedMembers counts the products below a bundle or collection that have errors.
	FailedMembers int
}

var noTies = &Ties{}

// ties lets the methods below take a zero Product.
func (p *Product) ties() *Ties { return cmp.Or(p.Ties, noTies) }

// OwnTies gives a product a copy of its ties, and returns that.
func (p *Product) OwnTies() *Ties {
	p.Ties = new(*p.ties())
	p.Parents = slices.Clip(p.Parents)
	return p.Ties
}

// Parent is a bundle or collection seen from one of its members.
type Parent struct {
	Product   *Product
	Secondary bool
}

// Adopt makes a product the last parent of its members. Those that shared their ties still do.
func (p *Product) Adopt() {
	type step struct {
		from      *Ties
		secondary bool
	}
	made := map[step]*Ties{}
	for _, member := range p.Members {
		if member.Product == nil {
			continue
		}
		next := step{member.Product.Ties, member.Secondary}
		if made[next] == nil {
			made[next] = next.from.with(Parent{p, member.Secondary})
		}
		member.Product.Ties = made[next]
	}
}

// with counts a parent once, though it list both the LID and the LIDVID.
func (t *Ties) with(parent Parent) *Ties {
	next := *t
	if last := len(t.Parents) - 1; last >= 0 && t.Parents[last].Product == parent.Product {
		next.Parents = slices.Clone(t.Parents)
		next.Parents[last].Secondary = t.Parents[last].Secondary && parent.Secondary
		return &next
	}
	if next.Parents = append(t.Parents, parent); len(t.Parents) < cap(t.Parents) {
		t.Parents = slices.Clip(t.Parents) // its spare room is taken now
	}
	return &next
}

// Latest reports whether no later version of the LID was found.
func (p *Product) Latest() bool {
	versions := p.ties().Versions
	return len(versions) == 0 || versions[len(versions)-1] == p
}

// AllVersions is Versions, but holds the product even where it is the only one.
func (p *Product) AllVersions() []*Product {
	if p.ties().Versions == nil {
		return []*Product{p}
	}
	return p.Versions
}
