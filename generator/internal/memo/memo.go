// Package memo remembers work on the parts that labels and pages repeat. The labels
// of a collection come from one template, and are worked on one after another.
package memo

import (
	"strings"
	"sync"
	"sync/atomic"
)

const (
	// maxBytes is what a Table holds before it starts afresh, so that memory does not follow the archive's text.
	maxBytes = 2 << 20
	// entryBytes is about what an entry takes beside its text.
	entryBytes = 128
)

// Table has what was made for each of the latest keys. It is safe for concurrent
// use, and its zero value is ready. Nobody may change a value that it holds.
type Table[Key comparable, Value any] struct {
	values sync.Map
	bytes  atomic.Int64
}

// Get returns the value of a key, if it is still there.
func (t *Table[Key, Value]) Get(key Key) (value Value, known bool) {
	found, _ := t.values.Load(key)
	value, known = found.(Value)
	return value, known
}

// Put keeps a value, which has so many bytes with its key.
func (t *Table[Key, Value]) Put(key Key, value Value, bytes int) {
	if t.bytes.Add(int64(bytes+entryBytes)) > maxBytes {
		t.bytes.Store(0)
		t.values.Clear()
		return
	}
	t.values.Store(key, value)
}

// Of returns analyse with a memory. Its result must depend on the text alone, and be of about its size.
func Of[Value any](analyse func(text string) Value) func(text string) Value {
	var table Table[string, Value]
	return func(text string) Value {
		value, known := table.Get(text)
		if !known {
			text = strings.Clone(text) // or the entry would keep a whole label in memory
			value = analyse(text)
			table.Put(text, value, 2*len(text))
		}
		return value
	}
}
