package reuse

import (
	"crypto/sha256"
	"encoding/binary"
)

// Key stands for everything on which some work depends.
type Key [16]byte

// Digest gathers the facts that make a Key. The zero value is ready.
type Digest struct {
	facts []byte
}

// Text adds texts. Where one ends is part of the key.
func (d *Digest) Text(texts ...string) {
	if d.facts == nil {
		d.facts = make([]byte, 0, 2048)
	}
	for _, text := range texts {
		d.facts = append(binary.AppendUvarint(d.facts, uint64(len(text))), text...)
	}
}

// Int adds numbers.
func (d *Digest) Int(numbers ...int) {
	for _, number := range numbers {
		d.facts = binary.AppendVarint(d.facts, int64(number))
	}
}

// Flag adds yes-or-no facts.
func (d *Digest) Flag(flags ...bool) {
	for _, flag := range flags {
		if d.facts = append(d.facts, 0); flag {
			d.facts[len(d.facts)-1] = 1
		}
	}
}

// Key adds other keys.
func (d *Digest) Key(keys ...Key) {
	for i := range keys {
		d.facts = append(d.facts, keys[i][:]...)
	}
}

// Sum returns the key, and empties the digest.
func (d *Digest) Sum() Key {
	sum := sha256.Sum256(d.facts)
	d.facts = d.facts[:0]
	return Key(sum[:len(Key{})])
}
