package output

import (
	"cmp"
	"context"
	"crypto/md5"
	"errors"
	"io"
	"io/fs"
	"os"
	"sync"

	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/input"
	"github.com/pdssite/pdssite/internal/layout"
)

// Source is a file of the input.
type Source struct {
	// File, if set, finds its Draft.
	File *input.File
	Open func() (input.Content, error)
	Size int64
	// MD5 is what the file had when it was checked.
	MD5 [md5.Size]byte
	// DiskPath is "" for a file that is on no disk. Link asks for a link to it, where the disk allows one.
	DiskPath string
	Link     bool
	// Unchanged, if set and true, saves measuring the checksum again.
	Unchanged func() bool
}

// Measure reads the file for its checksum.
func (s Source) Measure(ctx context.Context) ([md5.Size]byte, error) {
	hash := md5.New()
	err := transfer(ctx, hash, s.Open)
	return [md5.Size]byte(hash.Sum(nil)), err
}

// Copy adds a file of the input.
func (u *Update) Copy(ctx context.Context, name string, source Source) error {
	copied := File{name, source.MD5, source.Size}
	if u.Keep([]File{copied}) {
		return nil
	}
	if err := u.place(ctx, name, source); err != nil {
		return err
	}
	u.list(copied, true)
	return nil
}

func (u *Update) place(ctx context.Context, name string, source Source) error {
	if u.placeDraft(name, source) {
		if source.DiskPath == "" {
			return nil
		}
		return source.confirm(ctx, name) // previews come from the file itself
	}
	if source.Link && source.DiskPath != "" {
		if err := cmp.Or(source.confirm(ctx, name), u.makeRoom(name)); err != nil {
			return err
		}
		if os.Link(source.DiskPath, u.stagedPath(name)) == nil {
			return nil
		}
	}
	file, err := u.create(name)
	if err != nil {
		return err
	}
	if err = errors.Join(transfer(ctx, file, source.Open), file.Close()); errors.Is(err, fs.ErrNotExist) {
		return changedInArchive(name)
	} else if err != nil {
		return err
	}
	// If there is any doubt, it is the copy that must have the checksum.
	source.Open = func() (input.Content, error) { return os.Open(u.stagedPath(name)) }
	return source.confirm(ctx, name)
}

// confirm makes sure that the file is still the one that was checked.
func (s Source) confirm(ctx context.Context, name string) error {
	if s.Unchanged != nil && s.Unchanged() {
		return nil
	}
	sum, err := s.Measure(ctx)
	if errors.Is(err, fs.ErrNotExist) || err == nil && sum != s.MD5 {
		return changedInArchive(name)
	}
	return err
}

func changedInArchive(name string) error {
	return ChangedError(name[len(layout.ArchiveDir)+1:])
}

// ChangedError blames a file of the input that is no longer as it was checked.
func ChangedError(path string) error {
	return fault.Input("the input's %s changed during the build: build again once it is complete", fault.Printable(path))
}

var copyBuffers = sync.Pool{New: func() any { return new([256 << 10]byte) }}

func transfer(ctx context.Context, to io.Writer, open func() (input.Content, error)) error {
	from, err := open()
	if err != nil {
		return err
	}
	defer from.Close()
	buffer := copyBuffers.Get().(*[256 << 10]byte)
	defer copyBuffers.Put(buffer)
	for err == nil {
		var count int
		count, err = from.Read(buffer[:])
		if count > 0 {
			_, err = to.Write(buffer[:count])
		}
		if err == nil {
			err = ctx.Err()
		}
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}
