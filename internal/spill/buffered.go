package spill

import (
	"bytes"
	"slices"
	"sync"
	"sync/atomic"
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
	// pages has what was read lately, each in the slot that its number gives.
	pages [256]atomic.Pointer[page]
}

// Neighbours are mostly read in turn, so small records come back a page at a time.
const pageSize, maxSmall = 8 << 10, 2 << 10

// page has whole every small record that starts within it, as far as they were written.
type page struct {
	Span
	data []byte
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

// Read returns a record, or a part of one, which the caller must not change.
func (b *Buffered) Read(place Span) ([]byte, error) {
	b.mutex.RLock()
	written := b.written
	if at := place.Offset - written; at >= 0 {
		defer b.mutex.RUnlock()
		return bytes.Clone(b.tail[at:][:place.Length]), nil
	}
	b.mutex.RUnlock()
	if place.Length > maxSmall {
		return b.file.Read(place)
	}
	number := place.Offset / pageSize
	slot, start := &b.pages[number%int64(len(b.pages))], number*pageSize
	held := slot.Load()
	if held == nil || held.Offset != start || held.Offset+held.Length < place.Offset+place.Length {
		span := Span{start, min(pageSize+maxSmall, written-start)}
		data, err := b.file.Read(span)
		if err != nil {
			return nil, err
		}
		held = &page{span, data}
		slot.Store(held)
	}
	return slices.Clip(held.data[place.Offset-start:][:place.Length]), nil
}

// Close removes the file. It may be called twice.
func (b *Buffered) Close() error {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.written, b.tail = b.written+int64(len(b.tail)), nil
	for i := range b.pages {
		b.pages[i].Store(nil)
	}
	return b.file.Close()
}
