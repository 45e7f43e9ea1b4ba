package output

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"crypto/md5"
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"slices"
	"sync"

	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/layout"
)

// File is a file of the site.
type File struct {
	Path string
	MD5  [md5.Size]byte
	Size int64
}

// Write adds a generated file. One that has not changed keeps its modification
// time, so that a sync to a server moves little.
func (u *Update) Write(name string, data []byte) error {
	_, err := u.Add(name, data)
	return err
}

// Add is Write for a caller that may Keep the file in a later update.
func (u *Update) Add(name string, data []byte) (File, error) {
	added := File{name, md5.Sum(data), int64(len(data))}
	if u.repair == nil && u.isIntact(added) || u.mayKeep(added) && u.holds(name, data) {
		u.list(added, false)
		return added, nil
	}
	file, err := u.create(name)
	if err != nil {
		return added, err
	}
	_, err = file.Write(data)
	u.list(added, true)
	return added, errors.Join(err, file.Close())
}

// Keep adds files of the last build, if they are all as it left them.
func (u *Update) Keep(files []File) bool {
	if slices.ContainsFunc(files, func(file File) bool { return !u.isIntact(file) }) {
		return false
	}
	for _, file := range files {
		u.list(file, false)
	}
	return true
}

// Stream is Add for a file too large to hold in memory.
func (u *Update) Stream(name string, fill func(io.Writer) error) (File, error) {
	file, err := u.create(name)
	if err != nil {
		return File{}, err
	}
	hash := md5.New()
	out := bufio.NewWriterSize(io.MultiWriter(file, hash), 64<<10)
	err = cmp.Or(fill(out), out.Flush())
	size, failed := file.Seek(0, io.SeekCurrent)
	if err = cmp.Or(err, failed, file.Close()); err != nil {
		return File{}, err
	}
	added := File{name, [md5.Size]byte(hash.Sum(nil)), size}
	if u.Keep([]File{added}) {
		return added, os.Remove(u.stagedPath(name))
	}
	u.list(added, true)
	return added, nil
}

// mayKeep reports whether the last build may have written the file as it is to be.
func (u *Update) mayKeep(file File) bool {
	old, ours := u.old.sum(file.Path)
	return ours && old == file.MD5 || u.repair != nil && u.old != nil
}

// isIntact reports whether the last build wrote the file, and nothing has since.
func (u *Update) isIntact(file File) bool {
	if !u.mayKeep(file) {
		return false
	}
	if u.repair == nil {
		return u.inspection.found(file)
	}
	info, err := os.Lstat(u.sitePath(file.Path))
	return err == nil && info.Mode().IsRegular() && info.Size() == file.Size && u.hasSum(file)
}

func (u *Update) holds(name string, data []byte) bool {
	if info, err := os.Lstat(u.sitePath(name)); err != nil || !info.Mode().IsRegular() {
		return false
	}
	present, err := os.ReadFile(u.sitePath(name))
	return err == nil && bytes.Equal(present, data)
}

func (u *Update) list(file File, changed bool) {
	u.mutex.Lock()
	defer u.mutex.Unlock()
	u.files.add(layout.Checksum{Path: file.Path, MD5: file.MD5}, u.workPath(""))
	u.stats.Files++
	u.stats.Bytes += file.Size
	if changed {
		u.stats.Changed++
	}
}

const createFlags = os.O_WRONLY | os.O_CREATE | os.O_EXCL

func (u *Update) create(name string) (*os.File, error) {
	if err := u.makeRoom(name); err != nil {
		return nil, err
	}
	file, err := createNew(u.stagedPath(name))
	if errors.Is(err, fs.ErrExist) {
		return nil, fault.Input("this disk cannot tell %s from a file whose name differs only in case: rename one of them", name)
	}
	return file, err
}

// folder is a folder that staged files are in.
type folder struct {
	once sync.Once
	err  error
}

// makeRoom prepares for a staged file, unless it would take the place of
// something that no build wrote.
func (u *Update) makeRoom(name string) error {
	if err := u.makeFolder(path.Dir(name)); err != nil {
		return err
	}
	return u.requireOurs(name)
}

func (u *Update) makeFolder(name string) error {
	u.mutex.Lock()
	f := u.folders[name]
	if f == nil {
		f = new(folder)
		u.folders[name] = f
	}
	u.mutex.Unlock()
	f.once.Do(func() {
		if name != "." {
			if f.err = u.makeFolder(path.Dir(name)); f.err != nil {
				return
			}
			if info, err := os.Lstat(u.sitePath(name)); err == nil && !info.IsDir() {
				f.err = u.requireOurs(name)
			}
		}
		f.err = errors.Join(f.err, os.MkdirAll(u.stagedPath(name), 0o777))
	})
	return f.err
}

// requireOurs accepts a place that is free, or holds only files of the last build.
func (u *Update) requireOurs(name string) error {
	if _, ours := u.old.sum(name); ours || u.empty {
		return nil
	}
	info, _ := os.Lstat(u.sitePath(name)) // what cannot be seen cannot be renamed over either
	if info == nil {
		return nil
	}
	switch {
	case info.IsDir():
	case u.isRespelled(name) || u.repair != nil && u.mayBeLost(name):
		return nil
	case u.mayBeLost(name):
		return u.listFault("ends before " + fault.Printable(name))
	default:
		return fault.Input("%s was not written by pdssite, and the site would replace it: move it away, or give another folder with -o",
			u.sitePath(name))
	}
	entries, err := os.ReadDir(u.sitePath(name))
	for _, entry := range entries {
		if err == nil {
			err = u.requireOurs(name + "/" + entry.Name())
		}
	}
	return err
}

// Fetch returns files of the site as it will be. With Open it lets the engine
// read an index that is not published yet.
func (u *Update) Fetch(_ context.Context, names []string) (files [][]byte, err error) {
	files = make([][]byte, len(names))
	for i, name := range names {
		if files[i], err = os.ReadFile(u.stagedPath(name)); errors.Is(err, fs.ErrNotExist) {
			files[i], err = os.ReadFile(u.sitePath(name))
		}
		if err != nil {
			return nil, err
		}
	}
	return files, nil
}

// Open streams a file of the site as it will be.
func (u *Update) Open(_ context.Context, name string) (io.ReadCloser, error) {
	file, err := os.Open(u.stagedPath(name))
	if errors.Is(err, fs.ErrNotExist) {
		return os.Open(u.sitePath(name))
	}
	return file, err
}
