package deploy

import (
	"context"
	"path"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/bucket"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/search/shard"
)

// adoptUnlisted adds to the store's list what a deploy wrote and the list has lost, so
// that a withdrawn product does not stay public. It looks only into the folders that
// builds alone fill, and passes over any other site that lies in one.
func (d *deployment) adoptUnlisted(ctx context.Context) error {
	if !d.Repair && (d.have.text != nil || d.journal.text != nil) {
		return nil
	}
	var unlisted []string
	folders, sites := map[string]bool{}, map[string]bool{}
	for _, folder := range d.ownFolders() {
		folders[folder] = true
	}
	err := d.bucket.List(ctx, "", true, func(object bucket.Object) bool {
		folder := path.Dir(object.Path)
		if path.Base(object.Path) == shard.SitePath {
			sites[folder] = true
		} else if path.Dir(folder) == layout.ManifestsDir {
			folders[layout.ArchiveDir+"/"+path.Base(folder)] = true
		}
		top, _, _ := strings.Cut(object.Path, "/")
		if _, listed := d.have.sums[object.Path]; !listed && (folders[top] || top == layout.ArchiveDir) {
			unlisted = append(unlisted, object.Path)
		}
		return true
	})
	if err != nil {
		return err
	}
	found, err := d.look(ctx, slices.DeleteFunc(unlisted, func(name string) bool {
		return !liesIn(name, folders) || liesIn(name, sites)
	}))
	for name, object := range found {
		if d.isWanted(object) {
			d.have.sums[name] = d.want.sums[name]
		} else if object.Written != "" {
			written, _ := layout.ParseChecksum([]byte(object.Written + "  " + name)) // zero, if it is damaged
			d.have.sums[name] = written.MD5
		}
	}
	return err
}

// ownFolders are those that site.json names, or else those of formats 1 and 2, which name none.
func (d *deployment) ownFolders() []string {
	if d.folders != nil {
		return d.folders
	}
	return strings.Fields("catalog changes context engine folders index lists manifests products validation votable")
}

func liesIn(name string, folders map[string]bool) bool {
	for at, each := range name {
		if each == '/' && folders[name[:at]] {
			return true
		}
	}
	return false
}
