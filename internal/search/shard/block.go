package shard

import (
	"strconv"

	"github.com/cespare/xxhash/v2"

	"github.com/pdssite/pdssite/internal/search/field"
)

// Dir is the folder of a segment's shards.
const Dir = "index"

const hashLength = 16

// Entry is a key and whatever its tree stores under it.
type Entry struct {
	Key    string
	Runs   Runs
	Label  string
	Count  int
	Record field.Record
}

// Block is consecutive entries of a tree.
type Block []Entry

// Span is the keys from From up to, but without, To.
type Span struct {
	From, To string
}

// Prefix returns the span of the keys that start with prefix.
func Prefix(prefix string) Span {
	return Span{prefix, prefix + "\xff"} // a byte that UTF-8 never has
}

// Exact returns the span of one key, with whatever parts follow it.
func Exact(key string) Span {
	return Span{key, key + "\n"}
}

// Within returns the entries whose keys are in the span.
func (b Block) Within(span Span) Block {
	from := b.search(span.From)
	return b[from:max(from, b.search(span.To))]
}

// Children returns the entries of a branch whose blocks may have keys in the span.
func (b Block) Children(span Span) Block {
	if span.From >= span.To {
		return nil
	}
	return b[max(b.search(span.From)-1, 0):b.search(span.To)]
}

// IsBranch reports whether every label is a hash, and so safe in a path.
func (b Block) IsBranch() bool {
	for i := range b {
		label := b[i].Label
		for j := range len(label) {
			if c := label[j]; (c < '0' || c > '9') && (c < 'a' || c > 'f') {
				return false
			}
		}
		if len(label) != hashLength {
			return false
		}
	}
	return true
}

// search is written out, as a call costs a browser more than a comparison.
func (b Block) search(key string) (position int) {
	for end := len(b); position < end; {
		if middle := (position + end) / 2; b[middle].Key < key {
			position = middle + 1
		} else {
			end = middle
		}
	}
	return position
}

// Hash returns the name of a shard with these bytes.
func Hash(data []byte) string {
	return hex(xxhash.Sum64(data), hashLength)
}

// Path returns a shard's path below its segment's root.
func Path(hash string) string {
	return Dir + "/" + hash[:2] + "/" + hash[2:] + ".json"
}

func hex(number uint64, width int) string {
	text := strconv.FormatUint(number, 16)
	return "0000000000000000"[:width-len(text)] + text
}
