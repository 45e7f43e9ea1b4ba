//go:build bench

package bench

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path"
	"strings"
	"sync/atomic"

	"github.com/pdssite/pdssite/internal/testenv/browser"
)

// median runs a query 200 times, or for 30 seconds, and gives the middle time of the
// later half in milliseconds. By then Chromium has optimised either engine's code.
const median = `(async ask => {
	const times = [];
	for (const end = performance.now() + 30000; times.length < 200 && performance.now() < end;) {
		const start = performance.now();
		await ask();
		times.push(performance.now() - start);
	}
	return times.slice(times.length >> 1).sort((a, b) => a - b)[times.length >> 2];
})`

func (s *suite) inBrowser(pagefindIndexes []string) {
	s.firstVisits(pagefindIndexes)
	var pagefindBytes atomic.Int64
	files := http.FileServer(http.Dir(s.dir))
	host := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		// Only an isolated page may measure its memory, or time finely.
		w.Header().Set("Cross-Origin-Opener-Policy", "same-origin")
		w.Header().Set("Cross-Origin-Embedder-Policy", "require-corp")
		w.Header().Set("Cache-Control", "no-store")
		// Pagefind compresses its own files. Its script and module are not counted, as ours are not.
		if info, err := os.Stat(s.path(r.URL.Path)); err == nil && strings.HasPrefix(path.Ext(r.URL.Path), ".pf_") {
			pagefindBytes.Add(info.Size())
		}
		files.ServeHTTP(w, r)
	}))
	defer host.Close()
	tab := browser.New(s)
	tab.Go(host.URL + "/site/resolve/")
	ours := func(request string) string {
		return fmt.Sprintf(`async () => { const r = await (await pdssite.open("..")).fetch(%q); if (!r.ok) throw new Error(await `+
			`r.text()); await r.text() }`, request)
	}
	for _, each := range queries {
		s.report("warm in Chromium, "+each.name, "%7.1f ms", browser.Eval[float64](tab, median+"("+ours(each.request)+")"))
	}
	for _, each := range coldRequests() {
		browser.Eval[bool](tab, "("+ours(each[1])+")().then(() => true)")
	}
	s.report("memory in Chromium, after all of these", "%7.1f MB",
		browser.Eval[float64](tab, `performance.measureUserAgentSpecificMemory().then(m => m.bytes / 1e6)`))
	if pagefindIndexes == nil {
		return
	}
	for _, each := range queries {
		tab.Go(host.URL + "/hugo/public/")
		pagefindBytes.Store(0)
		browser.Eval[bool](tab, fmt.Sprintf(`(async ([first, ...others]) => {
			globalThis.pagefind = await import("/hugo/public/" + first + "/pagefind.js");
			for (const other of others) await pagefind.mergeIndex("/hugo/public/" + other + "/");
			return true;
		})(%s)`, must(json.Marshal(pagefindIndexes))))
		took := browser.Eval[float64](tab, median+fmt.Sprintf(`(async () => {
			const found = await pagefind.search(%q || null, %q ? {filters: {target: %[2]q}} : {});
			if (found.results.length === 0) throw new Error("Pagefind found nothing");
			await Promise.all(found.results.slice(0, 10).map(result => result.data()));
		})`, each.word, each.target))
		s.report("Pagefind in Chromium, "+each.name, "%7.1f ms warm; %.1f kB cold", took, float64(pagefindBytes.Load())/1e3)
	}
}
