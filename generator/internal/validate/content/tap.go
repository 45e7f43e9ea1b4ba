package content

import (
	"bytes"
	"io"

	"github.com/pdssite/pdssite/internal/pds4/array"
	"github.com/pdssite/pdssite/internal/pds4/table"
)

// A watcher follows a range of a file's bytes, whatever the other checks read or skip.
type watcher interface {
	watch(data []byte)
	// report is called once the whole range has gone by.
	report(c *Checker)
}

type watched struct {
	start, end int64
	watcher
}

// tap shows the bytes that pass through it to the watchers of their ranges.
type tap struct {
	source   io.Reader
	position int64
	ranges   []watched
}

func (t *tap) Read(buffer []byte) (int, error) {
	n, err := t.source.Read(buffer)
	for _, r := range t.ranges {
		if from, to := max(r.start-t.position, 0), min(r.end-t.position, int64(n)); from < to {
			r.watch(buffer[from:to])
		}
	}
	t.position += int64(n)
	return n, err
}

// watch asks for a range to be followed. One that is not in the file has been reported.
func (c *Checker) watch(start, end int64, w watcher) {
	if c.file.Data != nil && start <= end && end <= c.file.Size {
		c.tap.ranges = append(c.tap.ranges, watched{start, end, w})
	}
}

// watchObjects follows the checksum and the text of each object that has them. It
// passes over one that overlaps the last, so no byte is hashed for many objects.
func (c *Checker) watchObjects() {
	var reached int64
	for i := range c.extents {
		e := &c.extents[i]
		sums, text := declaredSums(e.node), textCheckOf(e.node)
		if sums == nil && text == nil || e.start < reached {
			continue
		}
		reached = declaredEnd(e)
		if reached < 0 && i+1 < len(c.extents) {
			reached = c.extents[i+1].start
		} else if reached < 0 {
			reached = c.file.Size
		}
		if sums != nil {
			c.watch(e.start, reached, sums)
		}
		if text != nil {
			c.watch(e.start, reached, text)
		}
	}
}

// declaredEnd returns -1 where only the data can tell.
func declaredEnd(e *extent) int64 {
	if kind := table.KindOf(e.node); kind == table.Character || kind == table.Binary {
		if layout, err := table.Parse(e.node); err == nil {
			return layout.RowOffset(layout.Records)
		}
	} else if array.Is(e.node) {
		if layout, err := array.Parse(e.node); err == nil {
			return layout.ElementOffset(layout.Count)
		}
	}
	return e.end
}

// finishWatching reads on to the end of the last range.
func (c *Checker) finishWatching() {
	for _, r := range c.tap.ranges {
		if r.end > c.stream.Position() {
			_ = c.stream.SkipTo(r.end) // a failure shows in the position
		}
		if c.tap.position >= r.end {
			r.report(c)
		}
	}
}

// lineCount counts lines, a last one without its end too.
type lineCount struct {
	ended int64
	open  bool
}

func (l *lineCount) watch(data []byte) {
	l.ended += int64(bytes.Count(data, []byte{'\n'}))
	l.open = data[len(data)-1] != '\n'
}

func (l *lineCount) lines() int64 {
	if l.open {
		return l.ended + 1
	}
	return l.ended
}
