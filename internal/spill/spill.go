// Package spill keeps on disk what would not fit in memory, for as long as a run
// lasts. Its errors blame the machine.
package spill

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync/atomic"

	"github.com/pdssite/pdssite/internal/fault"
)

// File is a temporary file of records, which many goroutines may write and read.
type File struct {
	file     *os.File
	size     atomic.Int64
	unlinked bool
}

// Span is a record's place in a File. The zero Span is no record.
type Span struct {
	Offset, Length int64
}

// New makes a File in dir, or in the system's temporary folder if dir is "".
func New(dir string) (*File, error) {
	file, err := os.CreateTemp(dir, "pdssite-*.spill")
	if err != nil {
		return nil, fault.Machine("cannot make a temporary file: %w", err)
	}
	// Where the system allows this, not even a killed run leaves the file behind.
	return &File{file: file, unlinked: os.Remove(file.Name()) == nil}, nil
}

// Add stores a record, which is its parts one after another.
func (f *File) Add(parts ...[]byte) (Span, error) {
	var length int64
	for _, part := range parts {
		length += int64(len(part))
	}
	place, into := f.Reserve(length)
	for _, part := range parts {
		if _, err := into.Write(part); err != nil {
			return Span{}, err
		}
	}
	return place, nil
}

// Reserve makes room for a record too large to hold, and returns where to write it.
func (f *File) Reserve(length int64) (Span, io.Writer) {
	place := Span{f.size.Add(length) - length, length}
	return place, &writer{f.file, place}
}

type writer struct {
	file *os.File
	room Span
}

func (w *writer) Write(data []byte) (int, error) {
	if int64(len(data)) > w.room.Length {
		return 0, io.ErrShortWrite
	}
	count, err := w.file.WriteAt(data, w.room.Offset)
	w.room = Span{w.room.Offset + int64(count), w.room.Length - int64(count)}
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		err = fault.Machine("cannot write a temporary file in %s: %w", filepath.Dir(failed.Path), failed.Err)
	}
	return count, err
}

// Read returns a record in memory of its own.
func (f *File) Read(place Span) ([]byte, error) {
	record := make([]byte, place.Length)
	if _, err := f.file.ReadAt(record, place.Offset); err != nil {
		return nil, fault.Machine("cannot read back a temporary file: %w", err)
	}
	return record, nil
}

// Reader streams a record.
func (f *File) Reader(place Span) *io.SectionReader {
	return io.NewSectionReader(f.file, place.Offset, place.Length)
}

// Close removes the file. It may be called twice, and on nil.
func (f *File) Close() error {
	if f == nil {
		return nil
	}
	err := f.file.Close()
	if errors.Is(err, os.ErrClosed) {
		return nil
	} else if f.unlinked {
		return err
	}
	return os.Remove(f.file.Name())
}
