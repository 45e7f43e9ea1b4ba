package index_test

import (
	"fmt"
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
	ix := indextest.Build(t, shard.Site{}, records).Index(t)

	shared, compared := 0, 0
	for i := range 200 {
		words := words[zipf.Uint64()] + strings.Repeat(" "+words[zipf.Uint64()], i%2)
		phrase := blevequery.NewMatchPhraseQuery(words)
		phrase.SetField("body")
		var want []int
		request := bleve.NewSearchRequestOptions(phrase, len(records), 0, false)
		request.PreSearchData = map[string]any{search.BM25PreSearchDataKey: statistics}
		for _, hit := range must(reference.Search(request)).Hits {
			want = append(want, must(strconv.Atoi(hit.ID)))
		}
		got := numbers(must(must(ix.Match(t.Context(), query.Words{Text: words})).Page(t.Context(), index.Page{Limit: len(records)})))
		if !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(want))) {
			t.Fatalf("%q matches %v, and in bleve %v", words, got, want)
		}
		if i%2 == 0 && len(got) >= 30 {
			for _, number := range got[:10] {
				if compared++; slices.Contains(want[:10], number) {
					shared++
				}
			}
		}
	}
	// Lengths are rounded here, and bleve takes the root of a word's count.
	t.Logf("%d of %d top results are also bleve's", shared, compared)
	if compared < 300 || shared < compared*7/10 {
		t.Errorf("only %d of %d top results are also bleve's", shared, compared)
	}
}
