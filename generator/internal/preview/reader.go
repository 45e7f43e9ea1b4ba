package preview

import (
	"errors"
	"io"
	"sync"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/internal/pds4/object"
	"github.com/pdssite/pdssite/internal/pds4/table"
)

const (
	// maxProductBytes bounds what all the previews of one product read.
	maxProductBytes = 512 << 20
	// smallRead is the first read after a seek. Each that follows it is twice as long.
	smallRead = 4 << 10
	// A file of up to smallFile bytes is read once, however often it is gone through.
	smallFile = 64 << 10
)

var errBudget = errors.New("the previews of one product read at most 512 MiB")

// File is an open file of the archive.
type File interface {
	io.ReaderAt
	io.Closer
}

// reader reads one file at a time within a product's budget, and holds the memory
// that one product hands on to the next.
type reader struct {
	path     string
	file     File
	whole    []byte // of a small file
	position int64
	chunk    int
	budget   int64

	stream object.Stream
	layout table.Layout
	rows   table.Rows
	small  [smallFile]byte
}

var readers = sync.Pool{New: func() any { return new(reader) }}

func newReader() *reader {
	r := readers.Get().(*reader)
	r.budget = maxProductBytes
	return r
}

func (r *reader) release() {
	r.closeFile()
	r.stream.Reset(nil)
	if cap(r.layout.Columns) <= 1<<12 {
		readers.Put(r)
	}
}

func (r *reader) closeFile() {
	if r.file != nil {
		_ = r.file.Close() // it was only read
	}
	r.path, r.file, r.whole = "", nil, nil
}

// use turns to a file, unless that is the one at hand.
func (r *reader) use(file *archive.File, open func(string) (File, error)) error {
	if r.file != nil && r.path == file.Path {
		return nil
	}
	r.closeFile()
	opened, err := open(file.Path)
	if err != nil {
		return err
	}
	r.file = opened
	if file.Size <= smallFile {
		n, err := opened.ReadAt(r.small[:file.Size], 0)
		if err != nil && !errors.Is(err, io.EOF) {
			return err
		}
		r.whole = r.small[:n]
	}
	r.path = file.Path
	return nil
}

// rewind returns a stream at the start of the file.
func (r *reader) rewind() *object.Stream {
	r.position, r.chunk = 0, smallRead
	r.stream.Reset(r)
	return &r.stream
}

func (r *reader) ReadAt(into []byte, offset int64) (n int, err error) {
	switch {
	case r.whole != nil:
		n = copy(into, r.whole[min(offset, int64(len(r.whole))):])
		if n < len(into) {
			err = io.EOF
		}
	case r.budget <= 0:
		err = errBudget
	default:
		n, err = r.file.ReadAt(into, offset)
		r.budget -= int64(n)
	}
	return n, err
}

func (r *reader) Read(into []byte) (int, error) {
	n, err := r.ReadAt(into[:min(len(into), r.chunk)], r.position)
	r.position, r.chunk = r.position+int64(n), min(2*r.chunk, 1<<20)
	return n, err
}

// Seek moves from the current position, which is all that a Stream asks.
func (r *reader) Seek(offset int64, whence int) (int64, error) {
	if whence != io.SeekCurrent {
		return 0, errors.ErrUnsupported
	}
	r.position, r.chunk = r.position+offset, smallRead
	return r.position, nil
}
