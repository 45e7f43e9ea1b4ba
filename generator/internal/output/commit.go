package output

import (
	"errors"
	"io/fs"
	"os"
	"path"
	"slices"

	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/offline"
	"github.com/pdssite/pdssite/internal/search/shard"
)

// Commit publishes the files that were added, and removes the last build's others.
func (u *Update) Commit() (Stats, error) {
	if u.stats.Changed == 0 && u.stats.Files == len(u.old) {
		return u.stats, nil
	}
	if u.old == nil {
		if err := u.requireOurs(layout.ChecksumsFile); err != nil {
			return Stats{}, err
		}
	}
	if err := u.writeChecksums(); err != nil {
		return Stats{}, err
	}
	u.created, u.old = "", nil
	return u.stats, u.publish()
}

func (u *Update) writeChecksums() error {
	partial := u.workPath("partial")
	file, err := os.Create(partial)
	if err != nil {
		return err
	}
	if err := errors.Join(u.files.writeTo(file), file.Close()); err != nil {
		return err
	}
	return os.Rename(partial, u.workPath(layout.ChecksumsFile))
}

// publish carries out a committed update. It can be cut short and run again. New
// files come first, so that no link breaks; then those that change, with the
// index's manifest last; and only then do old files go.
func (u *Update) publish() error {
	if err := u.moveStaged(".", false); err != nil {
		return err
	}
	if err := u.moveStaged(".", true); err != nil {
		return err
	}
	for _, name := range manifests() {
		if err := os.Rename(u.stagedPath(name), u.sitePath(name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	if err := u.removeUnlisted(); err != nil {
		return err
	}
	return os.Rename(u.workPath(layout.ChecksumsFile), u.sitePath(layout.ChecksumsFile))
}

func manifests() []string {
	return []string{offline.TwinPath(shard.SitePath), shard.SitePath}
}

// moveStaged moves a staged folder's entries into the site. A folder that the
// site lacks moves whole, which makes a first build's commit instant.
func (u *Update) moveStaged(folder string, replace bool) error {
	entries, err := os.ReadDir(u.stagedPath(folder))
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	// Folders go before files, so that the home page comes after what it links to.
	for _, folders := range []bool{true, false} {
		for _, entry := range entries {
			name := path.Join(folder, entry.Name())
			if err == nil && entry.IsDir() == folders && !slices.Contains(manifests(), name) {
				err = u.moveEntry(name, folders, replace)
			}
		}
	}
	return err
}

func (u *Update) moveEntry(name string, isFolder, replace bool) error {
	present, _ := os.Lstat(u.sitePath(name)) // any fault will fail the rename too
	switch {
	case present == nil:
	case isFolder && present.IsDir():
		return u.moveStaged(name, replace)
	case !replace:
		return nil
	case isFolder != present.IsDir():
		if err := os.RemoveAll(u.sitePath(name)); err != nil {
			return err
		}
	}
	return os.Rename(u.stagedPath(name), u.sitePath(name))
}

func (u *Update) removeUnlisted() error {
	if _, err := os.Stat(u.sitePath(layout.ChecksumsFile)); errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	kept, err := readOldFiles(u.workPath(layout.ChecksumsFile))
	if err != nil {
		return err
	}
	site, err := os.OpenRoot(u.dir) // so that no line of the list can lead elsewhere
	if err != nil {
		return err
	}
	defer site.Close()
	return eachListed(u.sitePath(layout.ChecksumsFile), func(file layout.Checksum) error {
		if _, keep := kept.sum(file.Path); keep {
			return nil
		}
		if info, _ := site.Lstat(file.Path); info == nil || info.IsDir() {
			return nil
		}
		err := site.Remove(file.Path)
		for folder := path.Dir(file.Path); folder != "." && site.Remove(folder) == nil; {
			folder = path.Dir(folder) // it was empty
		}
		return err
	})
}
