package program

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/pdssite/pdssite/internal/testenv"
	"github.com/pdssite/pdssite/internal/testenv/browser"
)

func TestVerifyNamesEachWrongFile(t *testing.T) {
	_, site := built(t, 1, map[string]string{"50% é #1.txt": "needs escapes"})
	host := browser.StaticHost(t, site)
	write(t, site, ".git/config", "")
	write(t, site, "CNAME", "")
	expect(t, pdssite(t, 0, "verify", site), "extra: .git (harmless)", "extra: CNAME (harmless)", "all are as they were built")
	expect(t, pdssite(t, 0, "verify", host), "all are as they were built")

	write(t, site, "archive/new/notes.txt", "")
	expect(t, pdssite(t, 1, "verify", site), "extra: archive/new/notes.txt\n", "found 1 wrong", "still extra and not harmless")

	write(t, site, "archive/kestrel/readme.txt", strings.ToUpper(read(t, site, "archive/kestrel/readme.txt")))
	must(t, os.Remove(filepath.Join(site, "site.json")))
	for place, count := range map[string]string{site: "found 3 wrong", host: "found 2 wrong"} {
		expect(t, pdssite(t, 1, "verify", place), "changed: archive/kestrel/readme.txt\n", "missing: site.json\n", count)
	}

	write(t, site, "checksums.md5", read(t, site, "checksums.md5")[:20])
	expect(t, pdssite(t, 1, "verify", host), "damaged: checksums.md5:1:", "checksums.md5 is incomplete")
	expect(t, pdssite(t, 1, "verify", t.TempDir()), "is not a site")
}

func TestUnfinishedUpdatesAreReported(t *testing.T) {
	_, site := built(t, 1, nil)
	write(t, site, ".pdssite-update/files/index.html", "")
	expect(t, pdssite(t, 1, "verify", site), "unfinished:", "has not changed the site", "found 1 wrong")
	write(t, site, ".pdssite-update/checksums.md5", "")
	expect(t, pdssite(t, 1, "verify", site), "unfinished:", "mixed")
	expect(t, pdssite(t, 1, "pack", site, "-o", filepath.Join(t.TempDir(), "x.zip")), "unfinished")
}

func TestMd5sumReadsTheChecksums(t *testing.T) {
	md5sum := testenv.Program(t, "md5sum")
	_, site := built(t, 1, map[string]string{"two  spaces é.txt": ""})
	for dir, list := range map[string]string{".": "checksums.md5", "archive/kestrel": "manifests/kestrel/checksum_manifest.txt"} {
		cmd := exec.Command(md5sum, "-c", filepath.Join(site, list))
		cmd.Dir = filepath.Join(site, dir)
		expect(t, finish(t, 0, cmd), "two  spaces é.txt: OK")
	}
}

func TestPortalIsVerifiedApartFromItsSitesAndNotPacked(t *testing.T) {
	bundle, portal := example(t, 1, nil)
	site := filepath.Join(portal, "sites", "a b")
	pdssite(t, 0, "build", bundle, "-o", site)
	pdssite(t, 0, "join", site, "-o", portal)
	expect(t, pdssite(t, 0, "verify", portal), "sites/a b (harmless")
	expect(t, pdssite(t, 1, "pack", portal, "-o", filepath.Join(t.TempDir(), "x.zip")), "is a portal")
}

func TestVerifyChecksTheDataOnTheirHost(t *testing.T) {
	t.Parallel()
	bundle, site := example(t, 6, nil)
	var busy, most, downloads atomic.Int64
	var refusesHead atomic.Bool
	host := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		most.Add(max(busy.Add(1)-8, 0))
		time.Sleep(5 * time.Millisecond)
		busy.Add(-1)
		if r.Method == http.MethodGet {
			downloads.Add(1)
		} else if refusesHead.Load() {
			w.WriteHeader(http.StatusMethodNotAllowed)
			return
		}
		http.StripPrefix("/urn-kestrel", http.FileServer(http.Dir(bundle))).ServeHTTP(w, r)
	}))
	defer host.Close()
	pdssite(t, 0, "build", bundle, "-o", site, "--no-content", "--data-url", host.URL)
	expect(t, pdssite(t, 0, "verify", site), "were not checked: add --data")
	expect(t, pdssite(t, 1, "verify", site, "--data"), "missing: "+host.URL+"/kestrel/readme.txt\n", "right --data-url")

	pdssite(t, 0, "build", bundle, "-o", site, "--no-content", "--data-url", host.URL+"/urn-kestrel/{path}")
	all := fmt.Sprintf("Checked %d linked files by size: all are there", len(contents(t, bundle)))
	expect(t, pdssite(t, 0, "verify", browser.StaticHost(t, site), "--data"), all)
	if downloads.Load() > 0 || most.Load() > 0 {
		t.Errorf("%d files were downloaded, and %d requests were too many at once", downloads.Load(), most.Load())
	}
	refusesHead.Store(true)
	write(t, bundle, "readme.txt", strings.ToUpper(read(t, bundle, "readme.txt")))
	expect(t, pdssite(t, 0, "verify", site, "--data"), all)
	write(t, bundle, firstScan+".tab", "short")
	expect(t, pdssite(t, 1, "verify", site, "--data"), ".tab (5 bytes, not ", "found 1 wrong")
	expect(t, pdssite(t, 1, "verify", site, "--md5"), "readme.txt (another MD5)", "found 2 wrong")

	// Links into the site's own folder are checked there.
	must(t, os.Remove(filepath.Join(bundle, "readme.txt")))
	pdssite(t, 0, "build", bundle, "-o", site, "--no-content")
	expect(t, pdssite(t, 1, "verify", site, "--data"), "missing: archive/kestrel/readme.txt\n")
}

func TestAPortalWhoseSiteHasChangedFailsAndWarns(t *testing.T) {
	t.Parallel()
	bundle, site := built(t, 1, nil)
	portal := filepath.Join(filepath.Dir(site), "portal")
	pdssite(t, 0, "join", site, "-o", portal)
	expect(t, pdssite(t, 0, "verify", portal), "up to date with its sites")
	// An address that is none ends the server once it has opened the site.
	if output := pdssite(t, 2, "serve", portal, "--addr", "none"); strings.Contains(output, "warning") {
		t.Errorf("a sound portal gets %s", output)
	}
	write(t, bundle, firstScan+".xml", strings.Replace(read(t, bundle, firstScan+".xml"), "<title>", "<title>Edited ", 1))
	pdssite(t, 0, "build", bundle, "-o", site)
	expect(t, pdssite(t, 1, "verify", portal), "changed: the site at ../site/", "pdssite join")
	expect(t, pdssite(t, 2, "serve", portal, "--addr", "none"),
		"warning: searches may miss products, as the site at ../site/ has been rebuilt")
	expect(t, pdssite(t, 0, "query", portal, "edited"), "No product matches", "has been rebuilt")
	pdssite(t, 0, "join", site, "-o", portal)
	pdssite(t, 0, "verify", portal)
	must(t, os.RemoveAll(site))
	expect(t, pdssite(t, 1, "verify", portal), "missing: the site at ../site/")
}
