package e2e

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/pdssite/pdssite/internal/testenv"
	"github.com/pdssite/pdssite/internal/testenv/browser"
)

// checkPages checks the first page that each pattern matches.
func checkPages(t *testing.T, tab *browser.Tab, site string, patterns ...string) {
	root := hostStrictly(t, site)
	for _, pattern := range patterns {
		pattern, request, answers := strings.Cut(pattern, "?")
		names, _ := fs.Glob(os.DirFS(site), pattern)
		if len(names) == 0 {
			t.Fatalf("no page matches %s", pattern)
		}
		tab.Go(root + names[0] + "?" + request)
		if answers {
			tab.WaitFor(`document.querySelector("#answer *, #status.error")`)
		} else if requests := tab.Requests(); slices.ContainsFunc(requests, func(url string) bool {
			return names[0] != "index.html" && strings.Contains(url, "/engine/") || !strings.HasPrefix(url, root)
		}) {
			t.Errorf("%s loads %v", names[0], requests)
		}
		tab.CheckNarrow(names[0])
		tab.CheckAccessible(names[0])
		tab.CheckClean(root)
	}
}

func TestEveryKindOfPageIsAccessibleAndFitsAPhone(t *testing.T) {
	t.Parallel()
	checkPages(t, browser.New(t), exampleSite(t),
		"index.html", "context/index.html", "validation/index.html", "votable/index.html", "lists/data_camera*.html", "folders/*/kestrel*.html",
		"products/*/kestrel-*.html", "products/*/data_camera*.html", "products/*/planet.mars*", "products/*/user_guide-v1*",
		"products/*/spectrum*.html",
		"pdap/index.html?RESOURCE_CLASS=DATA_SET", "resolve/index.html?id=urn:nasa:pds:none")
}

func TestPagesOfRealBundlesAreAccessibleAndLight(t *testing.T) {
	t.Parallel()
	testenv.Corpus(t, "bundles")
	tab := browser.New(t)
	for name, patterns := range map[string][]string{
		"em16_tgo_nmd":   {"index.html", "validation/index.html", "products/*/nmd_cal_sc_uvis*.html", "products/*/data_calibrated*.html"},
		"mars2020_spice": {"index.html", "validation/*-warning.html", "products/*/mk_m2020-v1*.html"},
		"insight_rad":    {"products/*/hp3_rad_raw*.html"},
	} {
		site := buildReal(t, name)
		checkPages(t, tab, site, patterns...)
		weigh := func(path string) int { return testenv.GzippedSize(mustRead(t, filepath.Join(site, path))) }
		pages, _ := fs.Glob(os.DirFS(site), "products/*/*.html")
		for _, page := range pages {
			if weight := weigh(page) + weigh("assets/site.css") + weigh("assets/product.js") + weigh("assets/icon.svg"); weight > 60_000 {
				t.Errorf("%s takes %d bytes, compressed", page, weight)
			}
		}
	}
}

func TestEveryValueOfALabelLeadsToProductsThatHaveIt(t *testing.T) {
	t.Parallel()
	tab, site := browser.New(t), exampleSite(t)
	root := browser.FileURL(site)
	tab.Go(root + "resolve/index.html?id=urn:nasa:pds:kestrel:data_camera:image_0000002")
	tab.WaitThroughLoads(`document.querySelector(".tree a")`)
	requests := browser.Eval[[]string](tab,
		`[...document.querySelectorAll(".tree dd")].map(cell => cell.querySelector("a")?.search ?? cell.textContent)`)
	engine := queryPlace(t, site, "")
	for _, request := range requests {
		answer := engine.ask(listedRequest{url: "search" + request + "&return-type=csv&rows=300"})
		if !strings.Contains(answer.Body, "image_0000002::1.0") {
			t.Errorf("%s does not find the product: %.300s", request, answer.Body)
		}
	}
	if len(requests) < 70 {
		t.Errorf("the label has only %d values", len(requests))
	}
	tab.CheckClean(root)
}

func TestAProductsPageWorksByKeyboard(t *testing.T) {
	t.Parallel()
	tab := browser.New(t)
	site := exampleSite(t)
	pages, _ := fs.Glob(os.DirFS(site), "products/*/user_guide-v2*.html")
	tab.Go(hostStrictly(t, site) + pages[0])
	focusOn := func(text string) {
		for range 200 {
			tab.Do(chromedp.KeyEvent("\t"))
			if browser.Eval[bool](tab, fmt.Sprintf("document.activeElement.textContent === %q", text)) {
				tab.Do(chromedp.KeyEvent("\r"))
				return
			}
		}
		t.Fatalf("Tab never reaches %q", text)
	}
	focusOn("Skip to content")
	focusOn("BibTeX")
	tab.WaitFor(`document.querySelector(".citation details").open`)
	focusOn("Unfold all")
	tab.WaitFor(`!document.querySelector(".tree details:not([open])")`)
}
