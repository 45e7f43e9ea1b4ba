package portal_test

import (
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/testenv"
	"github.com/pdssite/pdssite/internal/testenv/browser"
	"github.com/pdssite/pdssite/internal/testenv/crawl"
)

// everyRecord shows every field of every version and context product.
const everyRecord = "search?q=(is_latest:true OR NOT is_latest:true) AND (external_context:* OR NOT " +
	"external_context:*)&fl=*&rows=10000&return-type=json"

var particular = regexp.MustCompile(`(file|http)://[^"<\s]*?/(whole|portal|sites/\w+)/|"(QTime|took)": ?\d+`)

// fetchedFrom matches the address that a script has for a file, where that is not the usual one.
var fetchedFrom = regexp.MustCompile(`(?m) '[^' ]*archive/[^' ]*'$`)

func requireSameAnswers(t *testing.T, whole, portal string, requests ...string) {
	t.Helper()
	for _, request := range requests {
		want, _ := query(t, whole, request)
		got, warnings := query(t, portal, request)
		want, got = particular.ReplaceAllString(want, ""), particular.ReplaceAllString(got, "")
		want, got = fetchedFrom.ReplaceAllString(want, ""), fetchedFrom.ReplaceAllString(got, "")
		if got != want || warnings != "" {
			at := 0
			for at < min(len(got), len(want)) && got[at] == want[at] {
				at++
			}
			t.Errorf("%s: %s\nthe portal has %.500s\none build has  %.500s", request, warnings, got[max(at-200, 0):], want[max(at-200, 0):])
		}
	}
}

func TestAPortalAnswersAsOneBuild(t *testing.T) {
	r := buildApart(t, "a", "b", "c")
	config := filepath.Join(write(r.path(""), map[string]string{"settings.toml": "title = 'All'\npublisher = 'A node'"}), "settings.toml")
	must(generator.Build(t.Context(), generator.BuildOptions{Output: r.path("whole"), Source: generator.Source{
		Inputs: []string{r.path("in/a"), r.path("in/b"), r.path("in/c")}, Contexts: []string{r.path("context")}, Config: config,
	}}))
	var report strings.Builder
	must(generator.Join(t.Context(), generator.JoinOptions{
		Sites: []string{r.path("sites/c"), browser.StaticHost(t, string(r)) + "sites/b", r.path("sites/a")}, Output: r.path("portal"),
		Config: config, Report: &report,
	}))
	contains(t, report.String(), "other bytes than another site under 1 LIDVID", "a:data:ice::1.0 is in", "pdssite serve")
	all, _ := query(t, r.path("portal"), everyRecord)
	contains(t, all, "Polar ice", "a:data:crater::2.0", "Satellite", comet, "/sites/a/archive/a/data/some%20data.dat")
	requireSameAnswers(t, r.path("whole"), r.path("portal"), everyRecord,
		"search?q=dust crater polar&fl=lidvid,score&return-type=json",
		"search?q=dust&start=1&rows=2&return-type=json",
		"search?q=target_type:planet&sort=start_time desc&facet.field=target_name&return-type=json",
		`search?q="crater again"&return-type=csv`,
		"search?data_set_id=ID-b&return-type=sh",
		"search/suggest?q=cra",
		"pdap?RESOURCE_CLASS=PRODUCT&TARGET_NAME=Mars",
		"pdap?RESOURCE_CLASS=PRODUCT&DATA_SET_ID="+urn+"b&PAGE_SIZE=2&PAGE_NUMBER=2",
		"pdap?RESOURCE_CLASS=DATA_SET&START_TIME=2019-01-01",
		"api/search/1/products?limit=4&sort=ops:Harvest_Info.ops:harvest_date_time",
		"api/search/1/products/"+urn+"a:data:crater/all",
		"api/search/1/products/"+urn+"a:data/members",
		"api/search/1/products/"+urn+"b:data:rock/member-of/member-of",
		"api/search/1/properties",
		"resolve?id="+urn+"a:data:crater",
	)
}

func TestRealBundlesJoinAsTheyBuildTogether(t *testing.T) {
	bundles, r := testenv.Corpus(t, "bundles"), tree(t.TempDir())
	var inputs, sites []string
	build := func(output string, inputs ...string) string {
		must(generator.Build(t.Context(), generator.BuildOptions{
			Source: generator.Source{Inputs: inputs}, Output: output, NoOffline: true, LinkData: true,
		}))
		return output
	}
	for _, name := range []string{"insight_documents", "insight_rad", "ladee_mission", "em16_spice"} {
		inputs, sites = append(inputs, filepath.Join(bundles, name)), append(sites, build(r.path("sites/"+name), filepath.Join(bundles, name)))
	}
	join(t, r.path("portal"), sites...)
	requireSameAnswers(t, build(r.path("whole"), inputs...), r.path("portal"), everyRecord,
		"search?q=mars temperature&fl=lidvid,score&return-type=json", "api/search/1/properties")
}

