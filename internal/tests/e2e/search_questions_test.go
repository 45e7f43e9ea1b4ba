package e2e

import (
	"fmt"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"github.com/pdssite/pdssite/generator"
	"github.com/pdssite/pdssite/internal/testenv"
	"github.com/pdssite/pdssite/internal/testenv/browser"
)

func (p *searchPage) value(selector string) string {
	return browser.Eval[string](p.Tab, `document.querySelector(`+literal(selector)+`).value`)
}

func TestTheSearchPageUnderstandsQuestionsAndLosesNothing(t *testing.T) {
	t.Parallel()
	dir := exampleSite(t)
	p := openSearch(t, dir, hostStrictly(t, dir), "")
	for _, check := range []func(*searchPage){
		checkPasting, checkQuantities, checkAttributeOffers, checkFieldLinks, checkWholeMap, checkScriptAddress, checkSkipAndBack,
	} {
		check(p)
	}
}

func checkPasting(p *searchPage) {
	for name, want := range map[string]string{
		"KCAM image of Olympus Mons, orbit 10950": ":image_0000192::", "image_0000205.xml": ":image_0000205::",
	} {
		browser.Eval[bool](p.Tab, `(box => (box.value = `+literal(name)+`,
			box.dispatchEvent(new InputEvent("input", {inputType: "insertFromPaste"}))))(document.querySelector("#search input"))`)
		p.reach("q=" + name)
		p.expect("#results li:first-child code", want)
	}
	p.visit("q=KCAM+Olympus+10950")
	p.expect("#results li:first-child code", ":image_0000192::")
}

func checkQuantities(p *searchPage) {
	const exposure = "img:Exposure.img:exposure_duration"
	for typed, want := range map[string][3]string{
		"incidence angle < 40":           {incidence + "=[* TO 40}", "Incidence angle below 40 deg", "q=" + incidence + ":<40"},
		"phobos exposure < 10 ms":        {"q=phobos&" + exposure + "=[* TO 0.01}", "below 0.01 s", "q=phobos&fq=" + exposure + ":<0.01"},
		"30 < solar incidence <= 40 deg": {incidence + "={30 TO 40]", "above 30, up to 40 deg", "q=" + incidence + ":{30 TO 40]"},
	} {
		p.visit("q=" + url.QueryEscape(typed))
		p.reach(want[0])
		p.expect("#chips .chip", want[1])
		p.expectResults(want[2])
	}
	p.visit("q=angle+>+60")
	p.expect("#advice", "The comparison is not applied")
	p.expect("#offers a", "Incidence angle above 60 deg")
	p.CheckAccessible("a choice of attributes")
	p.CheckNarrow("a choice of attributes")
	p.click(`#offers a[href*=phase_angle]`)
	p.expectResults("q=Illumination_Specific.phase_angle:>60")
	p.visit("q=sweetness+<+4")
	p.expect("#advice", "No attribute fits")
}

func checkAttributeOffers(p *searchPage) {
	p.visit("q=incidence+angles")
	p.expect("#offers li", "15.03 to 79.00 deg")
	p.click("#offers a")
	p.click("#attribute-editor input")
	p.press("20" + kb.Enter)
	p.reach("show=attributes&attribute=" + incidence + "&" + incidence + "=[20 TO *]")
	p.click("#chips .chip")
	if left := p.value("#attribute-editor input"); left != "" {
		p.t.Errorf("a removed chip leaves %s in its form", left)
	}
	p.click("#attribute-name")
	p.press("solar incidences")
	p.WaitFor(`document.querySelector("#attribute-list input")?.value === "` + incidence + `"`)
}

func checkFieldLinks(p *searchPage) {
	for query, want := range map[string]string{
		"q=incidence_angle:<40":  "q=" + incidence + ":<40",
		"q=taget:mars+AND+image": "q=target:mars AND image", "taget=mars": "target=mars",
	} {
		p.visit(query)
		browser.Eval[bool](p.Tab, `document.querySelector("#answer p a").click(), true`)
		p.reach(want)
		p.expectResults(want)
	}
}

