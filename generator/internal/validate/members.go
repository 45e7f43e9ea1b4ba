package validate

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

// The rules that this file checks.
var (
	InventoryDuplicateMember = finding.Declare("inventory.duplicate_member", finding.Error,
		"A member is listed twice",
		"An inventory has one row for each member, and a bundle's label one Bundle_Member_Entry.", "9C")
	MemberInTwoForms = InventoryDuplicateMember.Case(finding.Warning,
		"for a member that is listed with and without its version", finding.PeerAllows)
)

// memberList gathers members, each once.
type memberList struct {
	members []archive.Entry
	index   map[lidvid.ID]int32
	byLID   map[string]archive.Entry
}

func (l *memberList) add(member archive.Entry, report Report) {
	at, listed := l.index[member.ID]
	if !listed {
		l.checkForms(member, report)
		if l.index == nil {
			l.index = map[lidvid.ID]int32{}
		}
		l.index[member.ID] = int32(len(l.members))
		l.members = append(l.members, member)
		return
	}
	first := &l.members[at]
	first.Secondary = first.Secondary && member.Secondary
	report(finding.Finding{
		Code: InventoryDuplicateMember, Line: int(member.Line), Evidence: member.ID.String(),
		Message: fmt.Sprintf("the member is already listed on line %d", first.Line),
		Fix:     "remove one of the two",
	})
}

// checkForms finds a member that is listed with its version and without. Looking up
// bare LIDs alone would miss one order, so versioned rows are gathered once a bare one comes.
func (l *memberList) checkForms(member archive.Entry, report Report) {
	if l.byLID == nil && member.ID.VID != "" {
		return
	}
	if l.byLID == nil {
		l.byLID = map[string]archive.Entry{}
		for _, earlier := range l.members {
			l.byLID[earlier.ID.LID] = earlier
		}
	}
	if first, listed := l.byLID[member.ID.LID]; !listed {
		l.byLID[member.ID.LID] = member
	} else if first.ID.VID == "" || member.ID.VID == "" {
		report(MemberInTwoForms.Of(finding.Finding{
			Line: int(member.Line), Evidence: member.ID.String(), Fix: "remove one of the two",
			Message: fmt.Sprintf("the member is already listed on line %d, as %s", first.Line, first.ID),
		}))
	}
}

// BundleMembers returns the members that a bundle's label lists, each once, and their reference types.
func BundleMembers(root *label.Node, report Report) (_ []archive.Entry, types []string) {
	var list memberList
	for _, entry := range root.All("Bundle_Member_Entry") {
		reference := cmp.Or(entry.Child("lidvid_reference"), entry.Child("lid_reference"))
		if reference.Value() != "" {
			secondary := strings.EqualFold(entry.Get("member_status"), "Secondary")
			list.add(archive.Entry{ID: SplitID(reference.Value()), Secondary: secondary, Line: int32(reference.Line)}, report)
		}
		if len(types) < len(list.members) {
			types = append(types, entry.Get("reference_type"))
		}
	}
	return list.members, types
}

// SplitID reads a LID or LIDVID, forgiving white space around its parts.
func SplitID(text string) lidvid.ID {
	id := lidvid.Split(text)
	return lidvid.ID{LID: strings.TrimSpace(id.LID), VID: strings.TrimSpace(id.VID)}
}
