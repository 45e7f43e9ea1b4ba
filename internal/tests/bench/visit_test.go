//go:build bench

package bench

import (
	"context"
	"encoding/json"
	"fmt"
	"mime"
	"net/http"
	"net/http/httptest"
	"os"
	"path"
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/testenv/browser"
)

const (
	linkLatency    = 150 * time.Millisecond
	bytesPerSecond = 200_000 // 1.6 Mbit/s
	readingTime    = 10 * time.Second
)

// slowLink serves a folder through one narrow link, and gzips text as most hosts do.
type slowLink struct {
	s    *suite
	lock sync.Mutex
	free time.Time
}

func (l *slowLink) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	time.Sleep(linkLatency)
	content, err := os.ReadFile(l.s.path(path.Clean(r.URL.Path)))
	if err != nil {
		http.NotFound(w, r)
		return
	}
	extension := path.Ext(r.URL.Path)
	if slices.Contains([]string{".html", ".css", ".js", ".json", ".svg"}, extension) {
		content = layout.Gzip(content)
		w.Header().Set("Content-Encoding", "gzip")
		w.Header().Set("Content-Type", mime.TypeByExtension(extension))
	}
	w.Header().Set("Cache-Control", "max-age=600")
	w.Header().Set("Content-Length", strconv.Itoa(len(content)))
	for chunk := range slices.Chunk(content, 8000) {
		l.wait(r.Context(), len(chunk))
		if _, err := w.Write(chunk); err != nil || http.NewResponseController(w).Flush() != nil {
			return
		}
	}
}

// wait takes a turn on the link.
func (l *slowLink) wait(ctx context.Context, bytes int) {
	l.lock.Lock()
	// A sleep that ended a little late must not slow the link.
	if earliest := time.Now().Add(-20 * time.Millisecond); l.free.Before(earliest) {
		l.free = earliest
	}
	l.free = l.free.Add(time.Duration(bytes) * time.Second / bytesPerSecond)
	turn := time.After(time.Until(l.free))
	l.lock.Unlock()
	select {
	case <-turn:
	case <-ctx.Done():
	}
}

const firstResult = `new Promise(done => {
	const look = () => document.querySelector("#results a") ? done(performance.now()) : setTimeout(look, 5);
	look();
})`

// firstVisits times a search from its page's request to its first results, as the middle of three visits.
func (s *suite) firstVisits(pagefindIndexes []string) {
	tab := browser.New(s)
	visit := func(measure, before, page, script string) {
		var times []float64
		for range 3 {
			host := httptest.NewServer(&slowLink{s: s}) // a new origin, of which no cache has anything
			if before != "" {
				tab.Go(host.URL + before)
				time.Sleep(readingTime)
			}
			tab.Go(host.URL + page)
			times = append(times, browser.Eval[float64](tab, script)/1000)
			tab.Go("about:blank")
			host.Close()
		}
		slices.Sort(times)
		s.report(measure, "%7.2f s", times[1])
	}
	const search = "/site/search/index.html?q=dune"
	visit("first visit on a slow link", "", search, firstResult)
	visit("  after reading the home page", "/site/index.html", search, firstResult)
	if pagefindIndexes == nil {
		return
	}
	writeFile(s.path("hugo", "public", "visit.html"), []byte("<!DOCTYPE html><title>Search</title>"))
	visit("  Pagefind, with a bare page and ten results", "", "/hugo/public/visit.html", fmt.Sprintf(`(async ([first, ...others]) => {
		const pagefind = await import("/hugo/public/" + first + "/pagefind.js");
		for (const other of others) await pagefind.mergeIndex("/hugo/public/" + other + "/");
		const found = await pagefind.search("dune");
		if (found.results.length === 0) throw new Error("Pagefind found nothing");
		await Promise.all(found.results.slice(0, 10).map(result => result.data()));
		return performance.now();
	})(%s)`, must(json.Marshal(pagefindIndexes))))
}