func checkWholeMap(p *searchPage) {
	p.visit("show=map")
	if outlines := len(p.texts(`#map .outlines a[href^="` + p.root + `products/"]`)); outlines != 24 {
		p.t.Errorf("the unfiltered map has %d outlines", outlines)
	}
	p.visit("show=map&longitude=180/-180")
	p.expectResults("q=footprint_west:*&sort=lidvid")
}

func checkScriptAddress(p *searchPage) {
	script := p.answer("search?return-type=sh&lid=" + oddLID)
	p.t.Run("a script takes another folder", func(t *testing.T) {
		testenv.Program(t, "curl")
		disc := filepath.Join(t.TempDir(), "my disc #2")
		must(t, os.Symlink(p.dir, disc))
		command := exec.CommandContext(t.Context(), testenv.Program(t, "sh"), "-s", disc)
		command.Dir, command.Stdin = t.TempDir(), strings.NewReader(strings.ReplaceAll(script, p.root, "file:///gone/"))
		if output, err := command.CombinedOutput(); err != nil || len(filesIn(t, os.DirFS(command.Dir))) != 2 {
			t.Errorf("%v: %s", err, output)
		}
	})
}

func checkSkipAndBack(p *searchPage) {
	p.visit("q=image&show=none")
	p.click("#results li:nth-child(2) input")
	browser.Eval[bool](p.Tab, `document.querySelector("#finder .skip").focus(), true`)
	p.press(kb.Enter)
	p.WaitFor(`location.hash === "#status" && history.state?.ticked && ` + settled)
	const third = "#results li:nth-child(3) a"
	browser.Eval[bool](p.Tab, `document.querySelector("`+third+`").focus(), true`)
	p.press(kb.Enter)
	p.WaitThroughLoads(`location.pathname.includes("/products/") && document.readyState === "complete"`)
	browser.Eval[bool](p.Tab, `history.back(), true`)
	p.WaitThroughLoads(settled)
	// The browser may have kept the whole page, which it does not always.
	browser.Eval[bool](p.Tab, `window.kept = true, location.reload(), true`)
	p.WaitThroughLoads(`!window.kept && ` + settled)
	p.expect("#selected", "1 selected")
	if !p.focused(third) {
		p.t.Error("Back does not return the focus to the result that was opened")
	}
}

func TestRealBundlesAnswerRealQuestions(t *testing.T) {
	t.Parallel()
	dir := realSite(t)
	p := openSearch(t, dir, browser.FileURL(dir), "q=investigation:m2020+OR+investigation:mars2020&product-class=Product_SPICE_Kernel")
	p.click("#time-from")
	p.press("2021-06-15" + kb.Tab + "2021-06-15" + kb.Enter)
	p.WaitFor(settled + ` && location.search.includes("&time=")`)
	p.expect("#status", "7 results")
	p.choose("#time-test", "start-time")
	p.expect("#message", "No product matches")

	p.visit("q=instrument:radiometer")
	if names := strings.Join(p.texts("#facets label:has([name=instrument]) span"), "|"); strings.Contains(names+"|", "RAD|") {
		t.Errorf("the facet has %s", names)
	}
	p.visit("q=instrument:seis")
	p.expectResults("instrument=Seismic Experiment for Interior Structure")
	p.visit("q=radiometr")
	p.expect("#advice a", "radiometer")
	p.visit("q=release_notes.txt")
	p.expect("#results li:first-child code", ":release_notes")
	p.visit("q=publication+years")
	p.expect("#offers .definition", "provides the year in which")
	p.click("#offers a")
	p.expect("#attribute-editor .definition", "provides the year in which")
}

// heldUntil answers no request until a channel is closed, and then with a file of the site.
func heldUntil(released chan struct{}, dir string) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		select {
		case <-released:
			http.ServeFile(w, r, filepath.Join(dir, r.URL.Path))
		case <-r.Context().Done():
		}
	}
}

