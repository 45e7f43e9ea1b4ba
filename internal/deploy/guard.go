package deploy

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"iter"

	"github.com/pdssite/pdssite/internal/bucket"
	"github.com/pdssite/pdssite/internal/guard"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/search/shard"
	"github.com/pdssite/pdssite/internal/store"
	"github.com/pdssite/pdssite/internal/web"
)

// refuseLoss asks the guard that builds ask, since a site built afresh has passed none.
// People may have cited what is deployed, so its data are frozen unless it is in review.
func (d *deployment) refuseLoss(ctx context.Context) error {
	if d.AllowRemoval || len(d.have.sums) == 0 {
		return nil
	}
	old := deployed{d}
	ix, err := index.Open(ctx, old)
	if web.IsDown(err) {
		return err
	}
	options := guard.Options{Place: d.bucket.URL(""), FrozenData: true}
	if err == nil && ix.Site.Status == shard.InReview {
		options.FrozenData, options.Mending = false, allMend
	}
	return guard.Check(ctx, guard.Site{Store: old, Files: d.have.files()}, guard.Site{Store: d.folder, Files: d.want.files()}, options)
}

// allMend takes any correction that a review brings.
func allMend(_ context.Context, changes []guard.Change) (map[string]bool, error) {
	paths := map[string]bool{}
	for _, change := range changes {
		paths[change.Path] = true
	}
	return paths, nil
}

func (l list) files() iter.Seq2[layout.Checksum, error] {
	return func(yield func(layout.Checksum, error) bool) {
		for _, path := range l.paths() {
			if !yield(layout.Checksum{Path: path, MD5: l.sums[path]}, nil) {
				return
			}
		}
	}
}

// deployed is the site in the store. A file that the folder has too is read from there.
type deployed struct{ *deployment }

func (d deployed) Open(ctx context.Context, path string) (io.ReadCloser, error) {
	if sum, listed := d.have.sums[path]; listed && sum == d.want.sums[path] {
		return d.folder.Open(ctx, path)
	}
	body, err := d.bucket.Get(ctx, path, 0, 0, func(bucket.Object) bool { return true })
	if errors.Is(err, fs.ErrNotExist) {
		return nil, &store.MissingError{Path: path}
	}
	return body, err
}

func (d deployed) Fetch(ctx context.Context, paths []string) ([][]byte, error) {
	return store.FetchAll(ctx, d.Open, paths, bucket.Parallel)
}
