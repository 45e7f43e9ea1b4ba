package output

import (
	"math/bits"

	"github.com/cespare/xxhash/v2"
)

// PathTable keeps something small about each of millions of paths. It holds only their
// 64-bit hashes, in half the memory that a map of those would take. The zero value is empty, and so is nil, for reading.
type PathTable[Value any] struct {
	slots []slot[Value]
	count int
}

// slot is free if its hash is 0. The value comes first, where an empty one takes no room.
type slot[Value any] struct {
	value Value
	hash  uint64
}

// Len returns the number of keys.
func (t *PathTable[Value]) Len() int {
	if t == nil {
		return 0
	}
	return t.count
}

// Reserve makes room for so many keys in all. More may be set, but growing needs the old room beside the new.
func (t *PathTable[Value]) Reserve(count int) {
	if t.fits(count) {
		return
	}
	old := t.slots
	t.slots = make([]slot[Value], count*5/4+8)
	for _, each := range old {
		if each.hash != 0 {
			*t.find(each.hash) = each
		}
	}
}

func (t *PathTable[Value]) fits(count int) bool { return count <= len(t.slots)*7/8 }

// Set gives a key a value, and reports whether the key is new.
func (t *PathTable[Value]) Set(key string, value Value) (added bool) {
	if !t.fits(t.count + 1) {
		t.Reserve(t.count*3/2 + 1)
	}
	hash := hashOf(key)
	place := t.find(hash)
	added = place.hash == 0
	if added {
		t.count++
	}
	*place = slot[Value]{value, hash}
	return added
}

// Get returns the value of a key.
func (t *PathTable[Value]) Get(key string) (value Value, found bool) {
	if t.Len() == 0 {
		return value, false
	}
	place := t.find(hashOf(key))
	return place.value, place.hash != 0
}

func hashOf(key string) uint64 { return max(xxhash.Sum64String(key), 1) }

// find returns the slot of a hash, or the free one that it would take.
func (t *PathTable[Value]) find(hash uint64) *slot[Value] {
	at, _ := bits.Mul64(hash, uint64(len(t.slots)))
	for t.slots[at].hash != 0 && t.slots[at].hash != hash {
		at++
		if at == uint64(len(t.slots)) {
			at = 0
		}
	}
	return &t.slots[at]
}
