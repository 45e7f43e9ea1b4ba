package deploy

import (
	"bytes"
	"context"
	"crypto/md5"
	"encoding/hex"
	"errors"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/pdssite/pdssite/internal/bucket"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/search/shard"
	"github.com/pdssite/pdssite/internal/store"
)

// list is a checksum list, or none.
type list struct {
	text []byte
	sums map[string][md5.Size]byte
	// deployed says that a deploy wrote it, and faulty that it has other lines too.
	deployed, faulty bool
}

func parseList(text []byte) list {
	l := list{text: text, sums: map[string][md5.Size]byte{}}
	for file, err := range layout.ReadChecksums(bytes.NewReader(text)) {
		if err != nil {
			l.faulty = true
		} else {
			l.sums[file.Path] = file.MD5
		}
	}
	return l
}

func (l list) isOfSite() bool {
	_, hasManifest := l.sums[shard.SitePath]
	_, hasModule := l.sums[layout.Module]
	return hasManifest && hasModule && !l.faulty
}

func (l list) paths() []string { return slices.Sorted(maps.Keys(l.sums)) }

func (d *deployment) readSite(ctx context.Context) error {
	if store.IsURL(d.Site) || bucket.IsURL(d.Site) {
		return fault.Usage("%s is a URL: give the site's folder first, and then the bucket", d.Site)
	}
	manifest, err := d.folder.Fetch(ctx, []string{shard.SitePath})
	if err != nil {
		return store.NoSite(d.Site, err)
	}
	if site, err := shard.DecodeManifest(manifest[0]); err == nil { // one that cannot be decoded is still only copied
		d.members, d.folders = site.Members, site.Folders
	}
	if _, err := os.Stat(filepath.Join(d.Site, layout.UpdateDir, layout.ChecksumsFile)); err == nil {
		return fault.Input("the last update of %s is unfinished: build it again", d.Site)
	}
	text, err := os.ReadFile(filepath.Join(d.Site, layout.ChecksumsFile))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	d.want = parseList(text)
	if !d.want.isOfSite() {
		return d.damaged(layout.ChecksumsFile, "is missing or damaged")
	}
	return nil
}

// isUpToDate spares a deploy of nothing its lease and its lists. In doubt, it is false.
func (d *deployment) isUpToDate(ctx context.Context) bool {
	if d.Repair {
		return false
	}
	sum := md5.Sum(d.want.text)
	deployed, err := d.bucket.Stat(ctx, layout.ChecksumsFile)
	if err != nil || deployed.Written != hex.EncodeToString(sum[:]) {
		return false
	}
	return !slices.ContainsFunc([]string{journalPath, leasePath}, func(path string) bool {
		_, err := d.bucket.Stat(ctx, path)
		return !errors.Is(err, fs.ErrNotExist)
	})
}

func (d *deployment) readLists(ctx context.Context) error {
	for _, each := range []struct {
		path string
		into *list
	}{{layout.ChecksumsFile, &d.have}, {journalPath, &d.journal}} {
		text, object, err := d.download(ctx, each.path)
		if err != nil {
			return err
		}
		*each.into = parseList(text)
		each.into.deployed = object.Written != ""
	}
	if d.have.text != nil && !d.have.isOfSite() {
		return fault.Input("%s is not the checksum list of a site: give another prefix, or remove that object if it is damaged",
			d.bucket.URL(layout.ChecksumsFile))
	}
	return nil
}

// download returns nil for an object that is absent.
func (d *deployment) download(ctx context.Context, path string) (text []byte, object bucket.Object, err error) {
	body, err := d.bucket.Get(ctx, path, 0, 0, func(found bucket.Object) bool { object = found; return true })
	if errors.Is(err, fs.ErrNotExist) {
		return nil, object, nil
	} else if err != nil {
		return nil, object, err
	}
	defer body.Close()
	text, err = io.ReadAll(body)
	return text, object, err
}
