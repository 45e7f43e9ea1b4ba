package e2e

import (
	"encoding/json"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/internal/search/shard"
	"github.com/pdssite/pdssite/internal/testenv/browser"
)

// outcome runs the body of an async function, and returns its result or its error's message.
func outcome(tab *browser.Tab, body string) string {
	return browser.Eval[string](tab, `(async () => {`+body+`})().then(String, error => error.name + ": " + error.message)`)
}

func checkOutcome(t *testing.T, tab *browser.Tab, body, want string) {
	t.Helper()
	if got := outcome(tab, body); !strings.Contains(got, want) {
		t.Errorf("%s\n got %.300s\nwant %s", body, got, want)
	}
}

const openSite = `const site = await pdssite.open("index.html?x#y");`

func copyOfExampleSite(t *testing.T) string {
	dir := filepath.Join(t.TempDir(), "moved é #1")
	if err := os.CopyFS(dir, os.DirFS(exampleSite(t))); err != nil {
		t.Fatal(err)
	}
	return dir
}

func TestTheModuleBehavesAsFetchDoes(t *testing.T) {
	t.Parallel()
	const strictPolicy = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; worker-src blob:"
	base := browser.StaticHost(t, exampleSite(t), "Content-Security-Policy", strictPolicy)
	tab := browser.New(t)
	loadModule(tab, base)
	if requests := strings.Join(tab.Requests(), " "); strings.Contains(requests, "engine/") {
		t.Errorf("the engine loaded before it was wanted: %s", requests)
	}
	for body, want := range map[string]string{
		`const r = await site.fetch("search", {method: "post", body: new URLSearchParams({q: "mars", rows: 1, "return-type": "json"})});
		 return r.headers.get("content-type") + (await r.json()).response.docs.length`: "application/json1",
		`const r = await site.fetch("/api/search/1/bundles", {method: "POST", body: JSON.stringify({limit: 0})});
		 return (await r.json()).summary.limit`: "0",
		`const r = await site.fetch("pdap", {method: "HEAD"}); return r.status + " " + r.body`: "200 null",
		`await site.fetch("pdap", {signal: AbortSignal.abort()})`:                              "AbortError",
		`const stop = new AbortController(), r = await site.fetch("search?package=zip", {signal: stop.signal});
		 stop.abort(); for await (const chunk of r.body);`: "AbortError",
		`await (await site.fetch("search?package=zip")).body.cancel(); return (await site.fetch("pdap")).status`:              "200",
		`return (await (await site.fetch("search?package=zip&target=mars")).text()).slice(-200)`:                              "checksums.md5",
		`return (await site.fetch("api/search/1/bundles", {headers: {accept: "application/vnd.nasa.pds.pds4+json"}})).text()`: `"pds4":{"Product_Bundle"`,
		`const all = await Promise.all([1, 2, 3].map(n => site.fetch("search?return-type=json&rows=" + n).then(r => r.json())));
		 return all.map(each => each.response.docs.length)`: "1,2,3",
	} {
		checkOutcome(t, tab, openSite+body, want)
	}
	tab.CheckClean(base)
	checkOutcome(t, tab, `await pdssite.open("nowhere")`, "site.json is missing")
}

func TestTheWholeEngineLoadsOnceAndOnlyForArchivedFiles(t *testing.T) {
	t.Parallel()
	dir, tab := exampleSite(t), browser.New(t)
	for _, base := range []string{browser.StaticHost(t, dir), browser.FileURL(dir)} {
		loadModule(tab, base)
		for _, step := range []struct {
			request string
			modules int
		}{
			{"search?q=mars", 1}, {"pdap", 0}, {"api/search/1/bundles", 0}, {"search?package=zip&q=nonesuch", 1},
			{"search?transform=csv&q=nonesuch", 0},
		} {
			checkOutcome(t, tab, openSite+`return (await site.fetch("`+step.request+`")).status`, "200")
			if loaded := strings.Count(strings.Join(tab.Requests(), " "), "/engine/"); loaded != step.modules {
				t.Errorf("%s%s loaded %d modules", base, step.request, loaded)
			}
		}
		tab.CheckClean(base)
	}
}

