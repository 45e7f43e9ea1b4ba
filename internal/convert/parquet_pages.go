package convert

import (
	"errors"
	"io"

	"github.com/pdssite/pdssite/internal/spill"
)

// diskPages is a parquet.BufferPool that keeps a row group's pages in one temporary file.
// The library's own takes a file for each column, of which a table may have too many.
type diskPages struct{ file *spill.File }

func (p diskPages) GetBuffer() io.ReadWriteSeeker { return &pageList{file: p.file} }

func (diskPages) PutBuffer(io.ReadWriteSeeker) {}

// pageList is written from its start, and then read from there.
type pageList struct {
	file   *spill.File
	spans  []spill.Span
	reader io.Reader
}

func (l *pageList) Write(data []byte) (int, error) {
	span, err := l.file.Add(data)
	if err != nil {
		return 0, err
	}
	if last := len(l.spans) - 1; last >= 0 && l.spans[last].Offset+l.spans[last].Length == span.Offset {
		l.spans[last].Length += span.Length
	} else {
		l.spans = append(l.spans, span)
	}
	return len(data), nil
}

func (l *pageList) Seek(offset int64, whence int) (int64, error) {
	if offset != 0 || whence != io.SeekStart {
		return 0, errors.ErrUnsupported
	}
	readers := make([]io.Reader, len(l.spans))
	for i, span := range l.spans {
		readers[i] = l.file.Reader(span)
	}
	l.reader = io.MultiReader(readers...)
	return 0, nil
}

func (l *pageList) Read(into []byte) (int, error) { return l.reader.Read(into) }
