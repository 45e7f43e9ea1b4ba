// Package indextest builds indexes in memory, for tests.
package indextest

import (
	"bytes"
	"context"
	"io"
	"io/fs"
	"slices"
	"sync"
	"testing"

	"github.com/pdssite/pdssite/internal/indexer"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/search/shard"
)

// Store is an index.Store in memory that counts what is fetched.
type Store struct {
	Files         map[string][]byte
	Rounds, Bytes int
	lock          sync.Mutex
}

// Build indexes each list of records, in LIDVID order, as a segment of a site.
// Its shards are tiny, so that a few records exercise every level of the trees.
func Build(t testing.TB, site shard.Manifest, segments ...[]field.Record) *Store {
	t.Helper()
	return BuildWith(t, indexer.Options{Shrink: 32}, site, segments...)
}

// BuildWith is Build with other options.
func BuildWith(t testing.TB, options indexer.Options, site shard.Manifest, segments ...[]field.Record) *Store {
	t.Helper()
	check := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	store := &Store{Files: map[string][]byte{}}
	for _, records := range segments {
		x, err := indexer.New(options)
		check(err)
		for some := range slices.Chunk(records, 97) {
			batch := x.NewBatch(store.Write, nil)
			for _, record := range some {
				check(batch.Add(record))
			}
			parts, err := batch.Finish()
			check(err)
			x.Add(parts)
		}
		segment, err := x.Finish(store.Write)
		check(err)
		check(x.Close())
		site.Segments = append(site.Segments, segment)
	}
	store.Files[shard.SitePath] = site.Encode()
	return store
}

// Index opens the store with an empty cache, and resets its counts.
func (s *Store) Index(t testing.TB) *index.Index {
	t.Helper()
	ix, err := index.Open(t.Context(), s)
	if err != nil {
		t.Fatal(err)
	}
	s.Rounds, s.Bytes = 0, 0
	return ix
}

// Write stores a file.
func (s *Store) Write(path string, data []byte) error {
	s.lock.Lock()
	defer s.lock.Unlock()
	s.Files[path] = bytes.Clone(data)
	return nil
}

// Fetch implements index.Store.
func (s *Store) Fetch(_ context.Context, paths []string) ([][]byte, error) {
	s.lock.Lock()
	defer s.lock.Unlock()
	s.Rounds++
	files := make([][]byte, len(paths))
	for i, path := range paths {
		var found bool
		if files[i], found = s.Files[path]; !found {
			return nil, &fs.PathError{Op: "open", Path: path, Err: fs.ErrNotExist}
		}
		s.Bytes += len(files[i])
	}
	return files, nil
}

// Open implements index.Store.
func (s *Store) Open(ctx context.Context, path string) (io.ReadCloser, error) {
	files, err := s.Fetch(ctx, []string{path})
	if err != nil {
		return nil, err
	}
	return io.NopCloser(bytes.NewReader(files[0])), nil
}
