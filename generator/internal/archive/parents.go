package archive

import "slices"

// Parent is a bundle or collection seen from one of its members.
type Parent struct {
	Product   *Product
	Secondary bool
	// ByLID says that it names no version of the member, and may be older than this one.
	ByLID bool
}

// Adopt makes a product the last parent of its members. Those that had the same list of
// parents get the same new one, which has no spare room, so appending to it copies it.
func (p *Product) Adopt() {
	type step struct {
		from ListID[Parent]
		to   Parent
	}
	made := map[step][]Parent{}
	for _, member := range p.Members {
		if member.Product == nil {
			continue
		}
		next := step{IDOf(member.Product.Parents), Parent{p, member.Secondary, member.byLID}}
		if made[next] == nil {
			made[next] = withParent(member.Product.Parents, next.to)
		}
		member.Product.Parents = made[next]
	}
}

// withParent counts a parent once, though it list both the LID and the LIDVID.
func withParent(parents []Parent, parent Parent) []Parent {
	if last := len(parents) - 1; last >= 0 && parents[last].Product == parent.Product {
		parent.Secondary = parent.Secondary && parents[last].Secondary
		parent.ByLID = parent.ByLID && parents[last].ByLID
		parents = parents[:last]
	}
	return slices.Clip(slices.Concat(parents, []Parent{parent}))
}

// ListID is equal for products that share a list, so that work on it can be done once for all of them.
type ListID[Item any] struct {
	first  *Item
	length int
}

// IDOf returns the ListID of a product's Context or Parents.
func IDOf[Item any](list []Item) ListID[Item] {
	if len(list) == 0 {
		return ListID[Item]{}
	}
	return ListID[Item]{&list[0], len(list)}
}
