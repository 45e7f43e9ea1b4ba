package integrity

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

// The rules that this file checks.
var (
	ReleaseOnlyNew = finding.Declare("release.only_new_members", finding.Warning,
		"An inventory lists only what is new: `pdssite merge --accumulate` writes a whole one",
		"Searches and tools take a collection's latest version for all that it holds. Some nodes want deltas that list only the "+
			"new products, and add the earlier rows when they integrate one.", "6D.3.1")
	ReleaseHistoryLost = finding.Declare("release.history_lost", finding.Warning,
		"A new version's Modification_History lacks an earlier entry",
		"A history grows with each version, and keeps the entries of those before it.", "6D.3.1")
)

// predecessor is the version before the label at hand, in the input or in the last release.
type predecessor struct {
	id      lidvid.ID
	members []archive.Member
	history []string
	// delivered says that it came in an earlier release than the label at hand.
	delivered bool
}

const historyField = "pds:Modification_Detail.pds:version_id"

// recallHistories fetches those of the last release's products that have a new version here.
func (j *judge) recallHistories(ctx context.Context) error {
	var revised []*archive.Published
	for _, product := range j.Products {
		if before := j.Previous.Before(product.ID); before != nil && j.Previous.Find(product.ID) == nil {
			revised = append(revised, before)
		}
	}
	j.histories = map[*archive.Published][]string{}
	for some := range slices.Chunk(revised, 2000) {
		records, err := archive.Fetch(ctx, some, archive.Shelf.Attributes)
		if err != nil {
			return err
		}
		for i, each := range records {
			j.histories[some[i]] = strings.Fields(strings.Join(each.Values(historyField), " "))
		}
	}
	return nil
}

func (j *judge) findPredecessor() (*predecessor, error) {
	product, versions := j.product, j.product.Versions()
	published := j.Previous.Before(product.ID)
	if at := slices.Index(versions, product); at > 0 && (published == nil || lidvid.Compare(published.ID, versions[at-1].ID) <= 0) {
		before := versions[at-1]
		facts, err := j.Facts(before)
		return &predecessor{before.ID, before.Members, facts.History, published != nil || j.FromEarlierRelease(product) != nil}, err
	}
	if published == nil {
		return nil, nil
	}
	return &predecessor{published.ID, published.Members, j.histories[published], true}, nil
}

// checkSuccession compares a version that is not published yet with the one before it.
func (j *judge) checkSuccession() error {
	if j.Previous.Find(j.product.ID) != nil {
		return nil
	}
	before, err := j.findPredecessor()
	if before == nil || err != nil {
		return err
	}
	lost := slices.DeleteFunc(slices.Clone(before.history), func(vid string) bool { return slices.Contains(j.facts.History, vid) })
	if len(lost) > 0 {
		j.report(finding.Finding{
			Code: ReleaseHistoryLost, Line: max(j.facts.HistoryLine, j.facts.Line),
			Message: fmt.Sprintf("the history of version %s has an entry for %s, and this one has none",
				before.id.VID, strings.Join(slices.Compact(lost), " and for ")),
			Fix: "copy the Modification_Detail from the label of version " + before.id.VID,
		})
	}
	if before.delivered && j.product.Class == archive.CollectionClass && archive.ListsOnlyNew(before.members, j.product.Members) {
		j.report(finding.Finding{
			Code: ReleaseOnlyNew, Line: j.facts.Line,
			Message: fmt.Sprintf("the inventory repeats none of the %d rows of version %s, so it seems to list only what is new",
				len(before.members), before.id.VID),
			Fix: "give the releases to `pdssite merge --accumulate`, and publish the bundle that it writes",
		})
	}
	return nil
}

// listsOnlyNew reports whether a collection, or one of a bundle's, leaves out what the last release holds.
func (j *judge) listsOnlyNew(product *archive.Product) bool {
	if product.Class == archive.BundleClass {
		return slices.ContainsFunc(product.Members, func(member archive.Member) bool {
			return member.Product != nil && member.Product.Class == archive.CollectionClass && j.listsOnlyNew(member.Product)
		})
	}
	before := j.Previous.Before(product.ID)
	return before != nil && archive.ListsOnlyNew(before.Members, product.Members)
}
