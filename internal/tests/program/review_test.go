package program

import (
	"archive/zip"
	"io/fs"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/internal/testenv/browser"
)

const inReview = "In peer review"

func builtInReview(t *testing.T) (bundle, site string) {
	t.Helper()
	filler := strings.Repeat("x", 3_000_000) // so that it can be split into volumes
	bundle, site = example(t, 2, map[string]string{"readme.txt": filler, firstScan + ".tab": filler})
	settings := t.TempDir()
	write(t, settings, "pdssite.toml", "status = 'review'\ntitle = 'Draft, für now'")
	pdssite(t, 0, "build", bundle, "-o", site, "--config", filepath.Join(settings, "pdssite.toml"))
	return bundle, site
}

var answersForPeople = []string{
	"search?q=*&return-type=html", "search?q=*&return-type=votable", "pdap?RESOURCE_CLASS=PRODUCT&RETURN_TYPE=HTML",
	"pdap?RESOURCE_CLASS=PRODUCT", "api/search/1/products", "api/search/1/products/urn:nasa:pds:kestrel",
}

func expectReviewInAnswers(t *testing.T, site string, want bool) {
	t.Helper()
	for _, request := range answersForPeople {
		answer, err := command(t, "query", site, request, "--accept", "text/html").Output()
		if err != nil || strings.Contains(string(answer), inReview) != want {
			t.Errorf("%s of %s: %v, and the notice is wanted (%t) in:\n%.900s", request, site, err, want, answer)
		}
	}
	if table := pdssite(t, 0, "query", site, "scan"); strings.Contains(table, "warning: "+inReview) != want {
		t.Errorf("the notice is wanted (%t) in:\n%s", want, table)
	}
}

func TestWhateverShowsAProductInReviewSaysSo(t *testing.T) {
	t.Parallel()
	_, site := builtInReview(t)
	expectReviewInAnswers(t, site, true)
	expect(t, read(t, site, "changes/feed.xml"), "<subtitle>"+inReview, "<summary>"+inReview, "(in peer review)</title>")
	for name, content := range contents(t, filepath.Join(site, "votable")) {
		if strings.Contains(string(content), "TOTAL_RECORDS") {
			expect(t, name+string(content), inReview)
		}
	}

	var size int
	for _, content := range contents(t, site) {
		size += len(content) + 256
	}
	packed := filepath.Join(t.TempDir(), "a.zip")
	pdssite(t, 0, "pack", site, "-o", packed, "--media", strconv.Itoa(size-1_000_000))
	volume, err := zip.OpenReader(strings.Replace(packed, "a.zip", "a-1.zip", 1))
	must(t, err)
	defer volume.Close()
	for _, name := range []string{"README.txt", "volumes/index.html"} {
		content, err := fs.ReadFile(volume, name)
		must(t, err)
		expect(t, string(content), inReview)
	}

	// Earlier releases wrote no status into site.json.
	write(t, site, "site.json", strings.Replace(read(t, site, "site.json"), `"status":"review",`, "", 1))
	expectReviewInAnswers(t, site, true)
}

func TestAPortalMarksTheResultsThatAreInReview(t *testing.T) {
	t.Parallel()
	bundle, draft := builtInReview(t)
	for name, content := range contents(t, bundle) {
		if strings.HasSuffix(name, ".xml") || strings.HasSuffix(name, ".csv") {
			write(t, bundle, name, strings.ReplaceAll(string(content), "pds:kestrel", "pds:merlin_"))
		}
	}
	accepted, portal := filepath.Join(t.TempDir(), "site"), filepath.Join(t.TempDir(), "portal")
	pdssite(t, 0, "build", bundle, "-o", accepted)
	pdssite(t, 0, "join", accepted, draft, "-o", portal)
	expectReviewInAnswers(t, portal, true)
	if answer := pdssite(t, 0, "query", portal, "search?q=lid:*merlin*&return-type=html"); strings.Contains(answer, inReview) {
		t.Errorf("accepted products are called drafts:\n%s", answer)
	}
	if count := strings.Count(read(t, portal, "index.html"), inReview); count != 1 {
		t.Errorf("the home page marks %d sites", count)
	}
	tab := browser.New(t)
	for _, view := range []string{"list", "table", "gallery"} {
		tab.Go(browser.FileURL(portal) + "search/index.html?q=scan_0000001&view=" + view)
		tab.WaitFor(`document.querySelector("#results code")`)
		marked := browser.Eval[string](tab, `[...document.querySelectorAll("#results .badge")]
			.map((badge) => badge.closest("li, tr").querySelector("code").textContent).join()`)
		if !strings.Contains(marked, "kestrel") || strings.Contains(marked, "merlin") {
			t.Errorf("the %s marks %q", view, marked)
		}
	}
}
