package e2e

import (
	"io/fs"
	"os"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/pdssite/pdssite/internal/testenv/browser"
)

// expectNone fails for each element of which a JavaScript condition on `each` holds.
func expectNone(t *testing.T, tab *browser.Tab, selector, condition, fault string) {
	t.Helper()
	all := `[...document.querySelectorAll(` + literal(selector) + `)]`
	if browser.Eval[int](tab, all+`.length`) == 0 {
		t.Fatalf("the page has no %s", selector)
	}
	for _, found := range browser.Eval[[]string](tab, all+`.filter(each => `+condition+`).map(each => each.outerHTML)`) {
		t.Errorf("%s: %.200s", fault, found)
	}
}

func TestTextWrapsWellOnAPhone(t *testing.T) {
	t.Parallel()
	site := buildReal(t, "insight_rad")
	p := openSearch(t, site, browser.FileURL(site), "q=raw")
	p.Do(chromedp.EmulateViewport(360, 740))
	expectNone(t, p.Tab, ".about span", `each.getClientRects().length > 1`, "a short fact is broken across lines")
	expectNone(t, p.Tab, "input[placeholder]", `getComputedStyle(each).textOverflow !== "ellipsis"`, "a long hint would be cut without a sign")

	pages, _ := fs.Glob(os.DirFS(site), "products/*/data_raw*.html")
	p.Go(p.root + pages[0])
	expectNone(t, p.Tab, ".trail li:nth-child(2) a",
		`each.getClientRects()[0].top !== document.querySelector(".trail a").getClientRects()[0].top`, "Home has a line to itself")
}

func TestAListGivesRoomOnlyToPicturesThatExist(t *testing.T) {
	t.Parallel()
	site := buildReal(t, "em16_tgo_nmd")
	p := openSearch(t, site, browser.FileURL(site), "q=uvis")
	expectNone(t, p.Tab, ".hits .tile", `(each.offsetWidth > 0) !== !!each.querySelector("img")`, "a tile is blank, or its picture is hidden")
}
