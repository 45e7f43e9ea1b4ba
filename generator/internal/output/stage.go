package output

import (
	"bytes"
	"context"
	"crypto/md5"
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"sync"

	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/layout"
)

// Write adds a generated file. One that has not changed keeps its modification
// time, so that a sync to a server moves little.
func (u *Update) Write(name string, data []byte) error {
	sum := md5.Sum(data)
	if old, ours := u.old.sum(name); ours && old == sum {
		if present, err := os.ReadFile(u.sitePath(name)); err == nil && bytes.Equal(present, data) {
			u.list(name, sum, int64(len(data)), false)
			return nil
		}
	}
	file, err := u.create(name)
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	u.list(name, sum, int64(len(data)), true)
	return errors.Join(err, file.Close())
}

// Source is a file of the input.
type Source struct {
	Open func() (*os.File, error)
	Size int64
	// MD5 is what the file had when it was checked, or nil if it was not read.
	MD5 *[md5.Size]byte
	// LinkFrom, if set, is the file's path, to link to where the disk allows it.
	LinkFrom string
}

var copyBuffers = sync.Pool{New: func() any { return new([256 << 10]byte) }}

// Copy adds a file of the input.
func (u *Update) Copy(ctx context.Context, name string, source Source) error {
	old, ours := u.old.sum(name)
	if source.MD5 == nil && (ours || source.LinkFrom != "") {
		sum, err := transfer(ctx, io.Discard, source)
		if err != nil {
			return err
		}
		source.MD5 = &sum
	}
	if ours && old == *source.MD5 {
		if info, err := os.Lstat(u.sitePath(name)); err == nil && info.Size() == source.Size {
			u.list(name, old, source.Size, false)
			return nil
		}
	}
	if source.LinkFrom != "" {
		if err := u.makeRoom(name); err != nil {
			return err
		}
		if os.Link(source.LinkFrom, u.stagedPath(name)) == nil {
			u.list(name, *source.MD5, source.Size, true)
			return nil
		}
	}
	file, err := u.create(name)
	if err != nil {
		return err
	}
	sum, err := transfer(ctx, file, source)
	if err == nil && source.MD5 != nil && sum != *source.MD5 {
		err = fault.Input("the input's %s changed during the build: build again once it is complete", name[len(layout.ArchiveDir)+1:])
	}
	u.list(name, sum, source.Size, true)
	return errors.Join(err, file.Close())
}

func transfer(ctx context.Context, to io.Writer, source Source) (sum [md5.Size]byte, err error) {
	from, err := source.Open()
	if err != nil {
		return sum, err
	}
	defer from.Close()
	buffer, hash := copyBuffers.Get().(*[256 << 10]byte), md5.New()
	defer copyBuffers.Put(buffer)
	for err == nil {
		var count int
		if count, err = from.Read(buffer[:]); count > 0 {
			hash.Write(buffer[:count])
			_, err = to.Write(buffer[:count])
		}
		if err == nil {
			err = ctx.Err()
		}
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return [md5.Size]byte(hash.Sum(nil)), err
}

func (u *Update) list(name string, sum [md5.Size]byte, size int64, changed bool) {
	u.mutex.Lock()
	defer u.mutex.Unlock()
	u.files = append(u.files, layout.Checksum{Path: name, MD5: sum})
	u.stats.Files++
	if u.stats.Bytes += size; changed {
		u.stats.Changed++
	}
}

func (u *Update) create(name string) (*os.File, error) {
	if err := u.makeRoom(name); err != nil {
		return nil, err
	}
	file, err := os.OpenFile(u.stagedPath(name), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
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
	if !info.IsDir() {
		return fault.Input("%s was not written by pdssite, and the site would replace it: move it away, or give another folder with -o", u.sitePath(name))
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
func (u *Update) Fetch(ctx context.Context, names []string) ([][]byte, error) {
	files := make([][]byte, len(names))
	for i, name := range names {
		file, err := u.Open(ctx, name)
		if err != nil {
			return nil, err
		}
		files[i], err = io.ReadAll(file)
		if err = errors.Join(err, file.Close()); err != nil {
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
