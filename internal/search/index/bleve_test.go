package index_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/blevesearch/bleve/v2"
	"github.com/blevesearch/bleve/v2/analysis/lang/en"
	"github.com/blevesearch/bleve/v2/index/scorch"
	"github.com/blevesearch/bleve/v2/search"
	blevequery "github.com/blevesearch/bleve/v2/search/query"

	"github.com/pdssite/pdssite/internal/indexer/indextest"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/search/query"
	"github.com/pdssite/pdssite/internal/search/shard"
)

// The reference is bleve as it comes: its own English analyser, with another
// tokenizer and stemmer than ours, and its own BM25.
func TestWordsMatchAndRankAsInBleve(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	words := strings.Fields("crater craters dune dunes orbit orbiting spectrum dust wind winds frost basalt plume ridge valley ice")
	for i := range 200 {
		words = append(words, fmt.Sprintf("site%d", i))
	}
	zipf := rand.NewZipf(random, 1.1, 4, uint64(len(words)-1))

	mapping := bleve.NewIndexMapping()
	mapping.DefaultAnalyzer, mapping.ScoringModel = en.AnalyzerName, "bm25"
	reference := must(bleve.NewUsing("", mapping, scorch.Name, scorch.Name, nil))
	defer reference.Close()
	batch := reference.NewBatch()
	// Left alone, bleve takes the average length from the number of distinct words.
	statistics := &search.BM25Stats{DocCount: 500, FieldCardinality: map[string]int{}}
	var records []field.Record
	for number := range 500 {
		list := make([]string, 3+random.IntN(40))
		for i := range list {
			list[i] = words[zipf.Uint64()]
		}
		statistics.FieldCardinality["body"] += len(list)
		body := strings.Join(list, " ")
		records = append(records, field.NewRecord(map[string][]string{note: {body}}))
		must(0, batch.Index(strconv.Itoa(number), map[string]string{"body": body}))
	}
	must(0, reference.Batch(batch))
	ix := indextest.Build(t, shard.Manifest{}, records).Index(t)

	for i := range 200 {
		words := words[zipf.Uint64()] + strings.Repeat(" "+words[zipf.Uint64()], i%2)
		phrase := blevequery.NewMatchPhraseQuery(words)
		phrase.SetField("body")
		request := bleve.NewSearchRequestOptions(phrase, len(records), 0, false)
		request.PreSearchData, request.IncludeLocations = map[string]any{search.BM25PreSearchDataKey: statistics}, true
		want := map[int]*search.DocumentMatch{}
		for _, hit := range must(reference.Search(request)).Hits {
			want[must(strconv.Atoi(hit.ID))] = hit
		}
		got := numbers(must(must(ix.Match(t.Context(), query.Words{Text: words})).Page(t.Context(), index.Page{Limit: len(records)})))
		if !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(maps.Keys(want))) {
			t.Fatalf("%q matches %v, and in bleve %v", words, got, slices.Sorted(maps.Keys(want)))
		}
		if i%2 == 0 {
			checkOrder(t, got, want, records, float64(statistics.FieldCardinality["body"])/statistics.DocCount)
		}
	}
}

// checkOrder allows for lengths being rounded in the index. bleve takes the root
// of a word's count, which BM25 does not, so its own scores can judge only records
// with equal counts; the others are judged by BM25 on the counts that it found.
func checkOrder(t *testing.T, got []int, want map[int]*search.DocumentMatch, records []field.Record, averageLength float64) {
	const rounding = 1.12
	count := func(number int) (total float64) {
		for _, locations := range want[number].Locations["body"] {
			total += float64(len(locations))
		}
		return total
	}
	bm25 := func(number int) float64 {
		length := float64(len(strings.Fields(records[number].First(note))))
		return count(number) / (count(number) + 1.2*(0.25+0.75*length/averageLength))
	}
	for i, top := range got[:min(len(got), 10)] {
		for _, lower := range got[i+1:] {
			if bm25(lower) > rounding*bm25(top) || count(lower) == count(top) && want[lower].Score > rounding*want[top].Score {
				t.Fatalf("record %d ranks above %d, which is clearly the better match", top, lower)
			}
		}
	}
}
