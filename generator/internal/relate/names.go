package relate

import (
	"cmp"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

// nameFolders gives the folders their names.
func nameFolders(a *archive.Archive) {
	bundles := map[*archive.Folder][]*archive.Product{}
	for _, product := range a.Labels {
		if product.Class == archive.BundleClass && product.Origin != archive.Unreadable && product.File.Folder.Parent == nil {
			folder := a.RootOf(product).Folder
			bundles[folder] = append(bundles[folder], product)
		}
	}
	names, taken := map[*archive.Folder]string{}, map[string]bool{}
	for _, folder := range a.Folders {
		bundle := bundleOf(bundles[folder])
		name := safeFolderName(cmp.Or(bundle.Name(), filepath.Base(folder.Releases[0].Dir)))
		names[folder] = name
		// A newcomer of the same name must not take a folder whose URLs people have.
		published := a.PublishedFolders[bundle.LID]
		if (published == name || strings.HasPrefix(published, name+"-")) && !taken[strings.ToLower(published)] {
			folder.Name, taken[strings.ToLower(published)] = published, true
		}
	}
	for _, folder := range a.Folders {
		if folder.Name != "" {
			continue
		}
		folder.Name = names[folder]
		for n := 2; taken[strings.ToLower(folder.Name)]; n++ {
			folder.Name = names[folder] + "-" + strconv.Itoa(n)
		}
		taken[strings.ToLower(folder.Name)] = true
	}
}

// placeLabels tells the labels that have no LIDVID of their own where they lie.
func placeLabels(a *archive.Archive) {
	for _, product := range a.Labels {
		if !product.Searchable() {
			product.KnowBy(a.LabelPath(product))
		}
	}
}

// bundleOf is empty unless the labels are of one bundle, or one was the input.
func bundleOf(labels []*archive.Product) (bundle lidvid.ID) {
	for i, product := range labels {
		switch {
		case product.File.Has(archive.MarkNamed):
			return product.ID
		case i == 0:
			bundle = product.ID
		case product.ID.LID != labels[0].ID.LID:
			bundle = lidvid.ID{}
		}
	}
	return bundle
}

// maxFolderName is what Joliet allows without its extension to long names.
const maxFolderName = 64

// safeFolderName, unlike a slug, keeps the case and all of an ordinary name,
// because data hosted elsewhere are found under it.
func safeFolderName(name string) string {
	name = strings.Map(func(r rune) rune {
		if r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z' || r >= '0' && r <= '9' || r == '-' || r == '.' {
			return r
		}
		return '_'
	}, name)
	name = strings.Trim(name[:min(len(name), maxFolderName)], ".")
	if name == "" {
		return "input"
	}
	// A slug changes the period after a device's name.
	if base, _, _ := strings.Cut(name, "."); len(base) <= len("com1") && !strings.HasSuffix(layout.Slug(base+"."), ".") {
		return "_" + name
	}
	return name
}
