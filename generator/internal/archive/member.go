package archive

import (
	"slices"

	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

// Entry is one row of an inventory, or its like in a bundle's label.
type Entry struct {
	ID        lidvid.ID // as listed, with or without a version
	Secondary bool
	Line      int32 // of the inventory or the bundle's label
}

// Member is an Entry that has been looked up.
type Member struct {
	// Product is nil for a member that is not in the input. A bare LID means
	// the latest version.
	Product   *Product
	absent    *lidvid.ID
	Line      int32
	Secondary bool
	byLID     bool
}

// Member takes the product that the entry names, or nil.
func (e Entry) Member(product *Product) Member {
	member := Member{Product: product, Line: e.Line, Secondary: e.Secondary, byLID: e.ID.VID == ""}
	if product == nil {
		member.absent = new(e.ID)
	}
	return member
}

// ID returns the identifier as it is listed, with or without a version.
func (m Member) ID() lidvid.ID {
	switch {
	case m.Product == nil:
		return *m.absent
	case m.byLID:
		return lidvid.ID{LID: m.Product.ID.LID}
	}
	return m.Product.ID
}

// Highest has, for each LID among some members, the one with its highest version. It is in order.
type Highest []*Member

// HighestListed points into members.
func HighestListed(members []Member) Highest {
	all := make(Highest, len(members))
	for i := range members {
		all[i] = &members[i]
	}
	slices.SortFunc(all, func(x, y *Member) int { return lidvid.Compare(x.ID(), y.ID()) })
	slices.Reverse(all)
	all = slices.CompactFunc(all, func(x, y *Member) bool { return x.ID().LID == y.ID().LID })
	slices.Reverse(all)
	return all
}

// Of returns the member with a LID, or nil.
func (h Highest) Of(lid string) *Member {
	if at, found := slices.BinarySearchFunc(h, lid, func(m *Member, lid string) int { return lidvid.CompareLIDs(m.ID().LID, lid) }); found {
		return h[at]
	}
	return nil
}

// ListsOnlyNew reports whether a collection's members look like those of a delta that leaves out
// what is published already: they lack some of the earlier version's LIDs, and repeat none of its rows.
func ListsOnlyNew(earlier, members []Member) bool {
	now, dropped := HighestListed(members), false
	for _, member := range earlier {
		listed := now.Of(member.ID().LID)
		if listed != nil && (listed.ID() == member.ID() || listed.ID().VID == "" || member.ID().VID == "") {
			return false
		}
		dropped = dropped || listed == nil
	}
	return dropped && len(members) > 0
}