func TestAQueryLoadsFewShardsAndNoneTwice(t *testing.T) {
	t.Parallel()
	dir := exampleSite(t)
	tab := browser.New(t)
	loadModule(tab, browser.StaticHost(t, dir))
	outcome(tab, openSite)
	tab.Requests()
	const request = openSite + `return (await site.fetch("pdap?RESOURCE_CLASS=PRODUCT&TARGET_NAME=mars&PAGE_SIZE=3")).status`
	checkOutcome(t, tab, request, "200")
	shards, _ := filepath.Glob(filepath.Join(dir, "index", "*", "*.json"))
	if loaded := len(tab.Requests()); loaded == 0 || loaded > len(shards)/4 {
		t.Errorf("loaded %d of %d shards", loaded, len(shards))
	}
	checkOutcome(t, tab, request, "200")
	if again := tab.Requests(); len(again) > 0 {
		t.Errorf("loaded again: %s", again)
	}
}

func TestTheFirstShardsLoadOnceWhileTheEngineIsOnItsWay(t *testing.T) {
	t.Parallel()
	dir, tab := exampleSite(t), browser.New(t)
	text, err := os.ReadFile(filepath.Join(dir, shard.SitePath))
	must(t, err)
	var site struct{ First []string }
	must(t, json.Unmarshal(text, &site))
	if len(site.First) == 0 {
		t.Fatal("the example's index has no branches")
	}
	host, first := hostFalteringly(t, dir), shard.Path(site.First[0])
	release := make(chan struct{})
	host.fault.Store(&hostFault{"/engine/", func(w http.ResponseWriter, r *http.Request) {
		select {
		case <-release:
			http.FileServer(http.Dir(dir)).ServeHTTP(w, r)
		case <-r.Context().Done():
		}
	}})
	tab.Go(host.root + "search/index.html?q=mars")
	tab.WaitFor(`performance.getEntriesByName("` + host.root + first + `").length > 0`)
	close(release)
	tab.WaitFor(`document.querySelector("#results a")`)
	if count := strings.Count(strings.Join(tab.Requests(), " "), first); count != 1 {
		t.Errorf("%s loaded %d times", first, count)
	}
}

func TestABlockedEngineSaysWhatThePolicyNeeds(t *testing.T) {
	t.Parallel()
	tab := browser.New(t)
	for _, policy := range []string{"script-src 'self'; worker-src blob:", "script-src 'self' 'wasm-unsafe-eval'"} {
		loadModule(tab, browser.StaticHost(t, exampleSite(t), "Content-Security-Policy", policy))
		checkOutcome(t, tab, openSite, "must allow script-src 'wasm-unsafe-eval' and worker-src blob:")
	}
}

func TestFromDiskTheModuleSaysWhatCannotWork(t *testing.T) {
	t.Parallel()
	dir := copyOfExampleSite(t)
	tab := browser.New(t)
	loadModule(tab, browser.FileURL(dir))
	const answer = openSite + `const r = await site.fetch(%); return r.status + " " + await r.text()`
	checkOutcome(t, tab, strings.Replace(answer, "%", `"search?package=zip"`, 1), "403 browsers forbid")
	tab.CheckClean(browser.FileURL(dir))

	twins, _ := filepath.Glob(filepath.Join(dir, "index", "*", "*.js"))
	for _, twin := range twins {
		if err := os.WriteFile(twin, []byte(`document.currentScript.pdssite="H4sIAAAA";`), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	checkOutcome(t, tab, strings.Replace(answer, "%", `"search?q=mars&return-type=csv"`, 1), ".js is damaged")

	if err := os.Remove(filepath.Join(dir, "site.js")); err != nil {
		t.Fatal(err)
	}
	loadModule(tab, browser.FileURL(dir))
	checkOutcome(t, tab, openSite, "--no-offline")
}
