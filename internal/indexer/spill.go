package indexer

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/pdssite/pdssite/internal/search/shard"
)

// A spill is one batch's entries of one tree, in key order: for each, the lengths
// of its key, label and runs and its count as varints, then those three texts.

func (x *Indexer) spillPath(tree shard.TreeID, number int) string {
	return filepath.Join(x.spillDir, fmt.Sprintf("%d-%d", tree, number))
}

func writeSpill(path string, entries []shard.Entry) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	out := bufio.NewWriterSize(file, 256<<10)
	for _, entry := range entries {
		data := out.AvailableBuffer()
		for _, number := range [...]int{len(entry.Key), len(entry.Label), len(entry.Runs), entry.Count} {
			data = binary.AppendUvarint(data, uint64(number))
		}
		_, _ = out.Write(append(append(append(data, entry.Key...), entry.Label...), entry.Runs...)) // Flush reports the error
	}
	return errors.Join(out.Flush(), file.Close())
}

// spillReader holds the current entry of a spill.
type spillReader struct {
	number int
	in     *bufio.Reader
	buffer []byte
	entry  shard.Entry
}

// next returns io.EOF after the last entry.
func (r *spillReader) next() error {
	var numbers [4]int
	for i := range numbers {
		number, err := binary.ReadUvarint(r.in)
		if err != nil {
			return err
		}
		numbers[i] = int(number)
	}
	keyEnd, labelEnd := numbers[0], numbers[0]+numbers[1]
	r.buffer = append(r.buffer[:0], make([]byte, labelEnd+numbers[2])...)
	if _, err := io.ReadFull(r.in, r.buffer); err != nil {
		return err
	}
	texts := string(r.buffer)
	r.entry = shard.Entry{Key: texts[:keyEnd], Label: texts[keyEnd:labelEnd], Runs: shard.Runs(texts[labelEnd:]), Count: numbers[3]}
	return nil
}
