package output

import (
	"errors"
	"io/fs"
	"os"

	"github.com/gofrs/flock"

	"github.com/pdssite/pdssite/internal/fault"
)

// takeLock makes the update's folder and locks a file in it. An update that ends
// removes both, so a lock counts only if its file is still in place.
func (u *Update) takeLock() error {
	for range 10 {
		err := os.MkdirAll(u.workPath(""), 0o777)
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return fault.Machine("cannot write the site: %w", err)
		}
		u.lock = flock.New(u.workPath("lock"))
		locked, err := u.lock.TryLock()
		switch {
		case errors.Is(err, fs.ErrNotExist):
			continue
		case err != nil:
			return nil //nolint:nilerr // some network file systems have no locks; a build there goes ahead without
		case !locked:
			return fault.Input("another pdssite is writing %s: wait for it to end", u.dir)
		}
		held, _ := u.lock.Stat()
		if present, _ := os.Stat(u.lock.Path()); os.SameFile(held, present) {
			return nil
		}
		_ = u.lock.Close()
	}
	return fault.Machine("cannot write the site: %s cannot be made", u.workPath(""))
}

// dropLock removes nothing that the next update may have made since.
func (u *Update) dropLock() error {
	stillThere := os.Remove(u.lock.Path()) != nil
	err := u.lock.Close()
	if stillThere {
		_ = os.Remove(u.lock.Path()) // Windows cannot remove a file that is open
	}
	_ = os.Remove(u.workPath(""))
	return err
}
