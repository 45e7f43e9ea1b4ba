package bundle

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"

	"github.com/cespare/xxhash/v2"

	"github.com/pdssite/pdssite/generator/internal/reuse"
)

// memory carries the results of the first phase from one build to the next, so
// that a label whose files have not changed is not read again.
//
// Its file is the key of the settings, and then for each label three 64-bit
// numbers and a record: the hash of the label's path, the record's length and
// its checksum. Each run reads the old file and writes a new one. Any fault
// only makes it forget. A nil memory is empty.
type memory struct {
	path   string
	old    *os.File
	places map[uint64]span

	mutex sync.Mutex
	next  *os.File
	out   *bufio.Writer
}

const memoryHeader = 24

func openMemory(path string, settings reuse.Key) *memory {
	if path == "" {
		return nil
	}
	// Killed runs leave theirs. A run that loses its file only forgets.
	left, _ := fs.Glob(os.DirFS(filepath.Dir(path)), "next-*")
	for _, name := range left {
		_ = os.Remove(filepath.Join(filepath.Dir(path), name))
	}
	next, err := os.CreateTemp(filepath.Dir(path), "next-")
	if err != nil {
		return nil
	}
	m := &memory{path: path, next: next, out: bufio.NewWriterSize(next, 1<<20), places: map[uint64]span{}}
	_, _ = m.out.Write(settings[:]) // Flush reports the error
	if m.old, err = os.Open(path); err == nil {
		m.list(settings)
	}
	return m
}

func (m *memory) list(settings reuse.Key) {
	in := bufio.NewReaderSize(m.old, 1<<20)
	var key reuse.Key
	if _, err := io.ReadFull(in, key[:]); err != nil || key != settings {
		return
	}
	var header [memoryHeader]byte
	for offset := int64(len(key)); ; {
		if _, err := io.ReadFull(in, header[:]); err != nil {
			return
		}
		length, err := in.Discard(int(binary.LittleEndian.Uint64(header[8:])))
		if err != nil {
			return
		}
		m.places[binary.LittleEndian.Uint64(header[:])] = span{offset, int64(memoryHeader + length)}
		offset += int64(memoryHeader + length)
	}
}

// recall returns the record of a label, or nil.
func (m *memory) recall(path string) []byte {
	if m == nil {
		return nil
	}
	place, known := m.places[xxhash.Sum64String(path)]
	if !known {
		return nil
	}
	data := make([]byte, place.length)
	if _, err := m.old.ReadAt(data, place.offset); err != nil || xxhash.Sum64(data[memoryHeader:]) != binary.LittleEndian.Uint64(data[16:]) {
		return nil
	}
	return data[memoryHeader:]
}

func (m *memory) note(path string, record []byte) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	header := m.out.AvailableBuffer()
	for _, number := range [...]uint64{xxhash.Sum64String(path), uint64(len(record)), xxhash.Sum64(record)} {
		header = binary.LittleEndian.AppendUint64(header, number)
	}
	_, _ = m.out.Write(header) // Flush reports the error
	_, _ = m.out.Write(record)
}

// close puts the new file in the old one's place, if all labels were read.
func (m *memory) close(complete bool) {
	if m == nil {
		return
	}
	if m.old != nil {
		_ = m.old.Close()
	}
	if errors.Join(m.out.Flush(), m.next.Close()) != nil || !complete || os.Rename(m.next.Name(), m.path) != nil {
		_ = os.Remove(m.next.Name())
	}
}
