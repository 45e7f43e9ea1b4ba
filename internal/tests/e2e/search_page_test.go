package e2e

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"github.com/pdssite/pdssite/internal/testenv/browser"
)

const incidence = "geom:Illumination_Specific.geom:incidence_angle"

func TestTheSearchPageWorksByKeyboardFromDisk(t *testing.T) {
	t.Parallel()
	dir := exampleSite(t)
	p := openSearch(t, dir, browser.FileURL(dir), "")
	p.expectResults("")

	p.tabTo("#search input", "jeze")
	p.reach("q=jeze&prefix=true")
	p.expectResults("q=jeze*")
	p.expect("#results mark", "Jezero")
	p.WaitFor(`document.querySelector("#completions li")?.textContent.startsWith("jezero")`)
	p.press(kb.ArrowDown + kb.Enter)
	p.reach("q=jezero")

	browser.Eval[bool](p.Tab, `document.execCommand("insertText", false, " AND (instrument-ho")`)
	p.reach("q=jezero AND (instrument-ho&prefix=true")
	p.expect("#advice", "the last query that could be read")
	p.expectResults("q=jezero")
	for _, option := range []string{"instrument-host field", "Kestrel Orbiter"} {
		p.WaitFor(`document.querySelector("#completions li")?.textContent.startsWith("` + option + `")`)
		p.press(kb.ArrowDown + kb.Enter)
	}
	p.reach(`q=jezero AND (instrument-host:"Kestrel Orbiter"`)
	p.expect("#answer", "is never closed")
	p.expect("#answer mark", "(")

	// Each spell of typing was one step.
	for _, query := range []string{"q=jezero", ""} {
		browser.Eval[bool](p.Tab, `history.back(), true`)
		p.reach(query)
		p.expectResults(query)
		if typed := browser.Eval[string](p.Tab, `document.querySelector("#search input").value`); typed != strings.TrimPrefix(query, "q=") {
			t.Errorf("after Back to %q, the box has %q", query, typed)
		}
	}

	p.tabTo("#tools [value=map]", kb.Enter)
	p.tabTo("#tools [value=attributes]", " ")
	p.tabTo("#time-from", "2019-06"+kb.Tab+"2021"+kb.Enter)
	p.tabTo("#map-west", "300"+kb.Tab+"100"+kb.Enter)
	p.tabTo("#attribute-name", "incidence"+kb.Tab+" ")
	p.expect("#attribute-list", "Illumination_Specific.incidence_angle real · 15.03 to 79.00 deg")
	p.tabTo("#attribute-editor input", "20"+kb.Enter)
	p.tabTo("#facets [value=Phobos]", " ")
	if !p.focused("#facets [value=Phobos]:checked") {
		t.Error("a ticked value lost the focus when its facet was counted again")
	}
	const others = "&longitude=300/100&target=Mars&target=Phobos&" + incidence + "=[20+TO+*]"
	p.expectResults("time=2019-06/2021" + others)
	p.expect("#chips .chip", "Time 2019-06 to 2021|Remove Longitude 300 to 100°E|Remove Incidence angle from 20 deg|Remove Target Mars")
	p.tabTo("#chips .chip", kb.Enter)
	p.expectResults(others)

	p.tabTo("#views [value=table]", kb.Enter)
	p.tabTo(`th [data-key="`+incidence+`"]`, kb.Enter)
	p.expect("th[aria-sort=ascending]", "Incidence angle (deg)")
	p.expectResults("sort=" + incidence + others)
}

func TestTheSearchPageRefusesAConditionWithoutAnEqualsSign(t *testing.T) {
	t.Parallel()
	tab := browser.New(t)
	tab.Go(browser.FileURL(exampleSite(t)) + "search/index.html?q=image&target:phobos")
	tab.WaitFor(`document.body.innerText.includes('"target:phobos" is not of the form NAME=VALUE')`)
}

func TestTheSearchPageNarrowsASearch(t *testing.T) {
	t.Parallel()
	dir := exampleSite(t)
	p := openSearch(t, dir, hostStrictly(t, dir), "term=image&target=mars&start=24")
	p.expectResults("term=image&target=mars&start=24")
	for _, check := range []func(*searchPage){checkPaging, checkFacets, checkHistogram, checkTextAttribute, checkRequests, checkAdvice} {
		check(p)
	}
}

func checkFacets(p *searchPage) {
	p.visit("term=image&target=mars&start=24")
	p.click("#facets [value=Phobos]")
	p.reach("term=image&target=mars&target=Phobos")
	p.expectResults("term=image&target=mars&target=phobos")
	choices := browser.Eval[[][3]string](p.Tab, `[...document.querySelectorAll("#facets input")].map(box =>
		[box.name, encodeURIComponent(box.value), box.labels[0].querySelector("small").textContent])`)
	for _, choice := range choices {
		conditions := "term=image&" + choice[0] + "=" + choice[1]
		if choice[0] != "target" {
			conditions += "&target=mars&target=phobos"
		}
		if total, _ := p.find(conditions); strconv.Itoa(total) != choice[2] {
			p.t.Errorf("%s finds %d, but its facet says %s", conditions, total, choice[2])
		}
	}
	p.expect("#facets label:has(:not(:checked)[name=target])", "Deimos")
	p.click("#chips .plain")
	p.reach("")
	before := len(p.texts("#facets label"))
	p.click("#facets .plain")
	if len(p.texts("#facets label")) <= before {
		p.t.Error("Show more shows no more")
	}
	p.click("#facets .plain")
}

