package indexer

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/query"
	"github.com/pdssite/pdssite/internal/search/text"
)

func TestQueriesAndValuesSplitIntoTheSameWords(t *testing.T) {
	analyzer := Analyzer()
	piece := rapid.OneOf(rapid.String(), rapid.StringMatching(`[a-zA-Z0-9]{1,8}(s|ing|ed|ation|ly|'s)?`), rapid.SampledFrom([]string{"the", "Of", "\uFFFD", "_", "Écho"}))
	rapid.Check(t, func(t *rapid.T) {
		value := strings.Join(rapid.SliceOf(piece).Draw(t, "pieces"), " ")
		if indexed, asked := words(analyzer, value), text.Words(query.Literal(value)); !slices.Equal(indexed, asked) {
			t.Fatalf("indexed as %v, asked as %v", indexed, asked)
		}
	})
}

func TestShardsDoNotDependOnHowRecordsWereBatched(t *testing.T) {
	build := func(spillEvery int) []string {
		var lock sync.Mutex
		paths := map[string]bool{}
		x, err := New(func(path string, _ []byte) error {
			lock.Lock()
			defer lock.Unlock()
			paths[path] = true
			return nil
		}, Options{})
		if err != nil {
			t.Fatal(err)
		}
		defer x.Close()
		for i := 0; i < 500 && err == nil; i++ {
			err = x.Add(field.NewRecord(map[string][]string{
				field.Title:  {fmt.Sprintf("Scan %d of orbit %d", i, i/7)},
				field.Target: {[]string{"Mars", "MARS", "mars"}[i%3]},
			}))
			if err == nil && i%spillEvery == spillEvery-1 {
				err = x.spill()
			}
		}
		if _, failed := x.Finish(); failed != nil || err != nil {
			t.Fatal(err, failed)
		}
		return slices.Sorted(maps.Keys(paths))
	}
	if whole, batched := build(1000), build(37); len(whole) < 8 || !slices.Equal(whole, batched) {
		t.Errorf("one batch gave %v, many gave %v", whole, batched)
	}
}
