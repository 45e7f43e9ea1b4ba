package convert

import (
	"crypto/rand"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"

	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/spill"
)

func (job *Job) toStdout() bool { return job.Output == "" || job.Output == "-" }

func (job *Job) deliver(write func(io.Writer) error) error {
	if job.toStdout() {
		return write(job.Stdout)
	}
	return replace(job.Output, write)
}

// deliverWhole is deliver for a write that may fail late. Standard output
// cannot be taken back, so it gets nothing until a temporary file has it all.
func (job *Job) deliverWhole(write func(io.Writer) error) error {
	if !job.toStdout() {
		return replace(job.Output, write)
	}
	draft, err := spill.New("")
	if err != nil {
		return err
	}
	defer draft.Close()
	all, w := draft.Reserve(math.MaxInt64)
	if err := write(w); err != nil {
		return err
	}
	_, err = io.Copy(job.Stdout, draft.Reader(all))
	return err
}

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
