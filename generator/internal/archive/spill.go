package archive

import (
	"errors"
	"os"
	"path/filepath"
	"sync/atomic"

	"github.com/pdssite/pdssite/generator/internal/codec"
	"github.com/pdssite/pdssite/generator/internal/input"
	"github.com/pdssite/pdssite/internal/fault"
)

// spill is a temporary file of records, which many goroutines may write and read.
type spill struct {
	file     *os.File
	size     atomic.Int64
	unlinked bool
}

// span is a record's place in the spill. The zero span is no record.
type span struct {
	offset, length int64
}

func newSpill(dir string) (*spill, error) {
	file, err := os.CreateTemp(dir, "pdssite-*.spill")
	if err != nil {
		return nil, fault.Machine("cannot make a temporary file: %w", err)
	}
	// Where the system allows this, not even a killed run leaves the file behind.
	return &spill{file: file, unlinked: os.Remove(file.Name()) == nil}, nil
}

// write adds a record, and directly after it any annex.
func (s *spill) write(record []byte, annex ...byte) (span, error) {
	length := int64(len(record) + len(annex))
	place := span{s.size.Add(length) - length, int64(len(record))}
	_, err := s.file.WriteAt(record, place.offset)
	if err == nil && len(annex) > 0 {
		_, err = s.file.WriteAt(annex, place.offset+place.length)
	}
	if err != nil {
		return span{}, fault.Machine("cannot write a temporary file in %s: %w", filepath.Dir(s.file.Name()), input.Cause(err))
	}
	return place, nil
}

// read passes a record to decode, unless there is none.
func (s *spill) read(place span, decode func(*codec.Decoder)) error {
	if place.length == 0 {
		return nil
	}
	record := make([]byte, place.length)
	if _, err := s.file.ReadAt(record, place.offset); err != nil {
		return fault.Machine("cannot read back a temporary file: %w", err)
	}
	source := codec.Decode(record)
	if decode(source); source.Damaged {
		return fault.Machine("the temporary file %s is damaged", s.file.Name())
	}
	return nil
}

func (s *spill) close() error {
	if err := s.file.Close(); s.unlinked {
		return err
	} else if errors.Is(err, os.ErrClosed) {
		return nil
	}
	return os.Remove(s.file.Name())
}
