package server

import (
	"io/fs"
	"path"
	"strings"

	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

// A product's page moves when its label breaks or gets another identifier. The
// site's manifests tell which label a page is of, and where a label's page is now.

// labelOf returns the path of a page's label within its folder of the archive, or
// "". The folder is left out, since a broken bundle label changes its name.
func labelOf(site fs.FS, page string) string {
	// The start of a page's name saves hashing every identifier.
	name := path.Base(page)
	for row := range layout.ReadTransferManifests(site) {
		if id := lidvid.Split(row.ID); strings.HasPrefix(name, layout.Slug(id.Name())) && layout.ProductPage(id) == page {
			return row.Path
		}
	}
	for file := range layout.ReadChecksumManifests(site) {
		if strings.HasPrefix(name, layout.Slug(path.Base(file.Path))) && layout.LabelPage(file.Path) == page {
			_, within, _ := strings.Cut(file.Path, "/")
			return within
		}
	}
	return ""
}

// pageOf returns the page that a label has now, or "". Several bundles may have
// that path, so it prefers one whose page has the name of the page that was lost.
func pageOf(site fs.FS, label, lost string) (page string) {
	folders, _ := fs.ReadDir(site, layout.ManifestsDir) // without any, there is no page
	for _, folder := range folders {
		if broken := layout.LabelPage(folder.Name() + "/" + label); exists(site, broken) {
			return broken
		}
	}
	for row := range layout.ReadTransferManifests(site) {
		if id := lidvid.Split(row.ID); row.Path == label && (page == "" || path.Dir(layout.ProductPage(id)) == path.Dir(lost)) {
			page = layout.ProductPage(id)
		}
	}
	return page
}

func exists(site fs.FS, name string) bool {
	_, err := fs.Stat(site, name)
	return err == nil
}
