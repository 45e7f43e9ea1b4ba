package publish

import (
	"maps"
	"slices"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/report"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

// losses counts a bundle's published LIDs, and those that the input lacks.
type losses struct {
	published int
	gone      tally
}

// countLID takes LIDs in order. One whose label is there but broken has not gone.
func (p *published) countLID(a *archive.Archive, lid, labelPath string) {
	if lid == p.lastLID {
		return
	}
	bundle := lidvid.BundleOf(lid)
	if p.lastLID = lid; p.bundles[bundle] == nil {
		p.bundles[bundle] = &losses{}
	}
	p.bundles[bundle].published++
	if found := a.Find(lidvid.ID{LID: lid}); (found == nil || found.Origin != archive.Labelled) && !p.broken[labelPath] {
		p.bundles[bundle].gone.add(lid)
	}
}

// refuseMassRemoval fails where the input holds part of a bundle, but less than
// half of what the site published of it. That is far more often a missing mount
// or a delta given alone than a wish.
func (p *published) refuseMassRemoval(a *archive.Archive) error {
	for _, bundle := range slices.Sorted(maps.Keys(p.bundles)) {
		lost := p.bundles[bundle]
		if 2*lost.gone.count <= lost.published {
			continue
		}
		held := slices.ContainsFunc(a.Labels, func(each *archive.Product) bool {
			return each.Origin == archive.Labelled && lidvid.BundleOf(each.ID.LID) == bundle
		})
		if held {
			return fault.Input("%s of the %s LIDs that the site published of %s are not in the input, so the site was left as it was:\n  %s\n"+
				"check that every disk is mounted and every release is given; if they are to go, add --allow-removal",
				report.Number(int64(lost.gone.count)), report.Number(int64(lost.published)), report.Printable(bundle), lost.gone.examples())
		}
	}
	return nil
}
