//go:build bench

package bench

import (
	"encoding/json"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"regexp"
	"sync"
	"sync/atomic"
	"time"

	"github.com/blevesearch/bleve/v2"
	"github.com/blevesearch/bleve/v2/analysis/lang/en"

	"github.com/pdssite/pdssite/internal/server"
)

const (
	clients  = 50
	loadTime = 5 * time.Second
)

// bleve would not split words at underscores, as pdssite does.
var tags = regexp.MustCompile(`<[^>]*>|_`)

// serving puts both engines behind the same HTTP server, in this process.
func (s *suite) serving() {
	var ours, theirs []string
	for _, each := range queries {
		q := "text:" + each.word
		if each.word == "" {
			q = "target:" + each.target
		}
		ours, theirs = append(ours, each.request), append(theirs, "?q="+url.QueryEscape(q))
	}
	s.load("serve", must(server.NewHandler(s.Context(), s.path("site"))), ours)

	index := s.bleveIndex()
	defer index.Close()
	s.load("bleve", http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		request := bleve.NewSearchRequest(bleve.NewQueryStringQuery(r.URL.Query().Get("q")))
		request.Fields = []string{"title", "target", "year"}
		if result, err := index.Search(request); err != nil || result.Total == 0 || json.NewEncoder(w).Encode(result) != nil {
			w.WriteHeader(http.StatusInternalServerError)
		}
	}), theirs)
}

func (s *suite) bleveIndex() bleve.Index {
	mapping, text := bleve.NewIndexMapping(), bleve.NewTextFieldMapping()
	mapping.DefaultAnalyzer = en.AnalyzerName
	// Storing the text, or its positions, would only slow bleve down on these queries.
	text.Store, text.IncludeTermVectors, text.IncludeInAll, text.DocValues = false, false, false, false
	mapping.DefaultMapping.AddFieldMappingsAt("text", text)
	index := must(bleve.New(s.path("bleve"), mapping))
	batch := index.NewBatch()
	s.eachPage(func(p page) {
		must(0, batch.Index(p.Name, map[string]string{
			"title": p.Title, "target": p.Target, "year": p.Year, "text": string(tags.ReplaceAll(p.Body, []byte(" "))),
		}))
		if batch.Size() == 2000 {
			must(0, index.Batch(batch))
			batch.Reset()
		}
	})
	must(0, index.Batch(batch))
	time.Sleep(5 * time.Second) // for its merging to settle
	return index
}

func (s *suite) load(name string, handler http.Handler, requests []string) {
	host := httptest.NewServer(handler)
	defer host.Close()
	client := &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: clients, DisableCompression: true}}
	var answered, failed atomic.Int64
	var group sync.WaitGroup
	start := time.Now()
	for first := range clients {
		group.Go(func() {
			for i := first; time.Since(start) < loadTime; i++ {
				response, err := client.Get(host.URL + "/" + requests[i%len(requests)])
				if err == nil {
					_, err = io.Copy(io.Discard, response.Body)
					_ = response.Body.Close()
				}
				answered.Add(1)
				if err != nil || response.StatusCode != http.StatusOK {
					failed.Add(1)
				}
			}
		})
	}
	group.Wait()
	s.report(name+", 50 clients", "%7.0f queries a second, %d errors", float64(answered.Load())/time.Since(start).Seconds(), failed.Load())
}
