package page

import (
	"slices"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/wording"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

// nearVersions is how many versions on either side of its own a page links to, beside
// the latest. If each listed all, a site would grow with the square of their number.
const nearVersions = 5

// Version is one version of a LID, with what its label's history says of it.
type Version struct {
	Link
	Date, Change string
}

// versions lists the versions newest first: those that have a page, and those
// that only the label's history names.
func versions(f *Frame, c *Content) (list []Version) {
	for _, each := range c.versions {
		list = append(list, Version{Link: f.link(each.ID.VID, each)})
	}
	for _, change := range c.Detail.Root().Child("Identification_Area").Child("Modification_History").All("Modification_Detail") {
		vid := change.Get("version_id")
		at := slices.IndexFunc(list, func(v Version) bool { return v.Text == vid })
		if at < 0 {
			if c.moreVersions {
				continue // it may have a page, and the label below has the whole history
			}
			at, list = len(list), append(list, Version{Link: Link{Text: wording.Shorten(vid, maxName)}})
		}
		list[at].Date, list[at].Change = wording.Shorten(change.Get("modification_date"), 40), wording.Shorten(change.Get("description"), 400)
	}
	for i := range list {
		if list[i].Text == c.Product.ID.VID {
			list[i].URL, list[i].Current = "", true
		}
	}
	const mostShown = 50
	shown := 0
	slices.SortStableFunc(list, func(a, b Version) int { return lidvid.CompareVersions(b.Text, a.Text) })
	// The label below has the whole of a long history.
	return slices.DeleteFunc(list, func(v Version) bool {
		shown++
		return shown > mostShown && v.URL == "" && !v.Current
	})
}

// nearby returns the versions that a product's page links to, and whether there are others.
func nearby(product *archive.Product) (near []*archive.Name, others bool) {
	all := product.Versions()
	if len(all) == 1 {
		return nil, false
	}
	if !needsVersionList(product) {
		for _, each := range all {
			near = append(near, &each.Name)
		}
		return near, false
	}
	at, _ := slices.BinarySearchFunc(all, product, archive.CompareIDs)
	for _, each := range all[max(at-nearVersions, 0):min(at+nearVersions+1, len(all)-1)] {
		near = append(near, &each.Name)
	}
	return append(near, &all[len(all)-1].Name), true
}

func needsVersionList(product *archive.Product) bool {
	return len(product.Versions()) > 2*nearVersions+2
}

func versionList(product *archive.Name) list {
	return list{
		stem: layout.ListsDir + "/versions/" + layout.Stem(product.ID.Name(), product.ID.LID), title: "Versions of " + product.Heading(),
		noun: "version",
	}
}

// VersionLists writes one list for each LID that has too many versions for a page, newest first.
func (s *Writer) VersionLists() error {
	for _, latest := range s.archive.Products {
		if !latest.Latest() || !needsVersionList(latest) {
			continue
		}
		l := versionList(&latest.Name)
		l.count, l.trail = len(latest.Versions()), func(f *Frame) []Link { return []Link{f.linkTo(&latest.Name)} }
		newestFirst := func(i int) summary { return summaryOf(latest.Versions()[l.count-1-i]) }
		if err := writeList(s, l, newestFirst, (*Listing).addProduct); err != nil {
			return err
		}
	}
	return nil
}
