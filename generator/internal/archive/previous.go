package archive

import (
	"context"
	"io"
	"maps"
	"slices"

	"github.com/pdssite/pdssite/internal/pds4/lidvid"
	"github.com/pdssite/pdssite/internal/search/field"
)

// Previous is what the last release published. A nil one holds nothing.
type Previous struct {
	// Held, if set, is closed with the archive.
	Held io.Closer
	// versions has those of each LID, oldest first.
	versions map[string][]*Published
}

// Published is one product version of the last release.
type Published struct {
	Name
	// Members have no Product.
	Members []Member
	// Number is the product's on its Shelf.
	Shelf  Shelf
	Number int
}

// Shelf is a bundle or site that holds more of its products than stays in memory.
// Its methods answer in the order in which they are asked.
type Shelf interface {
	Contents(ctx context.Context, numbers []int) ([]Contents, error)
	// Labels gives the text of each label, or nil where it cannot be had.
	Labels(ctx context.Context, numbers []int) ([][]byte, error)
	// Attributes gives the fields that record.Attributes makes of each label.
	Attributes(ctx context.Context, numbers []int) ([]field.Record, error)
}

// Contents tells a product's bytes from any others.
type Contents struct {
	LabelMD5 string
	// Files have only a Name, without folders, a Size and an MD5. The last two are
	// -1 and "" where they are not known.
	Files []File
}

// Add keeps a product, unless its LIDVID is there already.
func (p *Previous) Add(product *Published) {
	if p.versions == nil {
		p.versions = map[string][]*Published{}
	}
	versions := p.versions[product.ID.LID]
	if at, found := slices.BinarySearchFunc(versions, product.ID.VID, compareToVID); !found {
		p.versions[product.ID.LID] = slices.Insert(versions, at, product)
	}
}

func compareToVID(p *Published, vid string) int { return lidvid.CompareVersions(p.ID.VID, vid) }

// Versions returns those of a LID, oldest first.
func (p *Previous) Versions(lid string) []*Published {
	if p == nil {
		return nil
	}
	return p.versions[lid]
}

// Find returns the version that an ID names, which for a bare LID is the latest, or nil.
func (p *Previous) Find(id lidvid.ID) *Published {
	versions := p.Versions(id.LID)
	if id.VID == "" && len(versions) > 0 {
		return versions[len(versions)-1]
	}
	if at, found := slices.BinarySearchFunc(versions, id.VID, compareToVID); found {
		return versions[at]
	}
	return nil
}

// Before returns the last version of an ID's LID that is lower than its own, or nil.
func (p *Previous) Before(id lidvid.ID) *Published {
	versions := p.Versions(id.LID)
	if at, _ := slices.BinarySearchFunc(versions, id.VID, compareToVID); at > 0 {
		return versions[at-1]
	}
	return nil
}

// All returns every product, in the order of IDs.
func (p *Previous) All() (all []*Published) {
	for _, lid := range slices.SortedFunc(maps.Keys(p.versions), lidvid.CompareLIDs) {
		all = append(all, p.versions[lid]...)
	}
	return all
}

// Fetch asks each shelf once about all its products among some, and returns the
// answers in their order.
func Fetch[Answer any](
	ctx context.Context, products []*Published, ask func(Shelf, context.Context, []int) ([]Answer, error),
) ([]Answer, error) {
	numbers := map[Shelf][]int{}
	for _, product := range products {
		numbers[product.Shelf] = append(numbers[product.Shelf], product.Number)
	}
	byShelf, answers := map[Shelf][]Answer{}, make([]Answer, len(products))
	for i, product := range products {
		if byShelf[product.Shelf] == nil {
			var err error
			if byShelf[product.Shelf], err = ask(product.Shelf, ctx, numbers[product.Shelf]); err != nil {
				return nil, err
			}
		}
		answers[i], byShelf[product.Shelf] = byShelf[product.Shelf][0], byShelf[product.Shelf][1:]
	}
	return answers, nil
}

// Shared returns the same release for another archive, which does not close it.
func (p *Previous) Shared() *Previous {
	if p == nil {
		return nil
	}
	return &Previous{versions: p.versions}
}

// Close releases what the last release is read from.
func (p *Previous) Close() error {
	if p == nil || p.Held == nil {
		return nil
	}
	return p.Held.Close()
}
