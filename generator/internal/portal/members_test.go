package portal_test

import (
	"archive/zip"
	"io/fs"
	"net/http/httptest"
	"os"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator"
	"github.com/pdssite/pdssite/internal/search"
	"github.com/pdssite/pdssite/internal/server"
	"github.com/pdssite/pdssite/internal/testenv/browser"
)

const (
	rebuilt = "../sites/a/ has been rebuilt"
	gone    = "../sites/b/ cannot be reached"
)

// stalePortal has site a rebuilt, b gone and c as it was, and has been moved.
func stalePortal(t *testing.T) tree {
	r := buildApart(t, "a", "b", "c")
	join(t, r.path("portal"), r.path("sites/a"), r.path("sites/b"), r.path("sites/c"))
	must(0, os.Remove(r.path("in/a/data/tail.xml")))
	must(generator.Build(t.Context(), generator.BuildOptions{
		Source: generator.Source{Inputs: []string{r.path("in/a")}}, Output: r.path("sites/a"), AllowRemoval: true,
	}))
	must(0, os.RemoveAll(r.path("sites/b")))
	must(0, os.Rename(string(r), string(r)+" moved"))
	return r + " moved"
}

func TestAnAnswerReportsTheChangedSitesAmongItsRows(t *testing.T) {
	r := stalePortal(t)
	for _, site := range []string{r.path("portal"), browser.StaticHost(t, string(r)) + "portal/"} {
		for _, request := range []string{"dust", "search?q=dust", "pdap?RESOURCE_CLASS=PRODUCT", "api/search/1/products"} {
			answer, warnings := query(t, site, request)
			contains(t, answer, "a:data:tail", "b:data:rock")
			contains(t, warnings, rebuilt, gone, "join again")
			if strings.Contains(warnings, "sites/c") {
				t.Errorf("%s: %s", request, warnings)
			}
		}
		if answer, warnings := query(t, site, "search?q=lid:\""+mars+"\""); warnings != "" || !strings.Contains(answer, "sites/c/products/") {
			t.Errorf("a row of a sound site: %s\n%s", warnings, answer)
		}
	}
	served := get(t, r.path("portal"), "/search?q=dust")
	contains(t, strings.Join(served.Header().Values(search.WarningHeader), "\n"), rebuilt, gone)
	if outside := get(t, r.path("portal"), "/../sites/c/index.html"); outside.Code != 404 {
		t.Errorf("a page outside the portal: %d", outside.Code)
	}
}

func get(t *testing.T, site, url string) *httptest.ResponseRecorder {
	recorder := httptest.NewRecorder()
	must(server.NewHandler(t.Context(), site)).ServeHTTP(recorder, httptest.NewRequestWithContext(t.Context(), "GET", url, nil))
	return recorder
}

func TestOnlyTheCommandPacksFilesFromBesideThePortal(t *testing.T) {
	r := buildApart(t, "a", "b")
	must(0, os.Mkdir(r.path("portal"), 0o777))
	must(0, os.Rename(r.path("sites/a"), r.path("portal/a")))
	join(t, r.path("portal"), r.path("portal/a"), r.path("sites/b"))
	packed, _ := query(t, r.path("portal"), "search?q=dust&package=zip")
	files := must(zip.NewReader(strings.NewReader(packed), int64(len(packed))))
	contains(t, string(must(fs.ReadFile(files, "a/data/dust.xml"))), "Dust storm")
	contains(t, string(must(fs.ReadFile(files, "b/data/rock.xml"))), "<logical_identifier>")
	contains(t, get(t, r.path("portal"), "/search?q=dust&package=zip").Body.String(), "is hosted outside this site")
	contains(t, get(t, r.path("portal"), "/a/archive/a/bundle.xml").Header().Get("Content-Security-Policy"), "script-src 'none'")
}

func TestTheSearchPageReportsChangedSites(t *testing.T) {
	tab, r := browser.New(t), stalePortal(t)
	for _, root := range []string{browser.FileURL(string(r)), browser.StaticHost(t, string(r), "Content-Security-Policy", browser.Policy)} {
		tab.Go(root + "portal/search/index.html")
		tab.WaitFor(`document.querySelector("#finder:not([hidden], [data-loading])")`)
		notices := browser.Eval[[]string](tab, `[...document.querySelectorAll(".stale")].map((each) => each.textContent)`)
		contains(t, strings.Join(notices, "\n"), "” has changed since", "” cannot be reached")
		if len(notices) != 2 || strings.Contains(notices[0]+notices[1], "pdssite") {
			t.Errorf("%s shows %q", root, notices)
		}
		contains(t, browser.Eval[string](tab, `[...document.querySelectorAll("#results a")].map((a) => a.href).join()`), root+"sites/c/products/",
			root+"sites/b/products/")

		browser.Eval[bool](tab, `history.pushState(null, "", '?lid=`+mars+`'), dispatchEvent(new Event("popstate"))`)
		tab.WaitFor(`document.querySelector("#status").textContent === "1 result" && !document.querySelector(".stale")`)
		tab.Go(root + "portal/resolve/index.html?id=urn:nasa:pds:b:data:rock")
		tab.WaitFor(`document.querySelector(".setback")?.textContent.includes("cannot be reached")`)
	}
}
