package e2e

import (
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"github.com/pdssite/pdssite/internal/testenv/browser"
)

// falteringHost serves a site, but fails the paths that hold some text.
type falteringHost struct {
	root  string
	fault atomic.Pointer[hostFault]
}

type hostFault struct {
	text   string
	handle http.HandlerFunc
}

func hostFalteringly(t *testing.T, dir string) *falteringHost {
	sound, err := url.Parse(browser.StaticHost(t, dir, "Content-Security-Policy", browser.Policy, "Cache-Control", "no-store"))
	must(t, err)
	h, proxy := &falteringHost{}, httputil.NewSingleHostReverseProxy(sound)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if fault := h.fault.Load(); fault != nil && strings.Contains(r.URL.Path, fault.text) {
			fault.handle(w, r)
		} else {
			proxy.ServeHTTP(w, r)
		}
	}))
	t.Cleanup(server.Close)
	h.root = server.URL + "/"
	return h
}

func dropConnection(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }

// stallHalfway sends half of a file, and then nothing.
func stallHalfway(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Content-Length", "4000")
	_, _ = w.Write(make([]byte, 2000))
	_ = http.NewResponseController(w).Flush()
	<-r.Context().Done()
}

// faultyPage has no check of the console, where failed loads are errors.
func faultyPage(t *testing.T) (*searchPage, *falteringHost) {
	dir := exampleSite(t)
	host := hostFalteringly(t, dir)
	return &searchPage{Tab: browser.New(t), t: t, dir: dir, root: host.root}, host
}

// hasten makes the page's clock jump, so that no test waits for its patience to end.
func (p *searchPage) hasten(seconds int) {
	browser.Eval[bool](p.Tab,
		`(now => performance.now = () => now() + `+strconv.Itoa(seconds*1000)+`)(performance.now.bind(performance)), true`)
}

func TestAStalledHostIsReportedAndCanBeTriedAgain(t *testing.T) {
	t.Parallel()
	p, host := faultyPage(t)
	host.fault.Store(&hostFault{"/engine/", stallHalfway})
	p.Go(p.root + "search/index.html?q=jezero")
	p.WaitFor(`document.querySelector("#status progress")?.value === 0.5`)
	p.WaitFor(`performance.getEntriesByName("` + p.root + `site.json").length > 0`)
	p.hasten(16)
	p.WaitFor(settled)
	p.expect("#answer .error", "has sent nothing for 15 seconds")

	host.fault.Store(&hostFault{"/index/", func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() }})
	p.Requests()
	p.drag("#answer button", 0.5, 0.5, 0.5, 0.5)
	for !browser.Eval[bool](p.Tab, `new Promise(go => setTimeout(() => go(Boolean(`+settled+`)), 600))`) {
		if strings.Contains(strings.Join(p.Requests(), " "), "/index/") {
			p.hasten(16)
		}
	}
	p.expect("#answer .error", "has sent nothing for 15 seconds, so index/")

	host.fault.Store(nil)
	p.click("#answer button")
	p.expectResults("q=jezero")
}

func TestAScriptThatFailsToLoadIsNoDeadEnd(t *testing.T) {
	t.Parallel()
	p, host := faultyPage(t)
	for page, ready := range map[string]string{
		"search/index.html?q=jezero": "#results a", "pdap/index.html?RESOURCE_CLASS=PRODUCT": "#answer td",
		"resolve/index.html?id=urn:nasa:pds:kestrel::7.0": "#versions a",
	} {
		host.fault.Store(&hostFault{".js", dropConnection})
		p.Go(p.root + page)
		const shown = `document.querySelector("#unloaded").checkVisibility({visibilityProperty: true})`
		if browser.Eval[bool](p.Tab, `document.getAnimations().forEach(each => each.currentTime = 0), `+shown) ||
			!browser.Eval[bool](p.Tab, `document.getAnimations().forEach(each => each.currentTime = 20000), `+shown) {
			t.Errorf("%s does not wait and then say that its scripts are missing", page)
		}
		host.fault.Store(&hostFault{"pdssite.js", dropConnection})
		p.drag("#unloaded a", 0.5, 0.5, 0.5, 0.5)
		p.WaitThroughLoads(`document.querySelector(".setback")`)
		p.expect(".setback", "pdssite.js could not be loaded")
		host.fault.Store(nil)
		p.drag(".setback button", 0.5, 0.5, 0.5, 0.5)
		p.WaitFor(`document.querySelector("` + ready + `") && !document.querySelector(".setback")`)
	}
}

