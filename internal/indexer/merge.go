package indexer

import (
	"bufio"
	"cmp"
	"container/heap"
	"errors"
	"io"
	"os"
	"strings"

	"github.com/pdssite/pdssite/internal/search/shard"
)

// maxRunsSize is where a set continues in another entry, so that no shard is large.
const maxRunsSize = 6 << 10

// merge passes a tree's entries from all the spills to add, in key order.
func (x *Indexer) merge(tree shard.TreeID, add func(shard.Entry) error) error {
	var queue spillQueue
	for number := range x.spills {
		file, err := os.Open(x.spillPath(tree, number))
		if err != nil {
			return err
		}
		defer file.Close()
		reader := &spillReader{number: number, in: bufio.NewReaderSize(file, 32<<10)}
		if err := reader.next(); err == nil {
			heap.Push(&queue, reader)
		} else if !errors.Is(err, io.EOF) {
			return err
		}
	}
	joiner := joiner{add: add, maxRunsSize: maxRunsSize / x.shrink}
	for len(queue) > 0 {
		if err := joiner.join(queue[0].entry); err != nil {
			return err
		}
		if err := queue[0].next(); err == nil {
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
	add         func(shard.Entry) error
	maxRunsSize int
	entry       shard.Entry
	runs        shard.RunsBuilder
}

func (j *joiner) join(entry shard.Entry) error {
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
		j.runs.Add(start, end)
	}
	return nil
}

func (j *joiner) flush() error {
	if j.entry.Key == "" {
		return nil
	}
	j.entry.Runs = j.runs.Take()
	return j.add(j.entry)
}

// spillQueue is a heap of readers by key. Among equal keys the earlier spill
// comes first, so that record numbers rise.
type spillQueue []*spillReader

func (q *spillQueue) Len() int        { return len(*q) }
func (q *spillQueue) Swap(i, j int)   { (*q)[i], (*q)[j] = (*q)[j], (*q)[i] }
func (q *spillQueue) Push(reader any) { *q = append(*q, reader.(*spillReader)) }

func (q *spillQueue) Less(i, j int) bool {
	a, b := (*q)[i], (*q)[j]
	return cmp.Or(strings.Compare(a.entry.Key, b.entry.Key), a.number-b.number) < 0
}

func (q *spillQueue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
