package shard

import (
	"math"
	"slices"
	"unicode/utf8"

	"github.com/cespare/xxhash/v2"

	"github.com/pdssite/pdssite/internal/search/field"
)

// WriteFunc stores a file under a path relative to the site's root.
type WriteFunc func(path string, data []byte) error

// A top branch stays small because every query downloads site.json. It may be
// wider where that saves a third level, and so a round of requests.
const (
	maxTopLeaves   = 24
	maxTopBranches = 256
)

// maxSharedRecord is the size in bytes from which a record has a leaf to itself.
const maxSharedRecord = 256 << 10

// Writer cuts one tree into shards as its entries arrive, in key order.
type Writer struct {
	// OnLeaf, if set, sees each finished block of entries.
	OnLeaf func(hash string, block Block) error

	write      WriteFunc
	targetSize int
	encoder    encoder
	pending    Block
	lastKey    string // of the leaf before the pending one
	leaves     Block
	records    int
	// firstSize is that of the pending leaf's first entry.
	firstSize int
}

// NewWriter returns a Writer whose leaves have about targetSize bytes.
func NewWriter(write WriteFunc, targetSize int) *Writer {
	return &Writer{write: write, targetSize: targetSize}
}

// Add appends an entry.
func (w *Writer) Add(entry Entry) error {
	return w.add(entry, entry.Key)
}

// AddRecord appends the next record of the rows or properties. Such a leaf does
// not say which numbers its records have, so it stays the same when others are
// added before it.
func (w *Writer) AddRecord(record field.Record) error {
	w.records++
	return w.add(Entry{Record: record}, record.First(field.LIDVID))
}

func (w *Writer) add(entry Entry, identity string) error {
	before := w.encoder.size()
	w.encoder.add(entry)
	w.pending = append(w.pending, entry)
	// The entries decide where a leaf ends, within bounds on its size, so that an
	// edit changes the leaves around it and not all that follow.
	size, target := w.encoder.size(), w.targetSize
	if len(w.pending) == 1 {
		w.firstSize = size
	}
	// A leaf stores its first record whole and the others as changes. Where one record
	// all but fills a leaf, as a member of hundreds of releases does, none would be spared.
	if w.records > 0 && w.firstSize > target/2 && w.firstSize < maxSharedRecord {
		target = 3 * w.firstSize
	}
	chosen := xxhash.Sum64String(identity)%uint64(target/3) < uint64(size-before)
	if size >= 3*target/2 || size >= 2*target/3 && chosen && len(w.pending) > 1 {
		return w.finishLeaf()
	}
	return nil
}

// Cut ends the leaf at hand, so that the next entry starts another.
func (w *Writer) Cut() error {
	return w.finishLeaf()
}

// Flush writes the last leaf, and returns a branch entry for each of the leaves.
func (w *Writer) Flush() (Block, error) {
	err := w.finishLeaf()
	return w.leaves, err
}

// Finish writes the last leaf and the branches, and returns the tree.
func (w *Writer) Finish() (Tree, error) {
	leaves, err := w.Flush()
	if err != nil {
		return Tree{}, err
	}
	return WriteBranches(w.write, leaves)
}

// WriteBranches returns the tree above some leaves.
func WriteBranches(write WriteFunc, leaves Block) (Tree, error) {
	tree := Tree{Top: leaves}
	for limit := maxTopLeaves; len(tree.Top) > limit; limit = maxTopBranches {
		// A query reads the top and one branch, so they should be of like size.
		width := min(max(64, 2*int(math.Sqrt(float64(len(tree.Top))))), 512)
		var above Block
		for branch := range slices.Chunk(tree.Top, width) {
			hash, err := store(write, Encode(branch))
			if err != nil {
				return Tree{}, err
			}
			above = append(above, Entry{Key: branch[0].Key, Label: hash})
		}
		tree = Tree{Height: tree.Height + 1, Top: above}
	}
	return tree, nil
}

func (w *Writer) finishLeaf() error {
	if len(w.pending) == 0 {
		return nil
	}
	hash, err := store(w.write, w.encoder.take())
	if err == nil && w.OnLeaf != nil {
		err = w.OnLeaf(hash, w.pending)
	}
	first := ""
	if w.records > 0 {
		first = RecordKey(w.records - len(w.pending))
	} else if len(w.leaves) > 0 {
		first = separator(w.lastKey, w.pending[0].Key)
	}
	w.leaves = append(w.leaves, Entry{Key: first, Label: hash})
	w.lastKey = w.pending[len(w.pending)-1].Key
	w.pending = w.pending[:0]
	return err
}

func store(write WriteFunc, data []byte) (string, error) {
	hash := Hash(data)
	return hash, write(Path(hash), data)
}

// separator returns the shortest start of key that sorts after before, or all
// of key if the two are equal.
func separator(before, key string) string {
	length := sharedLength(before, key)
	_, size := utf8.DecodeRuneInString(key[length:])
	return string([]byte(key[:length+size])) // a copy, so that a long key can be freed
}
