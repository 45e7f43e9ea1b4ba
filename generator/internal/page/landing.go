package page

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/credit"
	"github.com/pdssite/pdssite/generator/internal/wording"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
	"github.com/pdssite/pdssite/internal/search/field"
)

func hasLanding(product *archive.Name) bool {
	return archive.IsAggregate(product.Class) && product.Origin == archive.Labelled && product.ID.VID != ""
}

// isOnLanding reports whether a landing page shows this version. A label without a version has that very path.
func isOnLanding(product *archive.Product) bool {
	return hasLanding(&product.Name) && product.Latest() && product.Versions()[0].ID.VID != ""
}

// landingPage is where a bundle or collection is found whatever its version, so that
// a DOI can be registered for it. It lies beside the pages of the versions.
func landingPage(product *archive.Name) string {
	return layout.ProductPage(lidvid.ID{LID: product.ID.LID})
}

// landing writes a latest version's view once more, under the LID alone.
func (s *Writer) landing(product *archive.Product, c *Content, latest Product) error {
	if !isOnLanding(product) {
		return nil
	}
	v := &latest
	v.path, v.Identifier = landingPage(&product.Name), product.ID.LID
	note := v.link("Go to the page of version "+product.ID.VID, &product.Name)
	note.Note = "This page always shows the latest version."
	v.Notices = slices.Insert(slices.Clone(v.Notices), 0, note)
	item := *v.Metadata.(*thing)
	item.Identifier = append(slices.Clone(item.Identifier), product.ID.LID)
	if s.About.BaseURL != "" {
		v.Canonical = s.About.BaseURL + v.path
		item.URL = v.Canonical
	}
	v.Metadata = &item
	registration := strings.TrimSuffix(v.path, ".html") + ".datacite.json"
	facts := factList(slices.Clone(v.Facts))
	facts.add("For a DOI", Link{Text: "DataCite record", URL: path.Base(registration)})
	v.Facts = facts
	record, err := v.Citation.DataCite(s.registration(product, c, item))
	if err != nil {
		return err
	}
	return cmp.Or(s.Write(registration, record), s.writeProduct(v))
}

func (s *Writer) registration(product *archive.Product, c *Content, item thing) credit.Registration {
	r := credit.Registration{
		Product: c.Product, Label: c.Detail.Root(), URL: item.URL, Prefix: s.DOIPrefix,
		Description: c.Record.First(field.Description), Rights: s.About.Rights, Keywords: item.Keywords,
	}
	if start, stop := c.Record.First(field.StartTime), c.Record.First(field.StopTime); start != "" && stop != "" {
		r.Span = wording.DateOf(start) + "/" + wording.DateOf(stop)
	}
	related := func(lid string) credit.Related {
		if w := s.wholes[s.archive.LatestOf(lid)]; w != nil {
			return credit.Related{LID: lid, DOI: w.cited.OwnDOI()}
		}
		return credit.Related{LID: lid}
	}
	isOwn := func(secondary bool, part, whole string) bool { return !secondary || archive.Within(part, whole) }
	for _, member := range product.Members {
		if product.Class == archive.BundleClass && isOwn(member.Secondary, member.ID().LID, product.ID.LID) {
			r.Parts = append(r.Parts, related(member.ID().LID))
		}
	}
	for _, parent := range product.Parents {
		if isOwn(parent.Secondary, product.ID.LID, parent.Product.ID.LID) {
			r.Wholes = append(r.Wholes, related(parent.Product.ID.LID))
		}
	}
	return r
}

// manifests links those that list a bundle's or collection's files.
func (s *Writer) manifests(f *Frame, product *archive.Product) []Link {
	if product.Origin != archive.Labelled || product.Is(archive.Borrowed) {
		return nil
	}
	folder := s.archive.RootOf(product).Folder.Name
	links := []Link{
		{Text: "Checksums", URL: f.Root + layout.ChecksumManifest(folder)},
		{Text: "Transfer manifest", URL: f.Root + layout.TransferManifest(folder)},
	}
	for _, each := range s.Packages[product] {
		links = append(links, Link{Text: each.Text, URL: f.Root + each.URL})
	}
	return links
}
