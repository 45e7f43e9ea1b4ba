// Package relate is the second phase: it puts products in order, and links them to
// their versions, members, parents and context products, by identifiers alone.
package relate

import (
	"cmp"
	"context"
	"slices"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/validate/integrity"
)

// Products links the labels that were read, and has them judged.
func Products(ctx context.Context, a *archive.Archive, against integrity.Standards, progress func(stage string, done, total int)) error {
	nameFolders(a)
	orderVersions(a)
	placeLabels(a)
	if err := markRepeats(ctx, a); err != nil {
		return err
	}
	if err := linkMembers(ctx, a); err != nil {
		return err
	}
	markBorrowed(a)
	if err := integrity.Check(ctx, a, against, func(done, total int) { progress("Relating products", done, total) }); err != nil {
		return err
	}
	err := addContext(a, func(lid, name string) (*archive.Product, error) {
		return contextProduct(a, lid, name, against.Registry[lid])
	})
	if err != nil {
		return err
	}
	for _, product := range a.Labels {
		if product.Origin != archive.Labelled && !product.Is(archive.Foreign|archive.Repeat) {
			a.Products = append(a.Products, product)
		}
	}
	return nil
}

// orderVersions puts the labelled products in order, and sets duplicates apart.
func orderVersions(a *archive.Archive) {
	products := slices.DeleteFunc(slices.Clone(a.Labels), func(p *archive.Product) bool { return p.Origin != archive.Labelled })
	slices.SortFunc(products, func(p, q *archive.Product) int {
		if order := archive.CompareIDs(p, q); order != 0 {
			return order
		}
		return comparePlaces(a, p, q)
	})
	a.Products = products[:0]
	for _, product := range products {
		if n := len(a.Products); n > 0 && a.Products[n-1].ID == product.ID {
			product.Origin = archive.Duplicate
		} else {
			a.Products = append(a.Products, product)
		}
	}

	for rest := a.Products; len(rest) > 0; {
		n := 1
		for n < len(rest) && rest[n].ID.LID == rest[0].ID.LID {
			n++
		}
		if n > 1 {
			archive.LinkVersions(rest[:n])
		}
		rest = rest[n:]
	}
	a.Index()
}

// comparePlaces decides which of two labels keeps their LIDVID: that of the earlier
// release, which people may have cited; else the one given as the input; else the first by path.
func comparePlaces(a *archive.Archive, p, q *archive.Product) int {
	if p.File != nil && q.File != nil {
		if x, y := a.RootOf(p), a.RootOf(q); x != y && x.Folder == y.Folder {
			return x.Release - y.Release
		}
	}
	first := a.LabelPath(p) < a.LabelPath(q)
	if named := p.File != nil && p.File.Has(archive.MarkNamed); named != (q.File != nil && q.File.Has(archive.MarkNamed)) {
		first = named
	}
	if first {
		return -1
	}
	return 1
}

// linkMembers follows the lists of every version of every bundle and collection.
func linkMembers(ctx context.Context, a *archive.Archive) error {
	for _, parent := range a.Labels {
		if parent.Origin != archive.Unreadable && !parent.Is(archive.Repeat) && archive.IsAggregate(parent.Class) {
			if err := cmp.Or(ctx.Err(), linkMembersOf(a, parent)); err != nil {
				return err
			}
		}
	}
	gatherDataSets(a.Products)
	// Parents are thus in order, and a duplicate is nothing's parent.
	for _, parent := range a.Products {
		if len(parent.Members) > 0 {
			parent.Adopt()
			parent.MemberLIDs = int32(len(archive.HighestListed(parent.Members)))
		}
	}
	return nil
}

// gatherDataSets gives each PDS3 data set, which lists nothing, the products that follow it in order, from whichever volume.
func gatherDataSets(products []*archive.Product) {
	var set *archive.Product
	for _, product := range products {
		if product.ID.IsPDS3() && product.IsDataSet() {
			set, product.Members = product, nil
		} else if set != nil && archive.Within(product.ID.LID, set.ID.LID) {
			set.Members = append(set.Members, archive.Entry{ID: product.ID}.Member(product))
		}
	}
}

func linkMembersOf(a *archive.Archive, parent *archive.Product) (err error) {
	find := func(entry archive.Entry) archive.Member {
		product := a.Find(entry.ID)
		if product != nil && entry.ID.VID == "" {
			product.State |= archive.ListedByLID
		}
		if product == nil || product == parent { // nothing is its own member
			archive.Clone(&entry.ID.LID, &entry.ID.VID)
			product = nil
		}
		return entry.Member(product)
	}
	if parent.File != nil {
		parent.Members, err = a.ListedMembers(parent, find)
		return err
	}
	for i, member := range parent.Members { // one from a site has them already, in a list of its own
		parent.Members[i] = find(archive.Entry{ID: member.ID(), Secondary: member.Secondary})
	}
	return nil
}