func checkPaging(p *searchPage) {
	p.click("#tools [value=time]")
	p.click("#pages a:last-child")
	p.reach("term=image&target=mars&show=none&start=48")
	p.expectResults("term=image&target=mars&start=48")
	p.expect("#pages [aria-current]", "3")
	p.visit("start=9000")
	p.click("#pages a:first-child")
	p.reach("start=240")
}

func checkHistogram(p *searchPage) {
	// A bar counts what choosing it finds, whatever the bars' length.
	for _, filter := range []string{"start-time=2019-01-04", "start-time=2019-01/2019-09", "time=2019-001/2019-01-11", "time=2020-02"} {
		p.visit(filter)
		name, _, _ := strings.Cut(filter, "=")
		bars := p.texts("#time title")
		for _, bar := range bars {
			period, count, _ := strings.Cut(bar, ": ")
			if total, _ := p.find(name + "=" + strings.Replace(period, " to ", "/", 1)); strconv.Itoa(total) != strings.Fields(count)[0] {
				p.t.Errorf("under %s, a bar says %s and finds %d", filter, bar, total)
			}
		}
		if len(bars) == 0 || filter == "time=2020-02" && len(bars) != 29 {
			p.t.Errorf("%s has %d bars", filter, len(bars))
		}
	}
	p.visit("product-class=Product_Observational&start-time=2019/")
	// The example has 36 months.
	p.drag("#time svg", 14.5/36, 0.5, 12.5/36, 0.5)
	p.reach("product-class=Product_Observational&start-time=2020-01/2020-03")
	p.expectResults("product-class=Product_Observational&start-time=2020-01/2020-03")
	p.expect("#time figcaption", "by 2 days")
}

func checkTextAttribute(p *searchPage) {
	p.visit("show=attributes")
	p.click(`#attribute-list [value="pds:Collection.pds:collection_type"]`)
	p.click("#attribute-editor .actions button")
	p.expectResults("Collection.collection_type=Data")
	p.click("#attribute-editor .plain")
	p.expect("#results td:nth-child(3)", "Data|Data")
}

func checkRequests(p *searchPage) {
	total := regexp.MustCompile(`(?:"numFound":|"hits":|name="TOTAL_RECORDS"[^>]* value=")(\d+)`)
	count := func(requests ...string) string {
		sum := 0
		for _, request := range requests {
			found, _ := strconv.Atoi(total.FindStringSubmatch(p.answer(request))[1])
			sum += found
		}
		return fmt.Sprintf("%d results", sum)
	}
	for query, expressed := range map[string]int{
		"target=Mars&target=Phobos&start-time=2019/2020-06":           5,
		"q=instrument:*camera&longitude=300/100&latitude=-60/60":      5,
		"q=olymp&prefix=true&" + incidence + "=[20 TO 70]":            3,
		"q=image jezero&q.op=AND&product-class=Product_Observational": 2,
	} {
		p.visit("show=requests&" + query)
		copied := p.texts("#requests dd code")
		if len(copied) != expressed {
			p.t.Fatalf("%s is shown as %q", query, copied)
		}
		counts := []string{count("search?return-type=json&q=" + copied[0]), count(copied[1])}
		if expressed > 2 {
			counts = append(counts, count(copied[2]))
		}
		if expressed > 3 {
			counts = append(counts, count(copied[3:]...))
		} else {
			p.expect("#requests", "PDAP cannot express this search")
		}
		for i, each := range counts {
			if shown := p.texts("#status")[0]; each != shown || each == "0 results" {
				p.t.Errorf("the page has %s, but %s has %s", shown, copied[i], each)
			}
		}
	}
}

func checkAdvice(p *searchPage) {
	p.visit("q=magnetomter+jezero&q.op=AND&target=Titan")
	p.expect("#message", "No product matches")
	p.expect("#facets label:has(:checked)", "Titan 0")
	p.click("#message button")
	p.click("#advice a")
	p.click("#advice .muted a")
	p.reach("q=magnetometer jezero")
	p.expectResults("q=magnetometer jezero")
	p.visit("targt=mars")
	p.expect("#answer", "did you mean target")
	p.click("#answer [type=button]")
	p.expectResults("")
}

func TestTheSearchPageIsAccessibleAndFitsAPhone(t *testing.T) {
	t.Parallel()
	dir := exampleSite(t)
	p := openSearch(t, dir, hostStrictly(t, dir),
		"q=image+crater&target=Mars&longitude=0/200&rows=3&start=3&show=facets,time,map,attributes,requests,download")
	check := func(what string) {
		p.CheckNarrow(what)
		p.CheckAccessible(what)
	}
	p.click("#select-page")
	p.click(`#attribute-list [value$="filter_name"]`)
	check("the list, with every panel")
	for _, query := range []string{"view=table&q=image", "view=gallery&q=image", "q=magnetomter", "q=(image"} {
		p.visit("rows=3&show=none&" + query)
		check(query)
	}
	p.visit("rows=1")
	p.click("#search input")
	p.press("ins")
	p.WaitFor(`document.querySelector("#completions li") && ` + settled)
	p.press(kb.ArrowDown)
	check("completions")
}
