// Package output writes a site so that it works at every moment, whatever fails.
//
// Files that changed are staged in a folder within the site. Writing the new
// list of checksums there commits the update: from then on it is only renames and
// removals, which the next update completes if this one is cut short. Only files
// on the last list are ever replaced or removed, so .git, CNAME and the like stay.
package output

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/lockfile"
	"github.com/pdssite/pdssite/internal/search/shard"
)

// Update is a site being written. Its methods that add files are safe for
// concurrent use. The caller must Close it.
type Update struct {
	dir string
	// created is the outermost folder that Begin had to make, if any.
	created string
	// empty saves looking for each file in a folder that held none.
	empty bool
	first bool
	lock  *lockfile.Lock
	// repair, if set, says that no file of the folder is taken on trust.
	repair *Repair
	old    oldFiles
	listed listState
	// adopted are the files that a repair takes for the last build's, though its list has lost them.
	adopted   []string
	spellings func() map[string]string
	// oldTime is when the last build ended: a later file is not as that left it.
	oldTime    time.Time
	inspection inspection

	drafts  drafts
	mutex   sync.Mutex
	files   fileList
	folders map[string]*folder
	stats   Stats
}

// Stats counts a site's files.
type Stats struct {
	Files, Changed int
	Bytes          int64
}

// Repair has an update read every file that it keeps, and mend a list of checksums that is damaged.
type Repair struct {
	// Folders are those that only builds fill. What is left over in them is removed.
	Folders []string
}

// Begin starts an update of the site in dir, which need not exist. repair may be nil.
func Begin(dir string, repair *Repair) (_ *Update, err error) {
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return nil, fault.Input("the output %s is a file: give a folder with -o", dir)
	}
	u := &Update{dir: dir, created: outermostMissing(dir), repair: repair, folders: map[string]*folder{}}
	u.spellings = sync.OnceValue(u.readSpellings)
	u.lock, err = lockfile.Take(u.workPath("lock"), func() error { return os.MkdirAll(u.workPath(""), 0o777) })
	if errors.Is(err, lockfile.ErrHeld) {
		return nil, fault.Input("another pdssite is writing %s: wait for it to end", dir)
	} else if err != nil {
		return nil, fault.Machine("cannot write the site: %w", err)
	}
	defer func() {
		if err != nil {
			_ = u.Close()
		}
	}()
	if err := u.refuseNewerFormat(); err != nil {
		return nil, err
	}
	if err := u.completeLast(); err != nil {
		return nil, fault.Machine("cannot complete the last update of %s: %w", dir, err)
	}
	if err := errors.Join(os.RemoveAll(u.stagedPath("")), os.RemoveAll(u.workPath(draftsFolder))); err != nil {
		return nil, err
	}
	if info, err := os.Stat(u.sitePath(layout.ChecksumsFile)); err == nil {
		u.oldTime = info.ModTime()
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	u.empty = len(entries) == 1
	if err := u.readOld(); err != nil {
		return nil, err
	}
	u.first = u.old == nil
	if !u.first && repair == nil {
		u.inspection.running.Go(u.inspect)
	}
	return u, nil
}

// completeLast carries out an update that was cut short. A commit record that is
// itself cut short would have every file that it lacks removed, so it is dropped.
func (u *Update) completeLast() error {
	if !u.committed() {
		return nil
	}
	_, state, err := readOldFiles(u.workPath(layout.ChecksumsFile))
	if err != nil {
		return err
	} else if state.fault != "" {
		return os.Remove(u.workPath(layout.ChecksumsFile))
	}
	left, err := u.unlisted(u.workPath(layout.ChecksumsFile))
	if err != nil {
		return err
	}
	return u.publish(left)
}

func (u *Update) refuseNewerFormat() error {
	data, _ := os.ReadFile(u.sitePath(shard.SitePath)) // without one there is nothing to refuse
	_, err := shard.DecodeManifest(data)
	if newer := new(shard.NewerFormatError); errors.As(err, &newer) {
		return fault.Input("%s: %w", u.dir, err)
	}
	return nil
}

// Close drops an update that was not committed, leaving the folder as it was.
func (u *Update) Close() error {
	u.inspection.stop()
	u.files.close()
	err := os.RemoveAll(u.workPath(draftsFolder))
	if u.committed() {
		return errors.Join(err, u.lock.Drop()) // the next update will complete it
	}
	err = errors.Join(err, os.RemoveAll(u.stagedPath("")), os.RemoveAll(u.workPath("partial")), u.lock.Drop())
	_ = os.Remove(u.workPath("")) // unless the next update has begun
	for dir := filepath.Clean(u.dir); u.created != "" && os.Remove(dir) == nil && dir != u.created; {
		dir = filepath.Dir(dir)
	}
	return err
}

func (u *Update) committed() bool {
	_, err := os.Stat(u.workPath(layout.ChecksumsFile))
	return err == nil
}

func (u *Update) sitePath(path string) string {
	return filepath.Join(u.dir, filepath.FromSlash(path))
}

func (u *Update) workPath(name string) string {
	return filepath.Join(u.dir, layout.UpdateDir, name)
}

func (u *Update) stagedPath(path string) string {
	return filepath.Join(u.dir, layout.UpdateDir, "files", filepath.FromSlash(path))
}

func outermostMissing(dir string) (missing string) {
	for dir = filepath.Clean(dir); dir != missing; dir = filepath.Dir(dir) {
		if _, err := os.Lstat(dir); !errors.Is(err, fs.ErrNotExist) {
			break
		}
		missing = dir
	}
	return missing
}

// Contains reports whether path is dir or lies below it, whatever links or letter
// case lead there. path need not exist.
func Contains(dir, path string) bool {
	outer, err := os.Stat(dir)
	if err != nil {
		return false
	}
	if missing := outermostMissing(path); missing != "" {
		path = filepath.Dir(missing)
	}
	if path, err = filepath.Abs(path); err == nil {
		path, err = filepath.EvalSymlinks(path)
	}
	for last := ""; err == nil && path != last; last, path = path, filepath.Dir(path) {
		if inner, err := os.Stat(path); err == nil && os.SameFile(outer, inner) {
			return true
		}
	}
	return false
}
