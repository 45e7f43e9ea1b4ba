// Package lidvid splits, orders and checks PDS4 identifiers.
//
// Split neither repairs nor rejects an identifier, because a product with a
// faulty one must still be listed: String returns what the label said.
package lidvid

import (
	"cmp"
	"strings"
)

// ID is a logical identifier and, unless VID is empty, one version of it.
type ID struct {
	LID, VID string
}

// Split reads a LID or a LIDVID.
func Split(text string) ID {
	lid, vid, _ := strings.Cut(text, "::")
	return ID{LID: lid, VID: vid}
}

// String returns the LIDVID, or the LID where there is no version.
func (id ID) String() string {
	if id.VID == "" {
		return id.LID
	}
	return id.LID + "::" + id.VID
}

// Name returns the last field of the LID.
func (id ID) Name() string {
	return id.LID[strings.LastIndexByte(id.LID, ':')+1:]
}

// BundleOf returns the LID of the bundle within which a LID lies: its first four fields.
func BundleOf(lid string) string {
	fields := strings.SplitN(lid, ":", 5)
	return strings.Join(fields[:min(len(fields), 4)], ":")
}

// Compare orders by LID and then by version.
func Compare(a, b ID) int {
	if order := CompareLIDs(a.LID, b.LID); order != 0 {
		return order
	}
	return CompareVersions(a.VID, b.VID)
}

// CompareLIDs orders field by field, so that a bundle or collection is followed
// at once by everything whose LID extends its own.
func CompareLIDs(a, b string) int {
	for i := range min(len(a), len(b)) {
		switch {
		case a[i] == b[i]:
		case a[i] == ':':
			return -1
		case b[i] == ':':
			return 1
		default:
			return cmp.Compare(a[i], b[i])
		}
	}
	return cmp.Compare(len(a), len(b))
}

// CompareVersions orders dotted versions part by part: 1.10 is later than 1.9.
// It returns zero only for identical text.
func CompareVersions(a, b string) int {
	for restA, restB := a, b; restA != "" || restB != ""; {
		var partA, partB string
		partA, restA, _ = strings.Cut(restA, ".")
		partB, restB, _ = strings.Cut(restB, ".")
		partA, partB = strings.TrimLeft(partA, "0"), strings.TrimLeft(partB, "0")
		if order := cmp.Or(cmp.Compare(len(partA), len(partB)), strings.Compare(partA, partB)); order != 0 {
			return order
		}
	}
	return strings.Compare(a, b)
}
