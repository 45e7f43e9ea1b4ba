package indexer

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/query"
	"github.com/pdssite/pdssite/internal/search/shard"
	"github.com/pdssite/pdssite/internal/search/text"
)

func TestQueriesAndValuesSplitIntoTheSameWords(t *testing.T) {
	analyzer := newAnalyzer()
	piece := rapid.OneOf(rapid.String(), rapid.StringMatching(`[a-zA-Z0-9]{1,8}(s|ing|ed|ation|ly|'s)?`), rapid.SampledFrom([]string{"the", "Of", "\uFFFD", "_", "Écho"}))
	rapid.Check(t, func(t *rapid.T) {
		value := strings.Join(rapid.SliceOf(piece).Draw(t, "pieces"), " ")
		var indexed []text.Word
		for _, each := range analyzer.appendTokens(nil, value) {
			w := analyzer.words[each.word]
			indexed = append(indexed, text.Word{Text: w.text, Stem: w.stem, Offset: int(each.offset)})
		}
		if asked := text.Words(query.Literal(value)); !slices.Equal(indexed, asked) {
			t.Fatalf("indexed as %v, asked as %v", indexed, asked)
		}
	})
}

func TestWordsAndFieldsDoNotDependOnHowRecordsWereBatched(t *testing.T) {
	discard := func(string, []byte) error { return nil }
	build := func(batchSize int) []shard.Tree {
		x, err := New(Options{})
		if err != nil {
			t.Fatal(err)
		}
		defer x.Close()
		for first := 0; first < 500; first += batchSize {
			batch := x.NewBatch(discard, nil)
			for i := first; i < min(first+batchSize, 500); i++ {
				err = errors.Join(err, batch.Add(field.NewRecord(map[string][]string{
					field.Title:       {fmt.Sprintf("Scan %d of orbit %d", i, i/7)},
					field.Target:      {[]string{"Mars", "MARS", "mars"}[i%3]},
					field.Description: {strings.Repeat(fmt.Sprint("dust ", i, " "), 60)},
				})))
			}
			parts, failed := batch.Finish()
			err = errors.Join(err, failed)
			if x.Add(parts); batchSize > 500 && len(parts) < 2 {
				t.Error("a wordy batch is one part")
			}
		}
		segment, failed := x.Finish(discard)
		if failed != nil || err != nil {
			t.Fatal(err, failed)
		}
		return segment.Trees[shard.Words:shard.Rows]
	}
	if whole, batched := build(1000), build(37); len(whole[0].Top) == 0 || !reflect.DeepEqual(whole, batched) {
		t.Errorf("one batch gave %v, many gave %v", whole, batched)
	}
}
