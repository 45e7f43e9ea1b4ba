// Package index evaluates query trees on a site's shards.
//
// It loads only the shards that a query needs, and those of one level of all
// trees in one round, because on a slow link rounds cost more than bytes. An
// Index is safe for concurrent use. It sees the site as it was when opened.
package index

import (
	"context"
	"errors"
	"io"
	"sort"
	"sync/atomic"

	"github.com/pdssite/pdssite/internal/search/shard"
)

// Store reads a site's files. Paths are relative to the site's root.
type Store interface {
	// Fetch returns whole files, in the order asked, fetching them in parallel.
	// Its error names the file at fault.
	Fetch(ctx context.Context, paths []string) ([][]byte, error)
	// Open streams one file, such as an archived one.
	Open(ctx context.Context, path string) (io.ReadCloser, error)
}

// Index is an opened site. Its records are numbered through all its segments.
type Index struct {
	Site     *shard.Manifest
	store    Store
	segments []*segment
	records  int
	cache    cache
	// See keptSet.
	latest, external atomic.Pointer[set]
	definitions      atomic.Pointer[Definitions]
}

type segment struct {
	*shard.Segment
	base int // the number of its first record
}

// DamagedError names a file of the index that is not what it should be.
type DamagedError struct {
	Path string
	Err  error
}

func (e *DamagedError) Error() string {
	return e.Path + " is damaged (" + e.Err.Error() + "): copy the site again, or build it with --repair"
}

func (e *DamagedError) Unwrap() error {
	return e.Err
}

// Open reads a site's manifest.
func Open(ctx context.Context, store Store) (*Index, error) {
	files, err := store.Fetch(ctx, []string{shard.SitePath})
	if err != nil {
		return nil, err
	}
	site, err := shard.DecodeManifest(files[0])
	if _, newer := errors.AsType[*shard.NewerFormatError](err); newer {
		return nil, err
	} else if err != nil {
		return nil, &DamagedError{shard.SitePath, err}
	}
	if site.Status == "" {
		// A copy without its pages can still be searched.
		if home, err := store.Fetch(ctx, []string{shard.HomePath}); err == nil {
			site.Status = shard.StatusOfHome(home[0])
		}
	}
	ix := &Index{Site: site, store: store}
	for i := range site.Segments {
		ix.segments = append(ix.segments, &segment{&site.Segments[i], ix.records})
		ix.records += site.Segments[i].Records
		if ix.records > shard.MaxRecords {
			return nil, &DamagedError{shard.SitePath, errors.New("it claims too many records")}
		}
	}
	return ix, nil
}

// Len returns the number of records.
func (ix *Index) Len() int {
	return ix.records
}

func (ix *Index) segmentOf(number int) *segment {
	return ix.segments[sort.Search(len(ix.segments), func(i int) bool { return ix.segments[i].base > number })-1]
}
