package indexer

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"io"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/shard"
	"github.com/pdssite/pdssite/internal/spill"
)

// Part is a finished Batch, or a piece of a wordy one. Its records are numbered from 0.
type Part struct {
	Records, Words, TitleWords int
	Fields                     []FieldUse
	Families                   []Family
	// Leaves has the blocks of rows and of properties, which the batch has stored.
	Leaves map[shard.TreeID][]Leaf
	// Entries has those of the other trees, in key order. Each entry is five varints
	// and three texts: how much of its key is the previous one's, the lengths of the
	// texts, and its count; then the rest of its key, its label and its runs.
	Entries map[shard.TreeID][]byte

	// places has those of the entries once they are shelved.
	places map[shard.TreeID]spill.Span
}

// FieldUse says how many of a part's records have a field.
type FieldUse struct {
	Name, Unit string
	Records    int
	// Distinct counts its different values.
	Distinct int
	// Repeats is set if any record has several.
	Repeats bool
	// Bare and Declared join those of its field.Field in each record.
	Bare     bool
	Declared field.Type
}

// Leaf is a block of records.
type Leaf struct {
	First int
	Hash  string
}

// packer writes the entries of one tree of a part, which come in key order.
type packer struct {
	data, key, previous []byte
	runs                []run
	builder             shard.RunsBuilder
}

// add appends an entry, with a prefix before its key.
func (p *packer) add(prefix string, entry shard.Entry) {
	key, previous := append(append(p.previous[:0], prefix...), entry.Key...), p.key
	p.key, p.previous = key, previous
	shared, most := 0, min(len(previous), len(key))
	for shared+8 <= most && [8]byte(previous[shared:]) == [8]byte(key[shared:]) {
		shared += 8
	}
	for shared < most && previous[shared] == key[shared] {
		shared++
	}
	data := p.data
	if cap(data)-len(data) < 256 {
		data = slices.Grow(data, len(data)+256) // append would grow it by a quarter at a time
	}
	for _, number := range [...]int{shared, len(key) - shared, len(entry.Label), len(entry.Runs), entry.Count} {
		data = binary.AppendUvarint(data, uint64(number))
	}
	p.data = append(append(append(data, key[shared:]...), entry.Label...), entry.Runs...)
}

// partReader holds the current entry of a part.
type partReader struct {
	base   int
	in     *bufio.Reader
	buffer []byte // starts with the entry's key
	entry  shard.Entry
}

// next returns io.EOF after the last entry.
func (r *partReader) next(slab *strings.Builder) error {
	var numbers [5]int
	head, err := r.in.Peek(len(numbers) * binary.MaxVarintLen64)
	used := 0
	for i := range numbers {
		number, size := binary.Uvarint(head[used:])
		if size <= 0 {
			return cmp.Or(err, io.ErrUnexpectedEOF)
		}
		numbers[i], used = int(number), used+size
	}
	_, _ = r.in.Discard(used) // they are buffered
	shared := numbers[0]
	keyEnd := shared + numbers[1]
	labelEnd := keyEnd + numbers[2]
	r.buffer = slices.Grow(r.buffer[:shared], labelEnd+numbers[3]-shared)[:labelEnd+numbers[3]]
	if _, err := io.ReadFull(r.in, r.buffer[shared:]); err != nil {
		return err
	}
	// Entries are too many to allocate singly.
	if slab.Cap()-slab.Len() < len(r.buffer) {
		slab.Reset()
		slab.Grow(max(len(r.buffer), 2<<10))
	}
	slab.Write(r.buffer)
	texts := slab.String()[slab.Len()-len(r.buffer):]
	r.entry = shard.Entry{Key: texts[:keyEnd], Label: texts[keyEnd:labelEnd], Runs: shard.Runs(texts[labelEnd:]), Count: numbers[4]}
	return nil
}
