package output

import (
	"context"
	"crypto/md5"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"

	"github.com/cespare/xxhash/v2"

	"github.com/pdssite/pdssite/internal/input"
	"github.com/pdssite/pdssite/internal/layout"
)

const draftsFolder = "drafts"

// MinDraft is the size of the smallest file that is worth a Draft. Smaller ones
// would cost memory and a rename each.
const MinDraft = 1 << 20

// Draft is a copy of an input's file that is written while the file is checked, before
// its place in the site is known. Copy then need not read the file again. A draft is
// only ever a saving: one that fails is dropped, and Copy meets the fault itself.
type Draft struct {
	update *Update
	of     *input.File
	file   *os.File
	err    error
}

// drafts are those of an update.
type drafts struct {
	count atomic.Int64
	// finished has a finishedDraft for an *input.File.
	finished sync.Map
	// published has a sorted hash of each checksum in the last build's list.
	published []uint64
	prepare   sync.Once
}

// Draft starts a copy, which the caller must Finish.
func (u *Update) Draft(of *input.File) *Draft {
	u.drafts.prepare.Do(func() {
		_ = os.Mkdir(u.workPath(draftsFolder), 0o777)
		_, _ = eachListed(u.sitePath(layout.ChecksumsFile), func(file layout.Checksum) error {
			u.drafts.published = append(u.drafts.published, xxhash.Sum64(file.MD5[:]))
			return nil
		})
		slices.Sort(u.drafts.published)
	})
	d := &Draft{update: u, of: of}
	d.file, d.err = createNew(filepath.Join(u.workPath(draftsFolder), strconv.FormatInt(u.drafts.count.Add(1), 10)))
	return d
}

// Write never fails, so that the checks go on.
func (d *Draft) Write(data []byte) (int, error) {
	if d.err == nil {
		_, d.err = d.file.Write(data)
	}
	return len(data), nil
}

// Finish takes the checksum of the whole file, or nil if it was not read to its end. A
// copy of what the site has already goes at once, or a rebuild could need twice the disk.
func (d *Draft) Finish(sum *[md5.Size]byte) {
	if d.file == nil {
		return
	}
	all := &d.update.drafts
	wanted := errors.Join(d.err, d.file.Close()) == nil && sum != nil
	if wanted {
		_, published := slices.BinarySearch(all.published, xxhash.Sum64(sum[:]))
		wanted = !published
	}
	if wanted {
		_, repeated := all.finished.LoadOrStore(d.of, finishedDraft{d.file.Name(), *sum})
		wanted = !repeated
	}
	if !wanted {
		_ = os.Remove(d.file.Name()) // or Close does
	}
}

type finishedDraft struct {
	path string
	sum  [md5.Size]byte
}

// placeDraft stages the draft of a source, if there is one with its checksum.
func (u *Update) placeDraft(name string, source Source) (placed bool) {
	found, _ := u.drafts.finished.LoadAndDelete(source.File)
	draft, exists := found.(finishedDraft)
	if !exists {
		return false
	}
	defer os.Remove(draft.path) // unless it has been renamed
	if draft.sum != source.MD5 {
		return false
	}
	// An empty file takes the name first, since a rename would replace one that differs only in case.
	empty, err := u.create(name)
	if err != nil {
		return false
	}
	placed = empty.Close() == nil && os.Rename(draft.path, u.stagedPath(name)) == nil
	if !placed {
		_ = os.Remove(u.stagedPath(name))
	}
	return placed
}

// Measure is Source.Measure for a file that is to be copied to a path. One that is there
// already has most likely not changed.
func (u *Update) Measure(ctx context.Context, name string, source Source) (sum [md5.Size]byte, err error) {
	if _, there := u.old.sum(name); there || source.Size < MinDraft {
		return source.Measure(ctx)
	}
	hash, draft := md5.New(), u.Draft(source.File)
	if err := transfer(ctx, io.MultiWriter(hash, draft), source.Open); err != nil {
		draft.Finish(nil)
		return sum, err
	}
	sum = [md5.Size]byte(hash.Sum(nil))
	draft.Finish(&sum)
	return sum, nil
}
