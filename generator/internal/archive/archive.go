// Package archive is the model that a build's phases share: package read fills
// it, package relate links it, and publishing only looks at it.
//
// Each label leaves one self-contained Detail on disk. Relating works on
// identifiers alone, so only a small Product per label stays in memory.
package archive

import (
	"errors"
	"slices"
	"sort"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/internal/input"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
	"github.com/pdssite/pdssite/internal/spill"
)

// Archive is everything that was read. Close removes its temporary files.
type Archive struct {
	// Products is in lidvid.Compare order. Labels without a place in that
	// order, the Unreadable and Duplicate ones, come last, by path.
	Products []*Product
	Summary  finding.Summary
	// Roots are the input's folders, in the order of Folders and their releases, which
	// does not depend on the order in which they were given.
	Roots   []*Root
	Folders []*Folder
	// Previous is nil unless the last release was given.
	Previous *Previous

	// Labels holds every file that was taken for a label, in the order of paths.
	Labels []*Product

	roots map[*input.Root]*Root
	spill *spill.File
	// loose has the findings that belong to no label, in several records.
	loose []spill.Span
}

// New returns an empty archive, whose details will wait in a folder, or else in
// the system's temporary one.
func New(tempDir string) (*Archive, error) {
	file, err := spill.New(tempDir)
	return &Archive{spill: file, roots: map[*input.Root]*Root{}}, err
}

// Close removes the archive's temporary files and releases the input.
func (a *Archive) Close() error {
	errs := []error{a.Previous.Close()}
	for _, root := range a.Roots {
		errs = append(errs, root.Input.Close())
	}
	return errors.Join(append(errs, a.spill.Close())...)
}

// Find returns the product with an ID, or nil. A bare LID means the latest version.
func (a *Archive) Find(id lidvid.ID) *Product {
	after := sort.Search(len(a.Products), func(i int) bool {
		p := a.Products[i]
		return !p.Searchable() || lidvid.CompareLIDs(p.ID.LID, id.LID) > 0
	})
	for i := after - 1; i >= 0 && a.Products[i].ID.LID == id.LID; i-- {
		if id.VID == "" || a.Products[i].ID.VID == id.VID {
			return a.Products[i]
		}
	}
	return nil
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
		if found != nil && id.VID == "" && found.Versions != nil {
			found = found.Versions[0] // where a label without a version sorts
		}
		if found != nil && found.ID == id {
			return found
		}
	}
	return nil
}

// ByLID gives the latest version of each product in the input.
type ByLID map[string]*Product

// Find returns the version that an ID names, which for a bare LID is the latest.
func (b ByLID) Find(id lidvid.ID) *Product {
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