func TestASlowOrCaptiveNetworkLosesNothing(t *testing.T) {
	t.Parallel()
	p, host := faultyPage(t)
	released := make(chan struct{})
	host.fault.Store(&hostFault{"/index/", heldUntil(released, p.dir)})
	p.Go(p.root + "search/index.html?show=time")
	p.WaitFor(`document.querySelector("#time.open")`)
	p.drag("#time-from", 0.5, 0.5, 0.5, 0.5)
	p.press("2020-02")
	close(released)
	p.WaitFor(settled + ` && document.querySelector("#time svg")`)
	p.press(kb.Tab + "2020-03" + kb.Enter)
	p.reach("show=time&time=2020-02/2020-03")

	released = make(chan struct{})
	host.fault.Store(&hostFault{"/archive/", heldUntil(released, p.dir)})
	p.visit("show=download&lid=" + oddLID)
	browser.Eval[bool](p.Tab, `HTMLAnchorElement.prototype.click = () => {}, true`)
	p.click("#formats [value=zip]")
	p.click("#formats [value=sh]")
	p.WaitFor(`document.querySelector("#download-status").textContent.includes("Saved download.sh")`)
	close(released)
	p.WaitFor(`document.querySelector("#download-status").textContent.includes("Saved products.zip")`)

	host.fault.Store(&hostFault{"/index/", func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Cache-Control", "max-age=3600")
		fmt.Fprint(w, "\n<!doctype html><title>Welcome</title>")
	}})
	p.Go(p.root + "search/index.html?q=jezero")
	p.WaitFor(settled)
	p.expect("#answer .error", "wants you to log in")
	host.fault.Store(nil)
	p.click("#answer button")
	p.expectResults("q=jezero")
}

func TestThePDAPPageShowsEveryRowAndMendsLikelySlips(t *testing.T) {
	t.Parallel()
	labels := make([][3]string, 520)
	for i := range labels {
		labels[i] = [3]string{"Observational", fmt.Sprint("p", i), "|<Observation_Area><Time_Coordinates><start_date_time>1971-07-31T12:00:00Z" +
			"</start_date_time><stop_date_time>1977-09-30T12:00:00Z</stop_date_time></Time_Coordinates></Observation_Area>"}
	}
	dir := buildLabels(t, generator.BuildOptions{}, labels...)
	p := &searchPage{Tab: browser.New(t), t: t, dir: dir, root: hostStrictly(t, dir)}
	follow := func(selector, then string) {
		t.Helper()
		p.WaitThroughLoads("document.querySelector(" + literal(selector) + ")") // the page may be drawing its answer again
		p.drag(selector, 0.5, 0.5, 0.5, 0.5)
		p.WaitThroughLoads(then)
	}
	says := func(text string) string {
		return `document.querySelector("#status")?.textContent.includes("` + text + `")`
	}
	p.Go(p.root + "pdap/index.html?PAGE_SIZE=1000&START_TIME=1973-01-01&STOP_TIME=1973-12-31")
	p.WaitFor(`document.querySelector(".advice")`)
	follow(".advice a", says("0 of 0"))
	p.expect(".advice a", "Find what overlaps this period")
	follow("#parameters button", says("1–500 of 520"))
	follow("#more", says("1–520 of 520"))
	if rows := len(p.texts("#answer tbody tr")); rows != 520 {
		t.Errorf("the page has %d rows", rows)
	}

	p.Go(p.root + "pdap/index.html?RESOURCE_CLASS=PRODUCT&TIM=1973")
	p.WaitFor(`document.querySelector(".advice")`)
	follow(".advice a", says("1–50 of 520"))
	copied := buildLabels(t, generator.BuildOptions{}, labels[:60]...)
	must(t, os.RemoveAll(dir))
	must(t, os.CopyFS(dir, os.DirFS(copied)))
	browser.Eval[bool](p.Tab, `HTMLAnchorElement.prototype.click = () => {}, true`)
	follow("#save-all", `/with all 60 records/.test(document.querySelector("#answer").textContent)`)
}
