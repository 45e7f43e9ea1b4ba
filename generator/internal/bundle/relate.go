package bundle

import (
	"cmp"
	"context"
	"slices"

	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

// byLID gives the latest version of each product in the input.
type byLID map[string]*Product

// find returns the version that an ID names, which for a bare LID is the latest.
func (b byLID) find(id lidvid.ID) *Product {
	latest := b[id.LID]
	if latest == nil || id.VID == "" || id.VID == latest.ID.VID {
		return latest
	}
	at, found := slices.BinarySearchFunc(latest.Versions, id.VID, func(p *Product, vid string) int {
		return lidvid.CompareVersions(p.ID.VID, vid)
	})
	if !found {
		return nil
	}
	return latest.Versions[at]
}

// relate is the second phase.
func (a *Archive) relate(ctx context.Context, options Options, registry registry) error {
	a.nameRoots()
	latest := a.orderVersions()
	if err := a.linkMembers(ctx, latest); err != nil {
		return err
	}
	a.chooseVersions(latest)
	if err := a.checkIntegrity(ctx, options, latest, registry); err != nil {
		return err
	}
	err := a.addContext(latest, func(lid, name string) (*Product, error) { return a.contextProduct(lid, name, registry[lid]) })
	if err != nil {
		return err
	}
	for _, product := range a.labels {
		if product.Origin != Labelled && !product.is(foreign) {
			a.Products = append(a.Products, product)
		}
	}
	return nil
}

func compareIDs(a, b *Product) int { return lidvid.Compare(a.ID, b.ID) }

// orderVersions puts the labelled products in order, and sets duplicates apart.
func (a *Archive) orderVersions() byLID {
	products := slices.DeleteFunc(slices.Clone(a.labels), func(p *Product) bool { return p.Origin != Labelled })
	slices.SortFunc(products, func(p, q *Product) int {
		if order := compareIDs(p, q); order != 0 {
			return order
		}
		return comparePlaces(p, q)
	})
	a.Products = products[:0]
	for _, product := range products {
		if n := len(a.Products); n > 0 && a.Products[n-1].ID == product.ID {
			product.Origin = Duplicate
		} else {
			a.Products = append(a.Products, product)
		}
	}

	latest := make(byLID, len(a.Products))
	for rest := a.Products; len(rest) > 0; {
		n := 1
		for n < len(rest) && rest[n].ID.LID == rest[0].ID.LID {
			n++
		}
		if n > 1 {
			versions := slices.Clone(rest[:n])
			for _, product := range versions {
				product.Versions = versions
			}
		}
		latest[rest[0].ID.LID], rest = rest[n-1], rest[n:]
	}
	return latest
}

// comparePlaces decides which of two labels keeps their LIDVID: the one given
// as the input, or else the first by path.
func comparePlaces(p, q *Product) int {
	first := p.Path < q.Path
	if named := p.file != nil && p.file.Has(markNamed); named != (q.file != nil && q.file.Has(markNamed)) {
		first = named
	}
	if first {
		return -1
	}
	return 1
}

// linkMembers follows the lists of every version of every bundle and collection.
func (a *Archive) linkMembers(ctx context.Context, latest byLID) error {
	for _, parent := range a.labels {
		if parent.Origin != Unreadable && isAggregate(parent.Class) {
			if err := cmp.Or(ctx.Err(), a.linkMembersOf(parent, latest)); err != nil {
				return err
			}
		}
	}
	// Parents are thus in order, and a duplicate is nothing's parent.
	for _, parent := range a.Products {
		for _, member := range parent.Members {
			if member.Product != nil {
				member.Product.addParent(Parent{parent, member.Secondary})
			}
		}
	}
	return nil
}

func (a *Archive) linkMembersOf(parent *Product, latest byLID) (err error) {
	if parent.file != nil { // one from a site has them already
		parent.Members, err = a.loadMembers(parent)
	}
	for i := range parent.Members {
		// Each ID is replaced by a copy, so that the record's text can go.
		member := &parent.Members[i]
		switch member.Product = latest.find(member.ID); {
		case member.Product == nil:
			cloneTogether(&member.ID.LID, &member.ID.VID)
		case member.ID.VID == "":
			member.ID = lidvid.ID{LID: member.Product.ID.LID}
			member.Product.state |= listedByLID
		default:
			member.ID = member.Product.ID
		}
		if member.Product == parent {
			member.Product = nil // nothing is its own member
		}
	}
	return err
}

// addParent counts a parent once, though it list both the LID and the LIDVID.
func (p *Product) addParent(parent Parent) {
	if n := len(p.Parents); n > 0 && p.Parents[n-1].Product == parent.Product {
		p.Parents[n-1].Secondary = p.Parents[n-1].Secondary && parent.Secondary
	} else {
		p.Parents = append(p.Parents, parent)
	}
}
