// Package indexer turns search records into a segment's shards.
//
// Consecutive records gather in a Batch, each distinct value once with the records
// that have it, so text that many labels share is analysed once. A finished batch
// is a Part: sorted entries that do not depend on the records before them, which
// lets a build make parts in parallel and reuse them. The Indexer puts parts on
// disk and merges them, so memory does not grow with the archive.
package indexer

import (
	"errors"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/shard"
	"github.com/pdssite/pdssite/internal/spill"
)

// Sizes of shards in bytes. Rows are small because a page of ranked results
// takes each of its rows from a different shard.
const (
	rowsSize       = 5 << 10
	propertiesSize = 20 << 10
	defaultSize    = 9 << 10
)

// manyValues, in one part, earns a field blocks of its own.
const manyValues = 200

// Options are for tests, which need deep trees from few records.
type Options struct {
	// Shrink divides the sizes of shards.
	Shrink int
}

func (o Options) scaled(size int) int {
	return size / max(o.Shrink, 1)
}

// Indexer builds one segment from parts. Only one goroutine may Add and Finish.
type Indexer struct {
	options  Options
	write    shard.WriteFunc // set by Finish
	segment  shard.Segment
	fields   map[string]*shard.FieldInfo
	families []Family
	// varied marks the fields that have many different values.
	varied map[string]bool
	// leaves has the blocks of rows and of properties.
	leaves map[shard.TreeID]shard.Block

	spill    *spill.File
	sections map[shard.TreeID][]section
}

// section is where a part's entries of one tree are in the spill.
type section struct {
	place spill.Span
	base  int // the number of the part's first record
}

// New returns an empty Indexer, which the caller must Close.
func New(options Options) (*Indexer, error) {
	file, err := spill.New("")
	if err != nil {
		return nil, err
	}
	return &Indexer{
		options: options, spill: file, varied: map[string]bool{},
		fields: map[string]*shard.FieldInfo{}, leaves: map[shard.TreeID]shard.Block{}, sections: map[shard.TreeID][]section{},
	}, nil
}

// Shelve moves a part's entries to disk. It may be called at any time, by any goroutine.
func (x *Indexer) Shelve(part *Part) (err error) {
	part.places = map[shard.TreeID]spill.Span{}
	for tree, entries := range part.Entries {
		if part.places[tree], err = x.spill.Add(entries); err != nil {
			return err
		}
	}
	part.Entries = nil
	return nil
}

// Add appends shelved parts. Records must come in LIDVID order.
func (x *Indexer) Add(parts []*Part) {
	for _, part := range parts {
		x.add(part)
	}
}

func (x *Indexer) add(part *Part) {
	base := x.segment.Records
	x.segment.Records += part.Records
	x.segment.Words += part.Words
	x.segment.TitleWords += part.TitleWords
	for _, each := range part.Families {
		x.families = joinFamily(x.families, each)
	}
	for _, each := range part.Fields {
		info := x.fields[each.Name]
		if info == nil {
			info = &shard.FieldInfo{Name: each.Name}
			x.fields[each.Name] = info
		}
		info.Records, info.Unit = info.Records+each.Records, field.JoinUnits(info.Unit, each.Unit)
		info.Repeats, info.Bare = info.Repeats || each.Repeats, info.Bare || each.Bare
		info.Declared = info.Declared.Join(each.Declared)
		x.varied[each.Name] = x.varied[each.Name] || each.Distinct >= manyValues
	}
	for tree, leaves := range part.Leaves {
		for _, leaf := range leaves {
			x.leaves[tree] = append(x.leaves[tree], shard.Entry{Key: shard.RecordKey(base + leaf.First), Label: leaf.Hash})
		}
	}
	for tree, place := range part.places {
		x.sections[tree] = append(x.sections[tree], section{place, base})
	}
}

// Finish stores the shards that parts have not, and returns the segment. write
// must be safe for concurrent use.
func (x *Indexer) Finish(write shard.WriteFunc) (shard.Segment, error) {
	x.segment.Stretches = stretchesOf(x.families, x.options.scaled(leastFamily))
	// Compressing and storing a shard costs more than merging it, so several go at once.
	var stores errgroup.Group
	stores.SetLimit(runtime.GOMAXPROCS(0))
	var written sync.Map // two trees may have a block in common
	x.write = func(path string, data []byte) error {
		if _, again := written.LoadOrStore(path, nil); !again {
			stores.Go(func() error { return write(path, data) })
		}
		return nil
	}
	var trees errgroup.Group
	trees.Go(x.writeValues)
	for _, id := range []shard.TreeID{shard.Words, shard.Positions, shard.Spellings} {
		trees.Go(func() error {
			writer := x.newWriter()
			if err := x.merge(id, func(entry shard.Entry, _ int) error { return writer.Add(entry) }); err != nil {
				return err
			}
			return x.finishTree(id, writer)
		})
	}
	for id, leaves := range x.leaves {
		trees.Go(func() (err error) {
			x.segment.Trees[id], err = shard.WriteBranches(x.write, leaves)
			return err
		})
	}
	err := errors.Join(trees.Wait(), stores.Wait())
	x.leaves, x.families, x.write = nil, nil, nil // the rest of a build needs their memory
	return x.segment, err
}

func (x *Indexer) newWriter() *shard.Writer {
	return shard.NewWriter(x.write, x.options.scaled(defaultSize))
}

func (x *Indexer) finishTree(id shard.TreeID, writer *shard.Writer) (err error) {
	x.segment.Trees[id], err = writer.Finish()
	return err
}

// Close removes the temporary file.
func (x *Indexer) Close() error {
	return x.spill.Close()
}
