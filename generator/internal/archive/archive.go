// Package archive is the model that a build's phases share: package read fills
// it, package relate links it, and publishing only looks at it.
//
// Each label leaves one self-contained Detail on disk. Relating works on
// identifiers alone, so only a small Product per label stays in memory.
package archive

import (
	"errors"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/internal/input"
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
	// Definitions has what the schemas say of each attribute, by names such as geom:incidence_angle.
	Definitions map[string]string
	// Previous is nil unless the last release was given.
	Previous *Previous
	// PublishedFolders has the name that the site already gives each bundle's folder, by its LID.
	PublishedFolders map[string]string

	// Labels holds every file that was taken for a label, in the order of paths.
	Labels []*Product

	byLID []int32 // see Index
	roots map[*input.Root]*Root
	// facts is apart from the rest of the spill, since many steps read those of all products.
	spill, facts *spill.Buffered
	twins        twins
	// loose has the findings that belong to no label, in several records.
	loose []looseFindings
}

// New returns an empty archive, whose details will wait in a folder, or else in
// the system's temporary one.
func New(tempDir string) (*Archive, error) {
	rest, err := spill.NewBuffered(tempDir)
	if err != nil {
		return nil, err
	}
	facts, err := spill.NewBuffered(tempDir)
	if err != nil {
		return nil, errors.Join(err, rest.Close())
	}
	return &Archive{spill: rest, facts: facts, roots: map[*input.Root]*Root{}}, nil
}

// Close removes the archive's temporary files and releases the input.
func (a *Archive) Close() error {
	errs := []error{a.Previous.Close()}
	for _, root := range a.Roots {
		errs = append(errs, root.Input.Close())
	}
	return errors.Join(append(errs, a.spill.Close(), a.facts.Close())...)
}
