package page

import (
	"slices"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

func hasLanding(product *archive.Name) bool {
	return archive.IsAggregate(product.Class) && product.Origin == archive.Labelled && product.ID.VID != ""
}

// landingPage is where a bundle or collection is found whatever its version, so that
// a DOI can be registered for it. It lies beside the pages of the versions.
func landingPage(product *archive.Name) string {
	return layout.ProductPage(lidvid.ID{LID: product.ID.LID})
}

// landing writes a latest version's view once more, under the LID alone.
func (s *Writer) landing(product *archive.Product, latest Product) error {
	if first := product.Versions()[0]; !hasLanding(&product.Name) || !product.Latest() || first.ID.VID == "" {
		return nil // a label without a version has that very path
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
	return s.writeProduct(v)
}

// manifests links those that list a bundle's or collection's files.
func (s *Writer) manifests(f *Frame, product *archive.Product) []Link {
	if product.Origin != archive.Labelled || product.Is(archive.Borrowed) {
		return nil
	}
	folder := s.archive.RootOf(product).Folder.Name
	return []Link{
		{Text: "Checksums", URL: f.Root + layout.ChecksumManifest(folder)},
		{Text: "Transfer manifest", URL: f.Root + layout.TransferManifest(folder)},
	}
}
