package integrity

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

// The rules that this file checks.
var (
	ReleaseVersionJump = finding.Declare("release.version_jump", finding.Note,
		"A version skips numbers",
		"After 1.0 comes 1.1 or 2.0. A gap is allowed, but it is often a slip, and a published version cannot be taken back.", "6D.3.1")
)

// goesBackwards returns the published version behind which a product falls, if it does.
// An old version may be delivered beside the latest, or while a parent lists that.
func (j *judge) goesBackwards(product *archive.Product) *archive.Published {
	id := product.ID
	newest := j.Previous.Find(lidvid.ID{LID: id.LID})
	if newest == nil || lidvid.CompareVersions(id.VID, newest.ID.VID) >= 0 {
		return nil
	}
	isNew := j.Previous.Find(id) == nil && !j.listed[id]
	overtaken := lidvid.CompareVersions(j.LatestOf(id.LID).ID.VID, newest.ID.VID) >= 0
	if isNew && (!overtaken || j.Previous.Before(id) != nil) || !overtaken && product.Latest() && !j.inputLists(newest.ID) {
		return newest
	}
	return nil
}

// inputLists reports whether a bundle or collection of the input names a LIDVID that the input lacks.
func (j *judge) inputLists(id lidvid.ID) bool {
	if j.absentMembers == nil {
		j.absentMembers = map[lidvid.ID]bool{}
		for _, product := range j.Products {
			for _, member := range product.Members {
				if member.Product == nil {
					j.absentMembers[member.ID()] = true
				}
			}
		}
	}
	return j.absentMembers[id]
}

func (j *judge) checkDirection() {
	if newest := j.goesBackwards(j.product); newest != nil {
		j.report(finding.Finding{
			Code: ReleaseVersionBackwards, Line: j.facts.Line, Evidence: j.product.ID.String(),
			Message: fmt.Sprintf("this is version %s, but version %s has been published", j.product.ID.VID, newest.ID.VID),
			Fix:     "give it a version after " + newest.ID.VID,
		})
	}
}

// checkStep compares a new version with the one before it, in either release.
func (j *judge) checkStep() {
	product, before := j.product, ""
	if published := j.Previous.Before(product.ID); published != nil {
		before = published.ID.VID
	}
	at := slices.Index(product.Versions(), product)
	if at > 0 && (before == "" || lidvid.CompareVersions(before, product.Versions()[at-1].ID.VID) < 0) {
		before = product.Versions()[at-1].ID.VID
	}
	var major, minor int
	if _, err := fmt.Sscanf(before, "%d.%d", &major, &minor); err != nil || j.goesBackwards(product) != nil {
		return
	}
	if next := []string{fmt.Sprintf("%d.%d", major, minor+1), fmt.Sprintf("%d.0", major+1)}; !slices.Contains(next, product.ID.VID) {
		j.report(finding.Finding{
			Code: ReleaseVersionJump, Line: j.facts.Line, Evidence: product.ID.String(),
			Message: fmt.Sprintf("the version goes from %s to %s", before, product.ID.VID),
			Fix:     "nothing is needed if that is meant; the next version would be " + strings.Join(next, " or "),
		})
	}
}