func TestAPanelThatCannotLoadSaysSoItself(t *testing.T) {
	t.Parallel()
	p, host := faultyPage(t)
	p.Go(p.root + "search/index.html?show=none")
	p.WaitFor(settled)
	host.fault.Store(&hostFault{"/", dropConnection})
	p.click("#tools [value=map]")
	p.expect("#map .error", "could not be loaded")
	p.expectResults("")
	host.fault.Store(nil)
	p.click("#map .error button")
	p.expect("#map:not(:has(.error)) figcaption", "No result that is shown has an outline")
	p.expect("#map:not(:has(.error)) figcaption", "Shading counts")
}

func TestADamagedFileSpoilsNoZIP(t *testing.T) {
	t.Parallel()
	p, host := faultyPage(t)
	labels, _ := filepath.Glob(filepath.Join(p.dir, "archive/*/data_radiometer/*/scan_0000001.tab"))
	content, err := os.ReadFile(labels[0])
	must(t, err)
	content[0]++
	host.fault.Store(&hostFault{"scan_0000001.tab", func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(content) }})
	p.Go(p.root + "search/index.html?show=download&lid=" + oddLID)
	p.WaitFor(settled)
	p.click("#formats [value=zip]")
	p.WaitFor(`/saved/i.test(document.querySelector("#download-status").textContent)`)
	p.expect("#download-status", "Nothing was saved")
	p.expect("#download-status", "scan_0000001.tab differs from its MD5 in the archive")
}

func TestTheSearchPageHasAWayOutOfEachMistake(t *testing.T) {
	t.Parallel()
	dir := exampleSite(t)
	p := openSearch(t, dir, hostStrictly(t, dir), "q=jezero&utm_source=news&fbclid=1")
	p.expectResults("q=jezero")
	for _, check := range []func(*searchPage){
		checkMistypedDate, checkPastedTitle, checkSimilarValues, checkHalfTyped, checkCompletionCounts, checkColumns, checkBack,
	} {
		check(p)
	}
}

func checkMistypedDate(p *searchPage) {
	p.visit("q=image&target=Mars&show=time,map,attributes,download")
	p.click("#time-from")
	p.press("2020-13" + kb.Enter)
	p.WaitFor(settled + ` && document.querySelector("#answer .error")`)
	if !browser.Eval[bool](p.Tab,
		`(box => box.top >= 0 && box.bottom < innerHeight)(document.querySelector("#answer .error").getBoundingClientRect())`) {
		p.t.Error("the error is out of sight")
	}
	p.click("#answer input")
	p.press(kb.End + kb.Backspace + kb.Backspace + "0/" + kb.Enter)
	p.reach("q=image&target=Mars&show=time,map,attributes,download&time=2020-10/")
	p.expectResults("q=image&target=Mars&time=2020-10/")
}

func checkPastedTitle(p *searchPage) {
	for _, title := range []string{"KRAD Thermal Product:scan_0000001", "Radiometer:Jezero (thermal) I/F"} {
		p.visit("q=" + url.QueryEscape(title))
		p.expect("#advice", "is not a field")
		p.expectResults("q=" + strings.NewReplacer(":", " ", "(", " ", ")", " ", "/", " ").Replace(title))
	}
	p.visit("q=targt:mars")
	p.expect("#answer", "did you mean target")
}

