// Package indexer turns search records into a segment's shards.
//
// Records gather in batches, each distinct value once with the records that have
// it. A full batch is analysed, sorted and spilled to disk, and the spills are
// merged at the end. So memory does not grow with the archive, and text that a
// million labels share is analysed once a batch.
package indexer

import (
	"errors"
	"fmt"
	"os"

	"golang.org/x/sync/errgroup"

	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/shard"
)

// Sizes of shards in bytes. Rows are small because a page of ranked results
// takes each of its rows from a different shard.
const (
	rowsSize       = 6 << 10
	propertiesSize = 32 << 10
	defaultSize    = 12 << 10
)

// Options are for tests, which need deep trees and many spills from few records.
type Options struct {
	// Shrink divides the sizes of shards and batches.
	Shrink int
}

// Indexer builds one segment. It is not safe for concurrent use.
type Indexer struct {
	write   shard.WriteFunc
	shrink  int
	segment shard.Segment

	rows, properties *shard.Writer
	fields           map[string]*shard.FieldInfo
	batch            *batch
	// spilling works on the last full batch while the next one fills.
	spilling errgroup.Group
	spillDir string
	spills   int
}

// New returns an Indexer that stores shards through write, which must be safe
// for concurrent use. The caller must Close it.
func New(write shard.WriteFunc, options Options) (*Indexer, error) {
	spillDir, err := os.MkdirTemp("", "pdssite-index-")
	if err != nil {
		return nil, fmt.Errorf("making a temporary folder for the index: %w", err)
	}
	x := &Indexer{write: write, shrink: max(options.Shrink, 1), spillDir: spillDir, fields: map[string]*shard.FieldInfo{}, batch: newBatch(0)}
	x.rows, x.properties = x.newWriter(rowsSize), x.newWriter(propertiesSize)
	return x, nil
}

func (x *Indexer) newWriter(size int) *shard.Writer {
	return shard.NewWriter(x.write, size/x.shrink)
}

// Add appends a record. Records must come in LIDVID order, and stay unchanged.
func (x *Indexer) Add(record field.Record) error {
	var row field.Record
	for _, each := range record {
		if field.InRow(each.Name) {
			row = append(row, each)
		}
		info := x.fields[each.Name]
		if info == nil {
			info = &shard.FieldInfo{Name: each.Name}
			x.fields[each.Name] = info
		}
		if info.Records++; info.Unit == "" {
			info.Unit = each.Unit
		}
	}
	x.segment.Records++
	x.batch.add(record)
	err := errors.Join(x.rows.AddRecord(row), x.properties.AddRecord(record))
	if err == nil && x.batch.weight >= maxBatchWeight/x.shrink/x.shrink {
		err = x.spill()
	}
	return err
}

func (x *Indexer) spill() error {
	if err := x.spilling.Wait(); err != nil {
		return err
	}
	full, number := x.batch, x.spills
	x.batch = newBatch(x.segment.Records)
	x.spills++
	x.spilling.Go(func() error {
		if err := writeSpill(x.spillPath(shard.Values, number), full.valueEntries()); err != nil {
			return err
		}
		text := analyse(full)
		x.segment.Words += text.totalLength
		x.segment.TitleWords += text.totalTitleLength
		return errors.Join(
			writeSpill(x.spillPath(shard.Words, number), text.wordEntries()),
			writeSpill(x.spillPath(shard.Positions, number), text.positionEntries()),
			writeSpill(x.spillPath(shard.Spellings, number), text.spellingEntries()),
		)
	})
	return nil
}

// Finish writes the remaining shards and returns the segment.
func (x *Indexer) Finish() (shard.Segment, error) {
	if err := errors.Join(x.spill(), x.spilling.Wait()); err != nil {
		return shard.Segment{}, err
	}
	var trees errgroup.Group
	trees.Go(x.writeValues)
	for _, id := range []shard.TreeID{shard.Words, shard.Positions, shard.Spellings} {
		trees.Go(func() error {
			writer := x.newWriter(defaultSize)
			if err := x.merge(id, writer.Add); err != nil {
				return err
			}
			return x.finishTree(id, writer)
		})
	}
	err := errors.Join(x.finishTree(shard.Rows, x.rows), x.finishTree(shard.Properties, x.properties), trees.Wait())
	return x.segment, err
}

func (x *Indexer) finishTree(id shard.TreeID, writer *shard.Writer) (err error) {
	x.segment.Trees[id], err = writer.Finish()
	return err
}

// Close removes the temporary files.
func (x *Indexer) Close() error {
	_ = x.spilling.Wait() // Add or Finish has reported its error
	return os.RemoveAll(x.spillDir)
}
