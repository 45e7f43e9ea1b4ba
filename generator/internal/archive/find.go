package archive

import (
	"hash/maphash"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

var seed = maphash.MakeSeed()

// Index lets Products be found, once they are in order. A map would take ten times
// the memory, so each slot has only a product's number plus one.
func (a *Archive) Index() {
	a.byLID = make([]int32, len(a.Products)*3/2+1)
	for number, product := range a.Products {
		if product.Searchable() && product.Latest() {
			*a.slot(product.ID.LID) = int32(number + 1)
		}
	}
}

// slot returns that of a LID, or the empty one which it would take.
func (a *Archive) slot(lid string) *int32 {
	at := int(maphash.String(seed, lid) % uint64(len(a.byLID)))
	for a.byLID[at] != 0 && a.Products[a.byLID[at]-1].ID.LID != lid {
		at++
		if at == len(a.byLID) {
			at = 0
		}
	}
	return &a.byLID[at]
}

// NumberOf returns the place among Products of a LID's latest version, or -1.
func (a *Archive) NumberOf(lid string) int { return int(*a.slot(lid)) - 1 }

// LatestOf returns the latest version of a LID, or nil.
func (a *Archive) LatestOf(lid string) *Product {
	if number := a.NumberOf(lid); number >= 0 {
		return a.Products[number]
	}
	return nil
}

// Find returns the product with an ID, or nil. A bare LID means the latest version.
func (a *Archive) Find(id lidvid.ID) *Product {
	latest := a.LatestOf(id.LID)
	if latest == nil || id.VID == "" || id.VID == latest.ID.VID {
		return latest
	}
	at, found := slices.BinarySearchFunc(latest.Versions(), id.VID, func(p *Product, vid string) int {
		return lidvid.CompareVersions(p.ID.VID, vid)
	})
	if !found {
		return nil
	}
	return latest.Versions()[at]
}

// WithID returns the product whose ID is written exactly so, or nil. Splitting
// would not do: a faulty LID may hold "::" itself, and a version may be missing.
func (a *Archive) WithID(written string) *Product {
	for end := range len(written) + 1 {
		if end < len(written) && !strings.HasPrefix(written[end:], "::") {
			continue
		}
		id := lidvid.ID{LID: written[:end], VID: strings.TrimPrefix(written[end:], "::")}
		found := a.Find(id)
		if found != nil && id.VID == "" {
			found = found.Versions()[0] // where a label without a version sorts
		}
		if found != nil && found.ID == id {
			return found
		}
	}
	return nil
}
