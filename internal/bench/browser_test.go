//go:build bench

package bench

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path"
	"strings"
	"sync/atomic"

	"github.com/pdssite/pdssite/internal/testenv/browser"
)

// median runs a query 21 times after a first, and gives the middle time in milliseconds.
const median = `(async ask => {
	await ask();
	const times = [];
	for (let i = 0; i < 21; i++) {
		const start = performance.now();
		await ask();
		times.push(performance.now() - start);
	}
	return times.sort((a, b) => a - b)[10];
})`

func (s *suite) inBrowser(withPagefind bool) {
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
		return fmt.Sprintf(`async () => { const r = await (await pdssite.open("..")).fetch(%q); if (!r.ok) throw new Error(await r.text()); await r.text() }`, request)
	}
	for _, each := range queries {
		s.report("warm in Chromium, "+each.name, "%7.1f ms", browser.Eval[float64](tab, median+"("+ours(each.request)+")"))
	}
	for _, each := range coldRequests {
		browser.Eval[bool](tab, "("+ours(each[1])+")().then(() => true)")
	}
	s.report("memory in Chromium, after all of these", "%7.1f MB", browser.Eval[float64](tab, `performance.measureUserAgentSpecificMemory().then(m => m.bytes / 1e6)`))
	if !withPagefind {
		return
	}
	for _, each := range queries {
		tab.Go(host.URL + "/hugo/public/")
		pagefindBytes.Store(0)
		took := browser.Eval[float64](tab, median+fmt.Sprintf(`(async () => {
			const pagefind = await import("/hugo/public/pagefind/pagefind.js");
			const found = await pagefind.search(%q || null, %q ? {filters: {target: %[2]q}} : {});
			if (found.results.length === 0) throw new Error("Pagefind found nothing");
			await Promise.all(found.results.slice(0, 10).map(result => result.data()));
		})`, each.word, each.target))
		s.report("Pagefind in Chromium, "+each.name, "%7.1f ms warm; %.1f kB cold", took, float64(pagefindBytes.Load())/1e3)
	}
}