func TestAPortalHasNoBrokenLinkAndCopiesNothing(t *testing.T) {
	r := buildApart(t, "a", "b")
	join(t, string(r), r.path("sites/a"), r.path("sites/b"))
	pages := crawl.Site(t, string(r))
	contains(t, pages["index.html"].Text(), "6 products in 2 sites", "Bundle a 1 collection 4 products")
	first := string(must(os.ReadFile(r.path(layout.ChecksumsFile))))
	if copied := regexp.MustCompile(`  (products|archive|sites)/.*`).FindString(first); copied != "" {
		t.Errorf("the portal has %s", copied)
	}
	again := must(generator.Join(t.Context(), generator.JoinOptions{
		Sites: []string{r.path("sites/a"), r.path("sites/b")}, Output: string(r), Jobs: 1,
	}))
	if again.Changed != 0 {
		t.Errorf("joining again changed %d files", again.Changed)
	}
}

func TestAHostedPortalLinksToItsSitesAddresses(t *testing.T) {
	r := buildApart(t, "a")
	must(generator.Build(t.Context(), generator.BuildOptions{
		Source: generator.Source{Inputs: []string{r.path("in/a")}}, Output: r.path("sites/a"), BaseURL: "https://example.org/a/",
	}))
	must(generator.Join(t.Context(), generator.JoinOptions{
		Sites: []string{r.path("sites/a")}, Output: r.path("portal"), BaseURL: "https://example.org/all/",
	}))
	contains(t, string(must(os.ReadFile(r.path("portal/votable/data-sets.xml")))), "https://example.org/a/votable/files/")
}

func TestAnOldSiteJoins(t *testing.T) {
	r := tree(t.TempDir())
	must(0, os.CopyFS(r.path("sites/old"), os.DirFS("../../../testdata/formats/1")))
	join(t, r.path("portal"), r.path("sites/old"))
	requireSameAnswers(t, r.path("sites/old"), r.path("portal"), everyRecord)

	must(0, os.RemoveAll(r.path("sites/old/"+layout.Relations)))
	list := must(os.ReadFile(r.path("sites/old/" + layout.ChecksumsFile)))
	write(r.path("sites/old"),
		map[string]string{layout.ChecksumsFile: regexp.MustCompile(".*  relations.json\n").ReplaceAllString(string(list), "")})
	contains(t, join(t, r.path("portal"), r.path("sites/old")), "has no relations.json")
	requireSameAnswers(t, r.path("sites/old"), r.path("portal"), everyRecord)
}

func TestARefusalNamesTheSite(t *testing.T) {
	r := buildApart(t, "a", "b")
	a, b, out := r.path("sites/a"), r.path("sites/b"), r.path("out")
	join(t, r.path("portal"), a)
	newer := write(r.path("newer"), map[string]string{"site.json": `{"format":999}`})
	write(b, map[string]string{layout.Relations: strings.Replace(string(must(os.ReadFile(filepath.Join(b, layout.Relations)))),
		`"role":"target"`, `"role":"other"`, 1)})
	gone := httptest.NewServer(http.NotFoundHandler())
	gone.Close()
	for _, each := range []struct{ site, output, message string }{
		{r.path("in/a"), out, "is not a site"},
		{newer, out, "upgrade pdssite"},
		{gone.URL, out, "the host"},
		{a + "/.", out, "given twice"},
		{r.path("portal"), out, "is a portal"},
		{b, out, "relations.json is damaged"},
		{b, r.path("sites/b/portal"), "inside the site"},
	} {
		_, err := generator.Join(t.Context(), generator.JoinOptions{Sites: []string{a, each.site}, Output: each.output})
		if _, missing := os.Stat(each.output); err == nil || missing == nil {
			t.Fatalf("%s was joined: %v", each.site, err)
		}
		contains(t, err.Error(), each.site, each.message)
	}
	if _, err := generator.Join(t.Context(), generator.JoinOptions{Sites: []string{a}, Output: b}); err == nil ||
		!strings.Contains(err.Error(), "holds a site") {
		t.Errorf("a portal over a site: %v", err)
	}
}
