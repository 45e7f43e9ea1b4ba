package spill

import (
	"bytes"
	"sync"
)

// A small record's system call costs more than all else that is done with it, so
// records go to disk in blocks. Tests lower their size.
var blockSize = 256 << 10

// Buffered is a File for many small records.
type Buffered struct {
	file  *File
	mutex sync.RWMutex
	// tail follows what has been written.
	tail    []byte
	written int64
}

// NewBuffered is like New.
func NewBuffered(dir string) (*Buffered, error) {
	file, err := New(dir)
	return &Buffered{file: file}, err
}

// Add stores a record, which is its parts one after another.
func (b *Buffered) Add(parts ...[]byte) (Span, error) {
	length := 0
	for _, part := range parts {
		length += len(part)
	}
	b.mutex.Lock()
	defer b.mutex.Unlock()
	place := Span{b.written + int64(len(b.tail)), int64(length)}
	if len(b.tail)+length > blockSize {
		_, err := b.file.Add(append([][]byte{b.tail}, parts...)...)
		b.written, b.tail = place.Offset+place.Length, b.tail[:0]
		return place, err
	}
	for _, part := range parts {
		b.tail = append(b.tail, part...)
	}
	return place, nil
}

// Read returns a record, or a part of one, in memory of its own.
func (b *Buffered) Read(place Span) ([]byte, error) {
	b.mutex.RLock()
	if at := place.Offset - b.written; at >= 0 {
		defer b.mutex.RUnlock()
		return bytes.Clone(b.tail[at:][:place.Length]), nil
	}
	b.mutex.RUnlock()
	return b.file.Read(place)
}

// Close removes the file. It may be called twice.
func (b *Buffered) Close() error {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.written, b.tail = b.written+int64(len(b.tail)), nil
	return b.file.Close()
}
