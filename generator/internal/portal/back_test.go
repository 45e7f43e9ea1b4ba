package portal_test

import (
	"path/filepath"
	"testing"

	"github.com/pdssite/pdssite/generator"
	"github.com/pdssite/pdssite/internal/testenv/browser"
)

func follow(tab *browser.Tab, selector, arrived string) {
	browser.Eval[bool](tab, `window.left = true, document.querySelector("`+selector+`").click(), true`)
	tab.WaitThroughLoads(`!window.left && document.readyState === "complete" && ` + arrived)
}

func TestAMembersPagesLeadBackToThePortalThatTheReaderCameFrom(t *testing.T) {
	tab, r := browser.New(t), buildApart(t, "a", "b")
	join(t, r.path("portal"), r.path("sites/a"), r.path("sites/b"))
	const back = `document.querySelector("#portal a")`
	for _, root := range []string{browser.FileURL(string(r)), browser.StaticHost(t, string(r), "Content-Security-Policy", browser.Policy)} {
		tab.Go(root + "sites/a/index.html#portal=https://elsewhere.invalid/&title=Planted")
		if browser.Eval[bool](tab, back+` !== null`) {
			t.Errorf("%s: a link has planted a portal", root)
		}
		search := root + "portal/search/index.html?q=storm"
		tab.Go(search)
		tab.WaitFor(`document.querySelector("#results a")`)
		follow(tab, "#results a", `location.href.includes("/sites/") && !location.hash`)
		follow(tab, "nav a[href$='context/index.html']", "true")
		contains(t, browser.Eval[string](tab, back+`.textContent + `+back+`.href`), "Back to PDS4 archives"+search)

		tab.Go(root + "portal/index.html")
		follow(tab, ".rows li:last-child a", `location.href.endsWith("/sites/b/index.html")`)
		contains(t, browser.Eval[string](tab, back+`.href`), root+"portal/index.html")
		tab.CheckAccessible("a member's page")
		tab.CheckClean(root)
	}
}

func TestTheSettingPortalPutsALinkIntoEveryMenu(t *testing.T) {
	tab, r := browser.New(t), buildApart(t, "a")
	for setting, want := range map[string]string{
		"../../portal": browser.FileURL(string(r)) + "portal/index.html", "https://example.org/all/": "https://example.org/all/index.html",
	} {
		config := filepath.Join(write(r.path(""), map[string]string{"settings.toml": "portal = '" + setting + "'"}), "settings.toml")
		must(generator.Build(t.Context(), generator.BuildOptions{
			Output: r.path("sites/a"), Source: generator.Source{Inputs: []string{r.path("in/a")}, Config: config},
		}))
		pages := must(filepath.Glob(r.path("sites/a/products/*/dust*.html")))
		for _, page := range []string{pages[0], r.path("sites/a/index.html")} {
			tab.Go(browser.FileURL(filepath.Dir(page)) + filepath.Base(page))
			contains(t, browser.Eval[string](tab, `[...document.querySelectorAll("nav a")].find(link => link.text === "Portal").href`), want)
		}
	}
}
