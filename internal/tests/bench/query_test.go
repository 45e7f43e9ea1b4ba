//go:build bench

package bench

import (
	"context"
	"io"
	"math"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/pdssite/pdssite/internal/search"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/store"
	"github.com/pdssite/pdssite/internal/testenv"
)

const firstRows = "search?return-type=json&facet=false&rows=10&q="

// queries are asked of pdssite, and of the peers as a word and a target.
var queries = []struct{ name, request, word, target string }{
	{"a rare word", firstRows + "0000514", "0000514", ""},
	{"a common word", firstRows + "dune", "dune", ""},
	{"a filter", firstRows + "target:phobos", "", "Phobos"},
}

func coldRequests() [][2]string {
	// These are the cells that cellSide, in assets/search/map/density.ts, chooses.
	side := "10"
	if *products > 50000 {
		side = "30"
	}
	return [][2]string{
		{"a rare word", queries[0].request},
		{"a common word", queries[1].request},
		{"PDAP target and time", "pdap?RESOURCE_CLASS=PRODUCT&TARGET_NAME=Phobos&START_TIME=2020-03/2020-09&PAGE_SIZE=10"},
		{"q, a range of times", `api/search/1/products?limit=10&fields=lidvid,title&q=start_time ge "2020-03" and start_time lt "2020-09"`},
		{"q, a range of angles", `api/search/1/products?limit=10&fields=lidvid,title&q=geom:Illumination_Specific.geom:incidence_angle gt 75`},
		{"the search page's facets", "search?return-type=json&rows=0&q=dune"},
		{"the search page's histogram", "search?return-type=json&rows=0&q=dune&facet.field=" + histogram()},
		{"the search page's map", "search?return-type=json&rows=0&q=dune&facet.map=" + side},
	}
}

func histogram() (parameters string) {
	for month := time.Date(2019, 1, 1, 0, 0, 0, 0, time.UTC); month.Year() < 2022; month = month.AddDate(0, 1, 0) {
		parameters += month.Format("&facet.query=start-time:[2006-01 TO 2006-01]")
	}
	return parameters
}

// meteredStore counts compressed bytes, and the longest chain of fetches in which
// each waits for the last.
type meteredStore struct {
	index.Store
	lock          sync.Mutex
	bytes, rounds int
}

func (m *meteredStore) Fetch(ctx context.Context, paths []string) ([][]byte, error) {
	m.lock.Lock()
	round := m.rounds + 1
	m.lock.Unlock()
	files, err := m.Store.Fetch(ctx, paths)
	time.Sleep(50 * time.Millisecond) // as on a network, where fetches overlap
	m.lock.Lock()
	defer m.lock.Unlock()
	m.rounds = max(m.rounds, round)
	for _, file := range files {
		m.bytes += testenv.GzippedSize(file)
	}
	return files, err
}

type discard struct{ io.Writer }

func (discard) WriteHeader(int, []exchange.Header) {}

func (s *suite) coldQueries() {
	lean := int64(math.MaxInt64) // the smaller of the two modules
	for _, module := range must(filepath.Glob(s.path("site", "engine", "*.bin"))) {
		lean = min(lean, must(os.Stat(module)).Size())
	}
	s.report("engine, compressed", "%d bytes", lean)
	s.report("cold, the map's first view", "%6.1f kB in 1 round",
		float64(testenv.GzippedSize(must(os.ReadFile(s.path("site", "assets", "census.js")))))/1e3)
	folder := store.Folder(s.path("site"))
	for _, each := range coldRequests() {
		metered := &meteredStore{Store: folder}
		engine := must(search.Open(s.Context(), metered))
		metered.rounds = 0 // site.json loads with the engine; its bytes are counted
		must(0, engine.Answer(s.Context(), exchange.Request{URL: each[1]}, discard{io.Discard}))
		s.report("cold, "+each[0], "%6.1f kB in %d rounds", float64(metered.bytes)/1e3, metered.rounds)
	}
}