func checkSimilarValues(p *searchPage) {
	for query, want := range map[string]string{
		"q=target:phobs": "target=Phobos", "q=instrument:camera": "instrument=Kestrel Camera", "target=phobs": "target=Phobos",
		"q=instrument:camera&prefix=true": "instrument=Kestrel Camera",
	} {
		p.visit(query)
		p.expect("#advice", "Did you mean")
		p.click("#advice a")
		p.expectResults(want)
	}
}

func checkHalfTyped(p *searchPage) {
	p.visit("q=image&target=Phobos")
	p.visit("q=image+AND+(&prefix=true&target=Phobos")
	p.expectResults("q=image&target=Phobos")
	p.click("#chips .chip")
	p.expect("#advice", "the last query that could be read")
	p.expectResults("q=image")
}

func checkCompletionCounts(p *searchPage) {
	p.visit("instrument=Kestrel+Camera")
	p.click("#search input")
	p.press("jeze")
	p.WaitFor(`/^jezero \d/.test(document.querySelector("#completions li")?.textContent)`)
	promised := p.texts("#completions small")[0]
	p.press(kb.ArrowDown + kb.Enter)
	p.reach("instrument=Kestrel Camera&q=jezero")
	if got := p.texts("#status")[0]; got != promised+" results" {
		p.t.Errorf("a completion promised %s and found %s", promised, got)
	}
}

func checkColumns(p *searchPage) {
	p.visit("view=table&show=none&fl=vid,target")
	for _, want := range []string{"Title|Target||LIDVID", "Title|LIDVID"} {
		p.click("th .remove")
		p.expect("th button", want)
	}
}

func checkBack(p *searchPage) {
	p.visit("q=image")
	p.click("#results li:nth-child(20) input")
	place := browser.Eval[int](p.Tab, `Math.round(scrollY)`)
	browser.Eval[bool](p.Tab, `document.querySelector("#results li:nth-child(20) a").click(), true`)
	p.WaitThroughLoads(`location.pathname.includes("/products/") && document.readyState === "complete"`)
	browser.Eval[bool](p.Tab, `history.back(), true`)
	p.WaitThroughLoads(settled)
	// The browser may have kept the whole page, which it does not always.
	browser.Eval[bool](p.Tab, `window.kept = true, location.reload(), true`)
	p.WaitThroughLoads(`!window.kept && ` + settled)
	p.expect("#selected", "1 selected")
	now := browser.Eval[int](p.Tab, `Math.round(scrollY)`)
	if now != place || place == 0 || len(p.texts("#results li:nth-child(20) :checked")) != 1 {
		p.t.Errorf("Back comes to %d, not %d, or without the tick", now, place)
	}
}

func TestTheHomePageWarmsTheEngineUnlessDataIsDear(t *testing.T) {
	t.Parallel()
	tab, root := browser.New(t), hostStrictly(t, exampleSite(t))
	const warmed = `performance.getEntriesByType("resource").some(each => each.name.includes("/engine/"))`
	tab.Go(root + "index.html")
	tab.WaitFor(warmed)
	// The page decides when it has loaded, so a second load event asks it again.
	for connection, want := range map[string]bool{`{saveData: true}`: false, `{type: "cellular"}`: false, `{type: "wifi"}`: true} {
		opened := browser.Eval[bool](tab, `(() => {
			let opened = false;
			Object.defineProperty(navigator, "connection", {value: `+connection+`, configurable: true});
			pdssite.open = async () => { opened = true };
			dispatchEvent(new Event("load"));
			return opened;
		})()`)
		if opened != want {
			t.Errorf("with %s, the engine is loaded: %v", connection, opened)
		}
	}
	tab.CheckClean(root)
}

func TestARealTitleWithAColonFindsItsProduct(t *testing.T) {
	t.Parallel()
	const title = "InSight HP3 Radiometer Experiment Calibrated Product:hp3_rad_cal_00014_20181211_073042"
	dir := buildReal(t, "insight_rad")
	p := openSearch(t, dir, browser.FileURL(dir), "q="+url.QueryEscape(title))
	p.expect("#results li:first-child a", title)
}
