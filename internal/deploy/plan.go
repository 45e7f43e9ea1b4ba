package deploy

import (
	"cmp"
	"context"
	"encoding/hex"
	"errors"
	"io/fs"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/pdssite/pdssite/internal/bucket"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/parallel"
	"github.com/pdssite/pdssite/internal/store"
)

const (
	// manyDoubts is where listing the whole prefix gets cheaper than asking about each path.
	manyDoubts = 200
	maxKey     = 1024
)

// plan finds what to upload and to remove. It changes nothing.
func (d *deployment) plan(ctx context.Context) error {
	var differing, gone, doubtful []string
	for path, sum := range d.want.sums {
		old, listed := d.have.sums[path]
		_, begun := d.journal.sums[path]
		doubted := begun || d.Repair
		if listed && old == sum && !doubted {
			continue
		}
		// No stranger's file has the name of a shard.
		differing = append(differing, path)
		if doubted || !listed && (!store.IsNamedByContent(path) || d.have.text == nil) {
			doubtful = append(doubtful, path)
		}
	}
	for _, old := range []list{d.have, d.journal} {
		for path := range old.sums {
			if _, wanted := d.want.sums[path]; !wanted {
				gone = append(gone, path)
			}
		}
	}
	slices.Sort(gone)
	gone = slices.Compact(gone)
	isOurShard := func(path string) bool { return d.have.deployed && store.IsNamedByContent(path) }
	found, err := d.look(ctx, append(doubtful, slices.DeleteFunc(slices.Clone(gone), isOurShard)...))
	if err != nil {
		return err
	}
	for _, path := range gone {
		if object, present := found[path]; isOurShard(path) || object.Written != "" {
			d.removals = append(d.removals, path)
		} else if present {
			d.spared++
		}
	}
	slices.Sort(differing)
	for _, path := range differing {
		if err := d.planUpload(path, found); err != nil {
			return err
		}
	}
	slices.SortStableFunc(d.uploads, func(a, b upload) int { return cmp.Compare(d.stageOf(a.Path), d.stageOf(b.Path)) })
	return nil
}

func (d *deployment) planUpload(path string, found map[string]bucket.Object) error {
	object, present := found[path]
	_, listed := d.have.sums[path]
	switch {
	case present && d.isWanted(object):
		return nil
	case present && !listed && object.Written == "":
		return fault.Input("%s was not written by pdssite, and the site has another file of that name: move it, or give another prefix",
			fault.Printable(d.bucket.URL(path)))
	}
	file, info, err := d.folder.OpenFile(path)
	if _, missing := errors.AsType[*store.MissingError](err); missing {
		return d.damaged(path, "is missing")
	} else if err != nil {
		return err
	}
	d.uploads = append(d.uploads, upload{layout.Checksum{Path: path, MD5: d.want.sums[path]}, info.Size()})
	return file.Close()
}

func (d *deployment) isWanted(object bucket.Object) bool {
	sum, wanted := d.want.sums[object.Path]
	return wanted && strings.EqualFold(cmp.Or(object.Written, object.ETag), hex.EncodeToString(sum[:]))
}

// look returns those of the paths that are in the store. A listing settles the absent
// ones, and those whose ETag is the wanted MD5. Each of the rest takes a request.
func (d *deployment) look(ctx context.Context, paths []string) (map[string]bucket.Object, error) {
	for _, path := range paths {
		if _, key, _ := strings.Cut(d.bucket.URL(path)[len(bucket.Scheme):], "/"); !utf8.ValidString(key) || len(key) > maxKey {
			return nil,
				fault.Input("%s cannot be an object's key, which is UTF-8 of at most %d bytes: rename it in the archive", fault.Printable(key), maxKey)
		}
	}
	d.Progress("Comparing files", 0, 0)
	found := map[string]bucket.Object{}
	if len(paths) > manyDoubts {
		doubtful := make(map[string]bool, len(paths))
		for _, path := range paths {
			doubtful[path] = true
		}
		paths = nil
		err := d.bucket.List(ctx, "", true, func(object bucket.Object) bool {
			if doubtful[object.Path] && d.isWanted(object) {
				found[object.Path] = object
			} else if doubtful[object.Path] {
				paths = append(paths, object.Path)
			}
			return true
		})
		if err != nil {
			return nil, err
		}
	}
	var mutex sync.Mutex
	return found, parallel.Each(ctx, bucket.Parallel, len(paths), func(ctx context.Context, i int) error {
		object, err := d.bucket.Stat(ctx, paths[i])
		if errors.Is(err, fs.ErrNotExist) {
			return nil
		}
		mutex.Lock()
		defer mutex.Unlock()
		found[paths[i]] = object
		return err
	})
}
