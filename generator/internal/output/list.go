package output

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/spill"
)

// runLength is how many files are sorted in memory at a time. Tests lower it.
var runLength = 1 << 16

// fileList gathers the checksums of millions of files in sorted runs on disk.
type fileList struct {
	pending []layout.Checksum
	spill   *spill.File
	runs    []spill.Span
	err     error
}

func (l *fileList) add(file layout.Checksum, scratch string) {
	l.pending = append(l.pending, file)
	if len(l.pending) < runLength || l.err != nil {
		return
	}
	l.err = l.spillPending(scratch)
}

func (l *fileList) spillPending(scratch string) (err error) {
	if l.spill == nil {
		if l.spill, err = spill.New(scratch); err != nil {
			return err
		}
	}
	var length int
	var line []byte
	for _, each := range l.pending {
		line = each.AppendLine(line[:0])
		length += len(line)
	}
	run, into := l.spill.Reserve(int64(length))
	l.runs = append(l.runs, run)
	return l.writePending(into)
}

func (l *fileList) writePending(to io.Writer) error {
	slices.SortFunc(l.pending, func(a, b layout.Checksum) int { return strings.Compare(a.Path, b.Path) })
	out := bufio.NewWriterSize(to, 256<<10)
	for _, each := range l.pending {
		_, _ = out.Write(each.AppendLine(out.AvailableBuffer())) // Flush reports the error
	}
	clear(l.pending)
	l.pending = l.pending[:0]
	return out.Flush()
}

// head is the next line of a run.
type head struct {
	file layout.Checksum
	next func() (layout.Checksum, error, bool)
}

// writeTo writes all the lines, in the order of their paths.
func (l *fileList) writeTo(to io.Writer) error {
	if len(l.runs) == 0 || l.err != nil {
		return errors.Join(l.err, l.writePending(to))
	}
	var last bytes.Buffer
	err := l.writePending(&last)
	sources := []io.Reader{&last}
	for _, run := range l.runs {
		sources = append(sources, l.spill.Reader(run))
	}
	// There are a few dozen runs at most, so the heads are simply kept in order.
	var heads []head
	advance := func(h head) {
		file, failed, more := h.next()
		err = cmp.Or(err, failed)
		if more {
			at, _ := slices.BinarySearchFunc(heads, file.Path, func(h head, path string) int { return strings.Compare(path, h.file.Path) })
			heads = slices.Insert(heads, at, head{file, h.next})
		}
	}
	for _, source := range sources {
		next, stop := iter.Pull2(layout.ReadChecksums(source))
		defer stop()
		advance(head{next: next})
	}
	out := bufio.NewWriterSize(to, 256<<10)
	for len(heads) > 0 && err == nil {
		least := heads[len(heads)-1]
		heads = heads[:len(heads)-1]
		_, _ = out.Write(least.file.AppendLine(out.AvailableBuffer())) // Flush reports the error
		advance(least)
	}
	return cmp.Or(err, out.Flush())
}

func (l *fileList) close() {
	_ = l.spill.Close() // its folder is removed too
}
