package store

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"syscall"
)

// Folder is a site on disk. No path or link leads out of it.
type Folder string

// Fetch reads whole files.
func (f Folder) Fetch(ctx context.Context, paths []string) ([][]byte, error) {
	return FetchAll(ctx, f.Open, paths, runtime.GOMAXPROCS(0))
}

// Open streams one file.
func (f Folder) Open(ctx context.Context, path string) (io.ReadCloser, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	file, _, err := f.OpenFile(path)
	if err != nil {
		return nil, err
	}
	return file, nil
}

// OpenFile opens a regular file. Anything else at the path, such as a folder, a
// pipe or a link that leaves the site, is a *MissingError.
func (f Folder) OpenFile(path string) (*os.File, fs.FileInfo, error) {
	// The folder is opened each time, since a build may have replaced it.
	root, err := os.OpenRoot(string(f))
	if err != nil {
		return nil, nil, describe(path, err)
	}
	defer root.Close()
	info, err := root.Stat(filepath.FromSlash(path))
	if err != nil || !info.Mode().IsRegular() {
		return nil, nil, describe(path, err)
	}
	file, err := root.Open(filepath.FromSlash(path))
	if err != nil {
		return nil, nil, describe(path, err)
	}
	if info, err = file.Stat(); err != nil {
		file.Close()
		return nil, nil, describe(path, err)
	}
	return file, info, nil
}

// describe keeps the folder's own path out of what a server's clients may read.
func describe(path string, err error) error {
	for _, ofMachine := range []error{fs.ErrPermission, syscall.EIO, syscall.EMFILE, syscall.ENFILE, syscall.ENOMEM} {
		if errors.Is(err, ofMachine) {
			return &fs.PathError{Op: "reading", Path: path, Err: ofMachine}
		}
	}
	return &MissingError{path}
}
