package deploy

import (
	"cmp"
	"context"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

const removalAdvice = "so the store was left as it was: check the site and the prefix; if they are to go, add --allow-removal"

// refuseMassRemoval fails where over half of a bundle's published LIDs would go while
// some stay, as a build does. A site built afresh has passed no such check. It also fails
// for half of all LIDs or archived files, which suggests the wrong site or prefix.
func (d *deployment) refuseMassRemoval(ctx context.Context) error {
	if d.AllowRemoval {
		return nil
	}
	if had, left := d.have.countArchived(), d.want.countArchived(); 2*left < had {
		return fault.Input("%d of the %d archived files at %s are not in the site, %s", had-left, had, d.bucket.URL(""), removalAdvice)
	}
	if !slices.ContainsFunc(d.have.transferManifests(), func(name string) bool { return d.have.sums[name] != d.want.sums[name] }) {
		return nil
	}
	published, err := d.lidsOf(ctx, d.have)
	if err != nil {
		return err
	}
	kept, err := d.lidsOf(ctx, d.want)
	if err != nil {
		return err
	}
	// The key "" stands for all bundles.
	total, gone, held := map[string]int{}, map[string]int{}, map[string]bool{"": true}
	for lid := range kept {
		held[lidvid.BundleOf(lid)] = true
	}
	for lid := range published {
		for _, bundle := range []string{"", lidvid.BundleOf(lid)} {
			if total[bundle]++; !kept[lid] {
				gone[bundle]++
			}
		}
	}
	for _, bundle := range slices.Backward(slices.Sorted(maps.Keys(held))) {
		if 2*gone[bundle] > total[bundle] {
			return fault.Input("%d of the %d LIDs that %s has of %s are not in the site, %s",
				gone[bundle], total[bundle], d.bucket.URL(""), layout.Printable(cmp.Or(bundle, "all bundles")), removalAdvice)
		}
	}
	return nil
}

func (l list) countArchived() (count int) {
	for name := range l.sums {
		if strings.HasPrefix(name, layout.ArchiveDir+"/") {
			count++
		}
	}
	return count
}

func (l list) transferManifests() (names []string) {
	for name := range l.sums {
		if strings.HasPrefix(name, layout.ManifestsDir) && name == layout.TransferManifest(path.Base(path.Dir(name))) {
			names = append(names, name)
		}
	}
	return names
}

// lidsOf reads a list's transfer manifests: from the folder, where that has the same.
func (d *deployment) lidsOf(ctx context.Context, l list) (map[string]bool, error) {
	lids := map[string]bool{}
	for _, name := range l.transferManifests() {
		var err error
		texts := make([][]byte, 1)
		if l.sums[name] == d.want.sums[name] {
			texts, err = d.folder.Fetch(ctx, []string{name})
		} else {
			texts[0], _, err = d.download(ctx, name)
		}
		if err != nil {
			return nil, err
		}
		for line := range strings.Lines(string(texts[0])) {
			id, _, _ := strings.Cut(line, "  ")
			lid, _, _ := strings.Cut(id, "::")
			lids[lid] = true
		}
	}
	return lids, nil
}
