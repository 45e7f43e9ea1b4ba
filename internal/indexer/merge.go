package indexer

import (
	"bufio"
	"container/heap"
	"errors"
	"io"
	"strings"

	"github.com/pdssite/pdssite/internal/search/shard"
)

// maxRunsSize is where a set continues in another entry, so that no shard is large.
const maxRunsSize = 6 << 10

// merge passes a tree's entries from all the parts to add, in key order, with slots for runs and with their count of records.
func (x *Indexer) merge(tree shard.TreeID, add func(entry shard.Entry, records int) error) error {
	var queue partQueue
	var slab strings.Builder
	bufferSize := min(max(8<<20/(len(x.sections[tree])+1), 1<<10), 64<<10)
	for _, each := range x.sections[tree] {
		reader := &partReader{base: each.base, in: bufio.NewReaderSize(x.spill.Reader(each.place), bufferSize)}
		if err := reader.next(&slab); err == nil {
			heap.Push(&queue, reader)
		} else if !errors.Is(err, io.EOF) {
			return err
		}
	}
	joiner := joiner{add: add, stretches: x.segment.Stretches, maxRunsSize: x.options.scaled(maxRunsSize)}
	for len(queue) > 0 {
		if err := joiner.join(queue[0].entry, queue[0].base); err != nil {
			return err
		}
		if err := queue[0].next(&slab); err == nil {
			heap.Fix(&queue, 0)
		} else if errors.Is(err, io.EOF) {
			heap.Pop(&queue)
		} else {
			return err
		}
	}
	return joiner.flush()
}

// joiner makes one entry of those that share a key.
type joiner struct {
	add         func(entry shard.Entry, records int) error
	stretches   shard.Stretches
	maxRunsSize int
	entry       shard.Entry
	runs        shard.RunsBuilder
	records     int
}

func (j *joiner) join(entry shard.Entry, base int) error {
	if entry.Key != j.entry.Key {
		if err := j.flush(); err != nil {
			return err
		}
		j.entry = shard.Entry{Key: entry.Key, Label: entry.Label}
	}
	j.entry.Count += entry.Count
	for start, end := range entry.Runs.All() {
		if j.runs.Len() >= j.maxRunsSize {
			if err := j.flush(); err != nil {
				return err
			}
		}
		j.runs.Add(j.stretches.Slot(base+start), j.stretches.Slot(base+end))
		j.records += end - start
	}
	return nil
}

func (j *joiner) flush() error {
	if j.entry.Key == "" {
		return nil
	}
	records := j.records
	j.entry.Runs, j.records = j.runs.Take(), 0
	return j.add(j.entry, records)
}

// partQueue is a heap of readers by key. Among equal keys the earlier part
// comes first, so that record numbers rise.
type partQueue []*partReader

func (q *partQueue) Len() int        { return len(*q) }
func (q *partQueue) Swap(i, j int)   { (*q)[i], (*q)[j] = (*q)[j], (*q)[i] }
func (q *partQueue) Push(reader any) { *q = append(*q, reader.(*partReader)) }

func (q *partQueue) Less(i, j int) bool {
	a, b := (*q)[i], (*q)[j]
	order := strings.Compare(a.entry.Key, b.entry.Key)
	return order < 0 || order == 0 && a.base < b.base
}

func (q *partQueue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
