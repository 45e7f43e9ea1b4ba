package integrity

import (
	"cmp"
	"context"
	"fmt"
	"path"
	"slices"
	"sort"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/validate"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

// The rules that this file checks.
var (
	ReleaseLabelChanged = finding.Declare("release.label_changed", finding.Error,
		"A label has changed under a published LIDVID",
		"People cite a LIDVID, so it must mean the same bytes for ever. The smallest change to a label needs a new version.", "6D.3.1")
	ReleaseDataChanged = finding.Declare("release.data_changed", finding.Error,
		"A data file has changed under a published LIDVID",
		"People cite a LIDVID, so it must mean the same bytes for ever. The smallest change to a file needs a new version.", "6D.3.1")
	ReleaseMembersChanged = finding.Declare("release.members_changed", finding.Error,
		"A collection's or bundle's members have changed, but not its version",
		"Adding or removing a member, or listing another version of one, makes a new version of the collection or bundle.", "6D.3.1")
	ReleaseVersionBackwards = finding.Declare("release.version_backwards", finding.Error,
		"A version goes backwards",
		"Versions are issued in order, and searches find only the highest. 1.10 is later than 1.9.", "6D.3.1")
	ReleaseMemberDropped = finding.Declare("release.member_dropped", finding.Warning,
		"A collection or bundle no longer lists some members",
		"Most collections accumulate, so that their latest version lists all that they ever held.", "6D.3.1")
	ReleaseHistory = finding.Declare("release.history_behind", finding.Warning,
		"A Modification_History does not reach the product's version",
		"A label that keeps a history should say in it what the new version changes.", "6D.3.1")
	ReleaseWithdrawn = finding.Declare("release.withdrawn", finding.Warning,
		"A whole release no longer holds a published LIDVID",
		"A site built from this release alone loses that product's page and files. A release counts as whole if it repeats at "+
			"least half of the last one's basic products, or needs no member from it.", "6D.3.1")
)

// releases is what the judge knows of the last release.
type releases struct {
	all []*archive.Published
	// contents has those of the LIDVIDs that the input holds too.
	contents map[*archive.Published]archive.Contents
	// histories has the versions in the history of each product that has a new version here.
	histories map[*archive.Published][]string
	// listed has every member of its bundles and collections, as they list it.
	listed map[lidvid.ID]bool
	// absentMembers is made by inputLists.
	absentMembers map[lidvid.ID]bool
	// uncompared counts the data files for which it gives no checksum, and carried those that only it holds.
	uncompared, carried int
	// soughtPDS3 says that its PDS3 products have been looked for.
	soughtPDS3 bool
}

func (j *judge) recallPrevious(ctx context.Context) error {
	if j.Previous == nil {
		return nil
	}
	j.all, j.contents, j.listed = j.Previous.All(), map[*archive.Published]archive.Contents{}, map[lidvid.ID]bool{}
	var repeated []*archive.Published
	for _, published := range j.all {
		if j.Find(published.ID) != nil {
			repeated = append(repeated, published)
		}
		for _, member := range published.Members {
			j.listed[member.ID()] = true
		}
	}
	contents, err := archive.Fetch(ctx, repeated, archive.Shelf.Contents)
	for i, each := range contents {
		j.contents[repeated[i]] = each
	}
	if err != nil {
		return err
	}
	return j.recallHistories(ctx)
}

// wasListed reports whether the last release has a parent for a product.
func (j *judge) wasListed(id lidvid.ID) bool {
	return j.listed[id] || j.listed[lidvid.ID{LID: id.LID}]
}

func (j *judge) noteUncompared() {
	note := func(count int, sentence string) {
		if count > 0 {
			j.Summary.Unchecked = slices.Insert(j.Summary.Unchecked, 0, fmt.Sprintf(sentence, count))
		}
	}
	isHere := func(old *archive.Published) bool {
		here := j.LatestOf(old.ID.LID)
		return here != nil && here.Origin == archive.Labelled
	}
	if !slices.ContainsFunc(j.all, isHere) {
		note(len(j.all), "None of the last release's products (%d) has a version here, so nothing was compared: check what --previous names.")
	}
	note(j.uncompared,
		"The last release gives no checksum for some data files (%d), so they were not compared: give a copy that holds them with --previous.")
	note(j.carried,
		"Files that only the last release holds (%d) were not read: give that release as a further input to check them against their new labels.")
}

// carryFiles excuses a missing file that the product's last version published, if
// that is the file which the label describes.
func (j *judge) carryFiles(ctx context.Context) error {
	last := cmp.Or(j.Previous.Find(j.product.ID), j.Previous.Before(j.product.ID))
	if last == nil || !slices.ContainsFunc(j.facts.Findings, func(f finding.Finding) bool { return f.Code == validate.FileMissing }) {
		return nil
	}
	contents, err := archive.Fetch(ctx, []*archive.Published{last}, archive.Shelf.Contents)
	if err != nil {
		return err
	}
	// A new version of a basic product may well have new data, and have lost them on the way.
	trusted := archive.IsAggregate(j.product.Class) || contents[0].LabelMD5 == j.facts.MD5
	for _, described := range j.facts.Files {
		fits := func(old archive.File) bool {
			vouched := described.MD5 != "" && described.MD5 == old.MD5 || described.MD5 == "" && trusted
			return old.Name == described.Name && vouched && (described.Size <= 0 || described.Size == old.Size)
		}
		at := slices.IndexFunc(j.facts.Findings, func(f finding.Finding) bool {
			return f.Code == validate.FileMissing && f.Line == described.Line
		})
		// An inventory is never excused, as its members would go unjudged.
		if at >= 0 && described.Area != "File_Area_Inventory" && slices.ContainsFunc(contents[0].Files, fits) {
			f := &j.facts.Findings[at]
			f.Code = validate.ReleaseFileCarried
			f.Message = fmt.Sprintf("this release lacks %s, but version %s published it", described.Name, last.ID.VID)
			f.Fix = "nothing is needed if the file has not changed; otherwise deliver it"
			j.carried++
			j.product.Unchecked = true
		}
	}
	return nil
}

func (j *judge) checkRelease(ctx context.Context) {
	product := j.product
	if published := j.Previous.Find(product.ID); published != nil && published.ID == product.ID {
		j.checkUnchanged(ctx, published)
	} else {
		j.checkStep()
		j.checkHistory()
	}
	j.checkDirection()
	if !archive.IsAggregate(product.Class) || product.Is(archive.SetAside) {
		return
	}
	if before := j.Previous.Before(product.ID); before != nil && j.Previous.Find(product.ID) == nil && j.knowsMembers() {
		j.checkMembersKept(before)
	}
	j.checkWithdrawn()
}

// knowsMembers is false for a collection whose inventory is missing, which has been reported.
func (j *judge) knowsMembers() bool {
	return j.product.Class == archive.BundleClass || j.facts.Inventory != ""
}

func (j *judge) checkUnchanged(ctx context.Context, published *archive.Published) {
	id, old := j.product.ID, j.contents[published]
	fault := finding.Finding{
		Line: j.facts.Line, Evidence: id.String(), Fix: "restore what was published, or give the product a new version_id",
	}
	if id.IsPDS3() {
		fault.Fix = "restore what was published, and add the changed product under a new PRODUCT_ID"
	}
	if j.knowsMembers() {
		added, removed := missingFrom(published.Members, j.product.Members), missingFrom(j.product.Members, published.Members)
		if len(added)+len(removed) > 0 {
			fault.Message = fmt.Sprintf("version %s was published with other members (%d new or changed, %d gone), such as %s",
				id.VID, len(added), len(removed), examples(slices.Concat(added, removed)))
			j.report(ReleaseMembersChanged.Of(fault))
			return // its label or inventory differs for that reason
		}
	}
	if old.LabelMD5 != j.facts.MD5 {
		var text []byte
		if texts, err := published.Shelf.Labels(ctx, []int{published.Number}); err == nil {
			text = texts[0]
		}
		what, line := j.explainChange(text, old.LabelMD5)
		changed := fault
		changed.Line, changed.Message = cmp.Or(line, fault.Line), fmt.Sprintf("version %s was published with another label: %s", id.VID, what)
		j.report(ReleaseLabelChanged.Of(changed))
	}
	for _, described := range j.facts.Files {
		// A document may have several files of one name.
		namesakes := slices.DeleteFunc(slices.Clone(old.Files), func(f archive.File) bool {
			return !strings.EqualFold(f.Name, path.Base(described.Path))
		})
		switch {
		case !described.Measured || slices.ContainsFunc(namesakes, func(f archive.File) bool { return f.MD5 == described.MD5 }):
		case len(namesakes) == 0 && old.LabelMD5 != j.facts.MD5: // the other label may never have named it
		case len(namesakes) == 0 || namesakes[0].MD5 == "":
			j.uncompared++
			j.product.Unchecked = true
		default:
			fault.Line = described.Line
			fault.Message = fmt.Sprintf("version %s was published with another %s, whose MD5 checksum is %s", id.VID, described.Name,
				namesakes[0].MD5)
			j.report(ReleaseDataChanged.Of(fault))
		}
	}
}

// missingFrom returns the members that a list lacks, or has with another status.
func missingFrom(list, members []archive.Member) (missing []lidvid.ID) {
	secondary := make(map[lidvid.ID]bool, len(list))
	for _, member := range list {
		secondary[member.ID()] = member.Secondary
	}
	for _, member := range members {
		if was, listed := secondary[member.ID()]; !listed || was != member.Secondary {
			missing = append(missing, member.ID())
		}
	}
	return missing
}

func examples(ids []lidvid.ID) string {
	const most = 3
	var names []string
	for _, id := range ids[:min(len(ids), most)] {
		names = append(names, id.String())
	}
	return strings.Join(slices.Compact(names), ", ")
}

func (j *judge) checkHistory() {
	vid, last := j.product.ID.VID, ""
	if len(j.facts.History) > 0 {
		last = slices.MaxFunc(j.facts.History, lidvid.CompareVersions)
	}
	if j.facts.HistoryLine > 0 && (last == "" || lidvid.CompareVersions(last, vid) < 0) {
		j.report(finding.Finding{
			Code: ReleaseHistory, Line: j.facts.HistoryLine,
			Message: fmt.Sprintf("the product is version %s, but its history ends at %s", vid, cmp.Or(last, "none")),
			Fix:     "add a Modification_Detail for version " + vid,
		})
	}
}

// checkMembersKept compares a new version with the last published one.
func (j *judge) checkMembersKept(before *archive.Published) {
	now, then := archive.HighestListed(j.product.Members), archive.HighestListed(before.Members)
	var dropped []lidvid.ID
	for _, member := range before.Members {
		if id := member.ID(); now.Of(id.LID) == nil && then.Of(id.LID).ID() == id {
			dropped = append(dropped, id)
		}
	}
	if len(dropped) > 0 && (j.product.Class == archive.BundleClass || !j.listsOnlyNew(j.product)) {
		j.report(finding.Finding{
			Code: ReleaseMemberDropped, Line: j.facts.Line,
			Message: fmt.Sprintf("version %s does not list %d of the %d members of version %s, such as %s", j.product.ID.VID, len(dropped),
				len(then), before.ID.VID, examples(dropped)),
			Fix: "list them again, unless they are withdrawn",
		})
	}
	for _, member := range j.product.Members {
		id, was := member.ID(), ""
		if old := then.Of(id.LID); old != nil {
			was = old.ID().VID
		}
		// A member whose own label goes backwards has that finding itself.
		if id.VID == "" || was == "" || now.Of(id.LID).ID() != id || lidvid.CompareVersions(id.VID, was) >= 0 ||
			member.Product != nil && j.goesBackwards(member.Product) != nil {
			continue
		}
		fault := finding.Finding{
			Code: ReleaseVersionBackwards, Line: int(member.Line), Evidence: id.String(),
			Message: fmt.Sprintf("version %s of this member is listed, where version %s listed %s", id.VID, before.ID.VID, was),
			Fix:     "list version " + was + " or a later one",
		}
		if j.facts.Inventory != "" {
			fault.File = j.product.File.Folder.Root.Show(j.facts.Inventory)
		}
		j.report(fault)
	}
}

// checkWithdrawn is for a bundle, or a collection that is given without its bundle.
func (j *judge) checkWithdrawn() {
	top := j.product
	if !top.Latest() || len(top.Parents) > 0 || j.listsOnlyNew(top) {
		return
	}
	var gone []*archive.Published
	basic, repeated := 0, 0
	first := sort.Search(len(j.all), func(i int) bool { return lidvid.CompareLIDs(j.all[i].ID.LID, top.ID.LID) >= 0 })
	for _, published := range j.all[first:] {
		if !archive.Within(published.ID.LID, top.ID.LID) {
			break
		}
		held := j.Find(published.ID) != nil
		if !held && !j.salvaged[published.ID.LID] {
			gone = append(gone, published)
		}
		if !archive.IsAggregate(published.Class) {
			basic++
			if held {
				repeated++
			}
		}
	}
	if whole := repeated > 0 && 2*repeated >= basic || !j.leansOnPrevious(top, 2); !whole {
		return
	}
	for _, published := range gone {
		j.report(finding.Finding{
			Code: ReleaseWithdrawn, Line: j.facts.Line, Evidence: published.ID.String(),
			Message: "the last release published this LIDVID, and this one does not hold it",
			Fix:     "put the product back, or give the last release to build as a further input",
		})
	}
}

// leansOnPrevious reports whether only the last release holds one of a product's own members.
func (j *judge) leansOnPrevious(product *archive.Product, depth int) bool {
	return depth > 0 && slices.ContainsFunc(product.Members, func(member archive.Member) bool {
		if member.Product == nil {
			return archive.Within(member.ID().LID, product.ID.LID) && j.Previous.Find(member.ID()) != nil
		}
		return j.leansOnPrevious(member.Product, depth-1)
	})
}
