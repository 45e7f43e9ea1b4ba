package e2e

import (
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
