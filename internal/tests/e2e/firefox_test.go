package e2e

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/internal/testenv/browser"
	"github.com/pdssite/pdssite/internal/testenv/firefox"
)

// journey is a visit in Firefox. Its searchPage has no tab, and only gives the engine's answers.
type journey struct {
	*firefox.Window
	truth *searchPage
}

func TestTheCoreJourneysWorkInFirefox(t *testing.T) {
	t.Parallel()
	dir, window := exampleSite(t), firefox.New(t)
	for _, root := range []string{hostStrictly(t, dir), browser.FileURL(dir)} {
		j := journey{window, &searchPage{t: t, dir: dir, root: root}}
		j.searchAndComeBack()
		j.download()
		j.followTheMap()
		j.askPDAPAndTheResolver()
		j.exploreATable()
	}
}

func (j journey) reach(conditions string) {
	j.truth.t.Helper()
	total, lidvids := j.truth.find(conditions)
	if total == 0 {
		j.truth.t.Fatalf("%s finds nothing", conditions)
	}
	j.WaitFor(fmt.Sprintf(`%s && document.querySelector("#status").textContent.startsWith("%d result") && `+
		`[...document.querySelectorAll("#results code")].map(each => each.textContent).join() === %q`, settled, total,
		strings.Join(lidvids, ",")))
}

func (j journey) reachProduct(title string) {
	j.WaitFor(`document.readyState === "complete" && document.querySelector("h1")?.textContent === ` + literal(title))
}

func (j journey) searchAndComeBack() {
	j.Go(j.truth.root + "index.html")
	j.Type(".hero input", "image"+firefox.Enter)
	j.reach("q=image")
	j.Type("#search input", " AND jeze")
	j.WaitFor(`/^jezero \d/.test(document.querySelector("#completions li")?.textContent)`)
	j.Type("#search input", firefox.ArrowDown+firefox.Enter)
	j.reach("q=image AND jezero")
	j.Click("#facets [value=Product_Observational]")
	j.reach("q=image AND jezero&product-class=Product_Observational")
	j.Click("#results input")
	title := j.Text(`document.querySelector("#results a").textContent`)
	j.Click("#results a")
	j.reachProduct(title)
	j.WaitFor(`document.querySelector("#data img")?.naturalWidth > 0`)
	j.Back()
	j.reach("q=image AND jezero&product-class=Product_Observational")
	j.WaitFor(`document.querySelector("#results input").checked`)
}

func (j journey) download() {
	formats := map[string][2]string{"csv": {"results.csv", "return-type=csv"}}
	if !strings.HasPrefix(j.truth.root, "file:") {
		formats["zip"] = [2]string{"products.zip", "package=zip"}
	}
	j.Go(j.truth.root + "search/index.html?show=download&lid=" + oddLID)
	j.reach("lid=" + oddLID)
	for format, file := range formats {
		j.Click("#formats [value=" + format + "]")
		j.WaitFor(`document.querySelector("#download-status").textContent.startsWith("Saved ` + file[0] + `")`)
		j.truth.downloads = j.Downloads
		if got, want := j.truth.saved(file[0]), j.truth.answer("search?lid="+oddLID+"&"+file[1]); got != want {
			j.truth.t.Errorf("%s: %s", file[0], firstDifference(got, want))
		}
	}
}

func (j journey) followTheMap() {
	j.Go(j.truth.root + "search/index.html?show=map&target=Mars&fq=footprint_west:*&q=jezero")
	j.reach("target=Mars&fq=footprint_west:*&q=jezero")
	j.Click("#map [aria-label='Zoom in']")
	j.WaitFor(`location.search.includes("at=180,0,2")`)
	j.Type(chart, "0")
	j.WaitFor(settled + ` && location.search.includes("at=180,0,1")`)
	title := j.Text(`document.querySelector("#map .outlines a:last-child title").textContent`)
	j.Click("#map .outlines a:last-child path")
	j.reachProduct(title)
}

func (j journey) askPDAPAndTheResolver() {
	j.Go(j.truth.root + "pdap/index.html")
	j.WaitFor(`document.querySelector("#parameters[open]")`)
	j.Type("[name=TARGET_NAME]", "Deimos"+firefox.Enter)
	rows := strings.Count(j.truth.answer("pdap?RESOURCE_CLASS=PRODUCT&TARGET_NAME=Deimos"), "<TR>")
	j.WaitFor(fmt.Sprintf(`document.querySelectorAll("#answer tbody tr").length === %d`, rows))
	j.Go(j.truth.root + "resolve/index.html?id=" + oddLID)
	j.WaitFor(`document.readyState === "complete" && document.querySelector(".identifier code")?.textContent.startsWith("` + oddLID + `")`)
}

// exploreATable goes on from a product's page. From disk, the viewer must be given the file.
func (j journey) exploreATable() {
	j.Click(".invitation button")
	if strings.HasPrefix(j.truth.root, "file:") {
		files, _ := filepath.Glob(filepath.Join(j.truth.dir, "archive/*/data_radiometer/*/scan_0000001.tab"))
		j.WaitFor(`document.querySelector(".view [type=file]")`)
		j.Type(".view [type=file]", files[0])
	}
	j.WaitFor(`document.querySelector(".view .controls") && document.querySelector(".view tbody td")`)
}
