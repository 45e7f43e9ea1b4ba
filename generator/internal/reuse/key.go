package reuse

import (
	"crypto/sha256"
	"encoding/binary"
	"sync"
)

// Key stands for everything on which some work depends.
type Key [16]byte

// Digest gathers the facts that make a Key. The zero value is ready, and a
// Digest in use must not be copied.
type Digest struct {
	facts []byte
}

const bufferSize = 64 << 10

// Every product takes several digests.
var buffers = sync.Pool{New: func() any { return new([bufferSize]byte) }}

func (d *Digest) start() {
	if d.facts == nil {
		d.facts = buffers.Get().(*[bufferSize]byte)[:0]
	}
}

// Text adds texts. Where one ends is part of the key.
func (d *Digest) Text(texts ...string) {
	d.start()
	for _, text := range texts {
		d.facts = append(binary.AppendUvarint(d.facts, uint64(len(text))), text...)
	}
}

// Int adds numbers.
func (d *Digest) Int(numbers ...int) {
	d.start()
	for _, number := range numbers {
		d.facts = binary.AppendVarint(d.facts, int64(number))
	}
}

// Flag adds yes-or-no facts.
func (d *Digest) Flag(flags ...bool) {
	d.start()
	for _, flag := range flags {
		d.facts = append(d.facts, 0)
		if flag {
			d.facts[len(d.facts)-1] = 1
		}
	}
}

// Key adds other keys.
func (d *Digest) Key(keys ...Key) {
	d.start()
	for i := range keys {
		d.facts = append(d.facts, keys[i][:]...)
	}
}

// Sum returns the key, and empties the digest.
func (d *Digest) Sum() Key {
	sum := sha256.Sum256(d.facts)
	if cap(d.facts) == bufferSize {
		buffers.Put((*[bufferSize]byte)(d.facts[:bufferSize]))
	}
	d.facts = nil
	return Key(sum[:len(Key{})])
}
