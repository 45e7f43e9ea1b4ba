package output

import (
	"errors"
	"fmt"
	"io/fs"
	"iter"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"

	"github.com/rogpeppe/go-internal/robustio"
	"golang.org/x/sync/errgroup"

	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/search/shard"
)

// Commit publishes the files that were added, and removes the last build's others. Where
// there was a last build, approve, if set, first sees both lists of files, and may refuse.
func (u *Update) Commit(approve func(old, next iter.Seq2[layout.Checksum, error]) error) (Stats, error) {
	u.inspection.stop()
	if u.repair == nil && u.stats.Changed == 0 && u.stats.Files == u.old.table().Len() {
		return u.stats, nil
	}
	if u.first {
		if err := u.requireOurs(layout.ChecksumsFile); err != nil {
			return Stats{}, err
		}
	}
	u.old = nil // approving needs its memory
	partial := u.workPath("partial")
	if err := u.writeChecksums(partial); err != nil {
		return Stats{}, err
	}
	var left leftovers
	var looks errgroup.Group
	looks.Go(func() (err error) {
		left, err = u.unlisted(partial)
		return err
	})
	if !u.first && approve != nil {
		looks.Go(func() error {
			return approve(filesOn(u.sitePath(layout.ChecksumsFile), u.adopted), filesOn(partial, nil))
		})
	}
	if err := looks.Wait(); err != nil {
		return Stats{}, err
	}
	if err := renameDurably(partial, u.workPath(layout.ChecksumsFile)); err != nil {
		return Stats{}, err
	}
	u.created = ""
	return u.stats, u.publish(left)
}

// IsFirst reports whether the folder held no site when the update began.
func (u *Update) IsFirst() bool { return u.first }

func (u *Update) writeChecksums(path string) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	return errors.Join(u.files.writeTo(file), file.Sync(), file.Close())
}

// beforeStep is called before each change that a commit makes to the folder. This
// package's tests look there at what the death of the process would leave.
var beforeStep = func() {}

func rename(from, to string) error {
	beforeStep()
	return robustio.Rename(from, to)
}

// renameDurably returns once the disk has the new name.
func renameDurably(from, to string) error {
	if err := rename(from, to); err != nil {
		return err
	}
	if folder, err := os.Open(filepath.Dir(to)); err == nil {
		_ = errors.Join(folder.Sync(), folder.Close()) // Windows and some network disks cannot flush a folder
	}
	return nil
}

// publish carries out a committed update. Its renames try again for a moment where
// another program holds a file open, as on Windows. It can be cut short and run again. New
// files come first, so that no link breaks; then those that change, with the
// index's manifest last; and only then do old files go.
func (u *Update) publish(left leftovers) error {
	gone, respelled := left.gone, left.respelled
	if err := u.removeOldSpellings(gone, respelled); err != nil {
		return err
	}
	if err := u.moveStaged(".", false); err != nil {
		return err
	}
	if err := u.moveStaged(".", true); err != nil {
		return err
	}
	for _, name := range manifests() {
		if err := rename(u.stagedPath(name), u.sitePath(name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	if err := u.remove(gone, func(name string) bool { return respelled[name] == "" || !u.isSameFile(name, respelled[name]) }); err != nil {
		return err
	}
	return renameDurably(u.workPath(layout.ChecksumsFile), u.sitePath(layout.ChecksumsFile))
}

func manifests() []string {
	return []string{layout.TwinPath(shard.SitePath), shard.SitePath}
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
		beforeStep()
		if err := os.RemoveAll(u.sitePath(name)); err != nil {
			return err
		}
	}
	return rename(u.stagedPath(name), u.sitePath(name))
}

// remove removes the chosen files, and the folders that this empties.
func (u *Update) remove(names []string, chosen func(string) bool) error {
	site, err := os.OpenRoot(u.dir) // so that no line of the list can lead elsewhere
	if err != nil {
		return err
	}
	defer site.Close()
	// A removal mostly waits for the disk, so several folders go at once.
	var removals errgroup.Group
	removals.SetLimit(removalsAtOnce)
	groups := byFolder(slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !chosen(name) }))
	folders := slices.Sorted(maps.Keys(groups))
	for _, folder := range folders {
		removals.Go(func() error { return removeFrom(site, path.Clean(folder), groups[folder]) })
	}
	if err := removals.Wait(); err != nil {
		return err
	}
	for _, folder := range folders {
		removeEmptyFolders(site, path.Clean(folder)) // an update that was cut short may have removed only the files
	}
	return nil
}

// removalsAtOnce is 1 in the tests that look at each step.
var removalsAtOnce = 64

func removeFrom(site *os.Root, dir string, names []string) error {
	folder, err := site.OpenRoot(dir)
	if err != nil {
		return nil //nolint:nilerr // it is gone, or leads outside the site
	}
	defer folder.Close()
	for _, name := range names {
		if info, _ := folder.Lstat(path.Base(name)); info != nil && !info.IsDir() {
			beforeStep()
			if err := folder.Remove(path.Base(name)); err != nil {
				return fmt.Errorf("in %s: %w", folder.Name(), err)
			}
		}
	}
	return nil
}

// removeEmptyFolders removes a folder and those around it, as far as they are empty.
func removeEmptyFolders(site *os.Root, folder string) {
	for ; folder != "."; folder = path.Dir(folder) {
		info, _ := site.Lstat(folder)
		if info == nil {
			continue
		}
		beforeStep()
		if !info.IsDir() || site.Remove(folder) != nil {
			return
		}
	}
}
