package e2e

import (
	"os"
	"testing"

	"github.com/pdssite/pdssite/generator"
	"github.com/pdssite/pdssite/internal/demo"
	"github.com/pdssite/pdssite/internal/testenv/browser"
)

func TestAnOpenSearchPageFollowsARebuild(t *testing.T) {
	t.Parallel()
	for _, fromDisk := range []bool{false, true} {
		bundle, dir := t.TempDir(), t.TempDir()
		rebuild := func() {
			_, err := generator.Build(t.Context(), generator.BuildOptions{Source: generator.Source{Inputs: []string{bundle}}, Output: dir})
			must(t, err)
		}
		must(t, demo.Write(t.Context(), bundle, 8))
		rebuild()
		root := browser.FileURL(dir)
		if !fromDisk {
			root = hostStrictly(t, dir)
		}
		// Its own tab, as the shards that a rebuild removes are errors on the console.
		p := &searchPage{Tab: browser.New(t), t: t, dir: dir, root: root}
		p.Go(root + "search/index.html?q=scan_0000011")
		p.WaitFor(settled + ` && document.querySelector(".empty")`)
		const counts = `document.querySelector("#status").textContent + document.querySelector("#facets").textContent`
		p.visit("")
		before := browser.Eval[string](p.Tab, counts)

		must(t, demo.Extend(t.Context(), bundle, 8, 8))
		rebuild()
		p.visit("q=scan_0000011") // which the engine can answer from memory
		p.WaitFor(settled + ` && document.querySelector(".updated") && document.querySelector("#results a[href*='scan_0000011']")`)
		p.visit("")
		after := browser.Eval[string](p.Tab, counts)
		p.Go(root + "search/index.html")
		p.WaitFor(settled)
		if fresh := browser.Eval[string](p.Tab, counts); after != fresh || after == before {
			t.Errorf("%s showed %q, then %q, and a new page shows %q", root, before, after, fresh)
		}
	}
}

func TestADownloadAcrossARebuildSaysSo(t *testing.T) {
	t.Parallel()
	bundle, dir := t.TempDir(), t.TempDir()
	rebuild := func(products int) {
		must(t, os.RemoveAll(bundle))
		must(t, demo.Write(t.Context(), bundle, products))
		source := generator.Source{Inputs: []string{bundle}}
		_, err := generator.Build(t.Context(), generator.BuildOptions{Source: source, Output: dir, AllowRemoval: true})
		must(t, err)
	}
	rebuild(12)
	p := &searchPage{Tab: browser.New(t), t: t, dir: dir, root: hostStrictly(t, dir)}
	p.Go(p.root + "search/index.html?q=scan_0000001+OR+scan_0000011&show=download")
	p.WaitFor(settled)
	p.click("#select-page")
	p.expect("#download-scope", "2 selected products")
	says := func(text string) {
		p.WaitFor(settled + ` && document.querySelector("#download-status").textContent.includes("` + text + `")`)
	}

	p.WaitFor(`performance.getEntriesByName("` + p.root + `site.json").length > 1`) // the page's last look
	rebuild(10)
	p.click("#formats [value=urls]")
	says("updated")
	p.click("#formats [value=urls]")
	says("no longer has 1 selected product")
	p.expect("#download-scope", "1 selected product")
}
