package convert

import (
	"crypto/rand"
	"errors"
	"io"
	"os"
	"path/filepath"

	"github.com/pdssite/pdssite/internal/fault"
)

// replace writes a file under another name, and renames it once it is whole.
func replace(path string, write func(io.Writer) error) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return fault.Usage("%s is not a plain file: give -o a file's name, or leave it out to write to standard output", path)
	}
	draft := filepath.Join(filepath.Dir(path), ".pdssite-"+rand.Text())
	file, err := os.OpenFile(draft, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return fault.Machine("cannot write %s: %w", path, errors.Unwrap(err))
	}
	defer os.Remove(draft)
	if err := write(file); err != nil {
		file.Close()
		return err
	}
	if err = file.Close(); err == nil {
		err = os.Rename(draft, path)
	}
	if err != nil {
		return fault.Machine("cannot write %s: %w", path, errors.Unwrap(err))
	}
	return nil
}
