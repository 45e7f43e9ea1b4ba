// Package lockfile keeps two runs from writing the same output.
package lockfile

import (
	"errors"
	"io/fs"
	"os"

	"github.com/gofrs/flock"
)

// ErrHeld says that another run has the lock.
var ErrHeld = errors.New("another pdssite holds the lock")

// Lock is a lock on a file that exists only for that.
type Lock struct {
	file *flock.Flock
}

// Take calls prepare to make the file's folder, and locks the file. A run that ends
// may remove both, so a lock counts only if its file is still in place.
func Take(path string, prepare func() error) (*Lock, error) {
	for range 10 {
		if err := prepare(); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
		l := &Lock{flock.New(path)}
		locked, err := l.file.TryLock()
		switch {
		case errors.Is(err, fs.ErrNotExist):
			continue
		case err != nil:
			return l, nil //nolint:nilerr // some network file systems have no locks; a run there goes ahead without
		case !locked:
			return nil, ErrHeld
		}
		held, _ := l.file.Stat()
		if present, _ := os.Stat(path); os.SameFile(held, present) {
			return l, nil
		}
		_ = l.file.Close()
	}
	return nil, &fs.PathError{Op: "making", Path: path, Err: fs.ErrNotExist}
}

// Drop releases the lock and removes its file, but none that the next run has made since.
func (l *Lock) Drop() error {
	stillThere := os.Remove(l.file.Path()) != nil
	err := l.file.Close()
	if stillThere {
		_ = os.Remove(l.file.Path()) // Windows cannot remove a file that is open
	}
	return err
}
