package read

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

// resultCache carries the results of the first phase from one build to the next, so
// that a label whose files have not changed is not read again.
//
// Its file is the key of the settings, and then for each label three 64-bit
// numbers and a record: the hash of the label's path, the record's length and
// its checksum. Each run reads the old file and writes a new one. Any fault
// only makes it forget. A nil resultCache is empty.
type resultCache struct {
	path   string
	old    *os.File
	places map[uint64]place

	mutex sync.Mutex
	next  *os.File
	out   *bufio.Writer
}

type place struct{ offset, length int64 }

const cacheHeader = 24

func openCache(path string, settings reuse.Key) *resultCache {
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
	c := &resultCache{path: path, next: next, out: bufio.NewWriterSize(next, 1<<20), places: map[uint64]place{}}
	_, _ = c.out.Write(settings[:]) // Flush reports the error
	if c.old, err = os.Open(path); err == nil {
		c.list(settings)
	}
	return c
}

func (c *resultCache) list(settings reuse.Key) {
	in := bufio.NewReaderSize(c.old, 1<<20)
	var key reuse.Key
	if _, err := io.ReadFull(in, key[:]); err != nil || key != settings {
		return
	}
	var header [cacheHeader]byte
	for offset := int64(len(key)); ; {
		if _, err := io.ReadFull(in, header[:]); err != nil {
			return
		}
		length, err := in.Discard(int(binary.LittleEndian.Uint64(header[8:])))
		if err != nil {
			return
		}
		c.places[binary.LittleEndian.Uint64(header[:])] = place{offset, int64(cacheHeader + length)}
		offset += int64(cacheHeader + length)
	}
}

// recall returns the record of a label, or nil.
func (c *resultCache) recall(path string) []byte {
	if c == nil {
		return nil
	}
	found, known := c.places[xxhash.Sum64String(path)]
	if !known {
		return nil
	}
	data := make([]byte, found.length)
	if _, err := c.old.ReadAt(data, found.offset); err != nil || xxhash.Sum64(data[cacheHeader:]) != binary.LittleEndian.Uint64(data[16:]) {
		return nil
	}
	return data[cacheHeader:]
}

func (c *resultCache) note(path string, record []byte) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	header := c.out.AvailableBuffer()
	for _, number := range [...]uint64{xxhash.Sum64String(path), uint64(len(record)), xxhash.Sum64(record)} {
		header = binary.LittleEndian.AppendUint64(header, number)
	}
	_, _ = c.out.Write(header) // Flush reports the error
	_, _ = c.out.Write(record)
}

// close puts the new file in the old one's place, if all labels were read.
func (c *resultCache) close(complete bool) {
	if c == nil {
		return
	}
	if c.old != nil {
		_ = c.old.Close()
	}
	if errors.Join(c.out.Flush(), c.next.Close()) != nil || !complete || os.Rename(c.next.Name(), c.path) != nil {
		_ = os.Remove(c.next.Name())
	}
}
