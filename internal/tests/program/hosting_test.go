package program

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/internal/server"
	"github.com/pdssite/pdssite/internal/testenv"
	"github.com/pdssite/pdssite/internal/testenv/browser"
)

// activeFiles are archived files that mark their document if their script runs.
var activeFiles = map[string]string{
	"mark.js":   `document.documentElement.setAttribute("ran", "")`,
	"page.html": `<!DOCTYPE html><script src="mark.js"></script>`,
	"image.svg": `<svg xmlns="http://www.w3.org/2000/svg"><script href="mark.js"/></svg>`,
}

func expectArchivedScriptsToRun(t *testing.T, tab *browser.Tab, root string, want bool) {
	t.Helper()
	for _, name := range []string{"page.html", "image.svg"} {
		tab.Go(root + "archive/kestrel/" + name)
		if ran := browser.Eval[bool](tab, `document.documentElement.hasAttribute("ran")`); ran != want {
			t.Errorf("%s: the script of %s ran: %t", root, name, ran)
		}
	}
}

// startNginx serves a site with the manual's configuration, and returns its URL.
func startNginx(t *testing.T, site string) string {
	dir := t.TempDir()
	must(t, os.Symlink(site, filepath.Join(dir, "pds")))
	_, config, _ := strings.Cut(read(t, "../../../docs", "hosting.md"), "```nginx\n")
	config, _, _ = strings.Cut(config, "```")
	if !strings.Contains(config, "listen 80;") || !strings.Contains(config, "/srv/www;") {
		t.Fatal("the manual's configuration has another port or folder")
	}
	address := testenv.Nginx(t, dir, func(address string) string {
		return strings.NewReplacer("listen 80;", "listen "+address+";", "/srv/www;", dir+";").Replace(config)
	})
	return "http://" + address + "/pds/"
}

func TestNginxWithTheManualsConfiguration(t *testing.T) {
	_, site := built(t, 4, activeFiles)
	write(t, site, ".git/config", "")
	root := startNginx(t, site)
	shards, _ := filepath.Glob(filepath.Join(site, "index", "*", "*.json"))
	shard := strings.TrimPrefix(shards[0], site+"/")
	for name, want := range map[string][]string{
		"site.json":   {"200 OK", "Cache-Control:[no-cache]", "Access-Control-Allow-Origin:[*]"},
		shard:         {"200 OK", "immutable", "Content-Encoding:[gzip]"},
		"index.html":  {"200 OK", "default-src 'self'", "Content-Encoding:[gzip]"},
		"pdssite.js":  {"200 OK", "Content-Encoding:[gzip]"},
		".git/config": {"404"},
	} {
		request, err := http.NewRequest(http.MethodGet, root+name, nil)
		must(t, err)
		request.Header.Set("Accept-Encoding", "gzip")
		response, err := http.DefaultClient.Do(request)
		must(t, err)
		must(t, response.Body.Close())
		expect(t, fmt.Sprint(name, response.Status, response.Header), want...)
	}
	pdssite(t, 0, "verify", root)
	expect(t, pdssite(t, 0, "query", root, "spectrum"), "spectrum_0000004")

	tab := browser.New(t)
	searchIn(t, tab, root, "spectrum_0000004")
	expectArchivedScriptsToRun(t, tab, root, false)

	// A page on another origin searches the site.
	tab.Go(browser.StaticHost(t, site) + "search/index.html")
	expect(t, browser.Eval[string](tab, fmt.Sprintf(`pdssite.open(%q).then(s => s.fetch("search?q=spectrum")).then(r => r.text())`, root)),
		"spectrum_0000004")
}

func TestBareServerThatKnowsOnlyPages(t *testing.T) {
	_, site := built(t, 4, nil)
	types := map[string]string{".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
	host := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		data, err := os.ReadFile(filepath.Join(site, path.Clean(r.URL.Path)))
		if err != nil {
			http.NotFound(w, r)
			return
		}
		w.Header().Set("Content-Type", "text/plain")
		if known := types[path.Ext(r.URL.Path)]; known != "" {
			w.Header().Set("Content-Type", known)
		}
		_, _ = w.Write(data)
	}))
	defer host.Close()
	searchIn(t, browser.New(t), host.URL+"/", "spectrum_0000004")
}

func TestServeRunsNoArchivedScript(t *testing.T) {
	_, site := built(t, 1, activeFiles)
	handler, err := server.NewHandler(t.Context(), site)
	must(t, err)
	host := httptest.NewServer(handler)
	defer host.Close()
	tab := browser.New(t)
	expectArchivedScriptsToRun(t, tab, browser.StaticHost(t, site), true)
	expectArchivedScriptsToRun(t, tab, host.URL+"/", false)
}
