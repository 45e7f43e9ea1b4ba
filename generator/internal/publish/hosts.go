package publish

import (
	"cmp"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/wording"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/layout"
)

// findHosts gives each bundle's folder its address: the one that the settings have
// for its LID, or else the build's.
func (p *publisher) findHosts() (hosts layout.Hosts, _ error) {
	addresses, unused := map[string]string{}, maps.Clone(p.Settings.DataURLs)
	for _, folder := range p.archive.Folders {
		addresses[folder.Name] = p.DataURL
	}
	bundles := map[string]string{}
	for _, product := range p.archive.Products {
		if product.Class != archive.BundleClass || product.Origin != archive.Labelled || p.liesBelowAnotherVersion(product) {
			continue
		}
		folder := p.folderOf(product)
		bundles[folder] = product.ID.LID
		addresses[folder] = cmp.Or(p.Settings.DataURLs[product.ID.LID], addresses[folder], p.DataURL)
		delete(unused, product.ID.LID)
	}
	for _, lid := range slices.Sorted(maps.Keys(unused)) {
		p.Warn("[data_urls] has an address for %s, but the input has no such bundle", fault.Printable(lid))
	}
	elsewhere, taken := false, map[string]string{}
	for _, folder := range slices.Backward(slices.Sorted(maps.Keys(addresses))) {
		hosts, elsewhere = append(hosts, layout.Host{Folder: folder, Address: addresses[folder]}), elsewhere || addresses[folder] != ""
		if top, lid := hosts.URL("", folder+"/"), bundles[folder]; lid != "" {
			if other := taken[top]; other != "" && other != lid {
				return nil, fault.Input("the files of both %s and %s would be linked below %s, where one could be taken for the other's: "+
					"put {bundle} in the address, or give each its own in [data_urls]", fault.Printable(lid), fault.Printable(other), top)
			}
			taken[top] = lid
		}
	}
	for _, folder := range p.archive.Folders {
		if folder.Moved() > 0 && hosts.Elsewhere(folder.Name+"/") {
			p.Warn("later releases of %s replace files of %s earlier products, whose links therefore lead into superseded folders: give the "+
				"data's host the bundle that `pdssite merge` writes of these releases",
				folder.Name, wording.Number(folder.Moved()))
		}
	}
	if !elsewhere {
		return nil, nil
	}
	return hosts, nil
}

// liesBelowAnotherVersion is true of a bundle's label that has been put away, as a merge
// does. Its folder is then no bundle's top, and paths do not start there.
func (p *publisher) liesBelowAnotherVersion(bundle *archive.Product) bool {
	return slices.ContainsFunc(bundle.Versions(), func(other *archive.Product) bool {
		return strings.HasPrefix(p.folderOf(bundle), p.folderOf(other)+"/")
	})
}

func (p *publisher) folderOf(product *archive.Product) string {
	return path.Dir(p.archive.LabelPath(product))
}

// unreadFiles counts what a site lacks because data files were not read.
type unreadFiles struct{ unlisted, absent int }

func (u unreadFiles) warn(warn func(format string, args ...any)) {
	if u.unlisted > 0 {
		warn("no label gives the MD5 of %s of the files, so the checksum manifests lack them", wording.Number(u.unlisted))
	}
	if u.absent > 0 {
		warn("the site links to data files in its own %s folder that the input lacks, %s in all: put them there, or give their "+
			"host with --data-url",
			layout.ArchiveDir, wording.Number(u.absent))
	}
}
