package server

import (
	"bufio"
	"compress/gzip"
	"context"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/indexer"
	"github.com/pdssite/pdssite/internal/indexer/indextest"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/shard"
)

var table = strings.Repeat("0123456789", 20_000)

func writeFile(t *testing.T, dir, name, content string) {
	t.Helper()
	path := filepath.Join(dir, filepath.FromSlash(name))
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
}

// writeSite writes a site in which only the first product's label is archived.
func writeSite(t *testing.T, dir string, products int) string {
	records := make([]field.Record, products)
	for i := range records {
		records[i] = field.NewRecord(map[string][]string{
			field.LIDVID: {fmt.Sprintf("urn:a:p%03d::1.0", i)}, field.Latest: {"true"}, field.LabelURL: {fmt.Sprintf("archive/%d.tab", i)},
		})
	}
	for name, content := range indextest.BuildWith(t, indexer.Options{}, shard.Manifest{BaseURL: "https://example.org/public/"},
		records).Files {
		writeFile(t, dir, name, string(content))
	}
	for name, content := range map[string]string{
		"index.html": "home", "search/index.html": "search page", "docs/index.html": "docs", "archive/0.tab": table, ".git/config": "private",
	} {
		writeFile(t, dir, name, content)
	}
	return dir
}

func newHandler(t *testing.T, dir string) http.Handler {
	handler, err := NewHandler(t.Context(), dir)
	if err != nil {
		t.Fatal(err)
	}
	return handler
}

func call(handler http.Handler, method, target string, headers ...string) *httptest.ResponseRecorder {
	request := httptest.NewRequest(method, target, nil)
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	recorder := httptest.NewRecorder()
	handler.ServeHTTP(recorder, request)
	return recorder
}

func TestRoutesGoToTheEngineAndPagesToTheFiles(t *testing.T) {
	handler := newHandler(t, writeSite(t, t.TempDir(), 2))
	for _, c := range []struct {
		method, target, accept string
		status                 int
		want                   string
	}{
		{"GET", "/", "", 200, "home"},
		{"GET", "/search/index.html?q=a", "", 200, "search page"},
		{"GET", "/search/?q=a", "text/html", 200, "search page"},
		{"GET", "/search/?return-type=json", "*/*", 200, `"numFound":2`},
		{"GET", "/search", "text/html", 200, "Results 1 to 2 of 2"},
		{"GET", "/api/search/1//products", "", 200, `"label_url":"https://example.org/public/archive/0.tab"`},
		{"GET", "http://example.org/api/search/1/products", "", 200, `"label_url":"https://example.org/public/archive/0.tab"`},
		{"GET", "/search?q=" + strings.Repeat("a", 6000), "", 413, "POST"},
		{"HEAD", "/search?package=zip", "", 200, ""},
		{"GET", "/docs?a=b", "", 301, ""},
		{"GET", "/archive/", "", 404, ""},
		{"DELETE", "/archive/0.tab", "", 405, ""},
		{"OPTIONS", "/pdap", "", 204, ""},
	} {
		got := call(handler, c.method, c.target, "Accept", c.accept)
		if got.Code != c.status || !strings.Contains(got.Body.String(), c.want) || got.Header().Get("Access-Control-Allow-Origin") != "*" {
			t.Errorf("%s %.60s: %d %v %s", c.method, c.target, got.Code, got.Header(), got.Body)
		}
	}
}

func TestNothingOutsideTheSiteIsServed(t *testing.T) {
	parent := t.TempDir()
	dir := writeSite(t, filepath.Join(parent, "site"), 2)
	writeFile(t, parent, "beside.txt", "private")
	if err := os.Symlink(filepath.Join(parent, "beside.txt"), filepath.Join(dir, "archive", "1.tab")); err != nil {
		t.Log("no symbolic links here:", err)
	}
	handler := newHandler(t, dir)
	for _, target := range []string{
		"/../beside.txt", "/%2e%2e/beside.txt", "/archive/..%2f..%2fbeside.txt", `/..%5cbeside.txt`, "/archive/1.tab", "/.git/config",
		"/archive/../.git/config", "/search?package=zip&start=1",
	} {
		got := call(handler, "GET", target)
		if got.Code < 400 || strings.Contains(got.Body.String(), "private") || strings.Contains(got.Body.String(), parent) {
			t.Errorf("%s: %d %s", target, got.Code, got.Body)
		}
	}
}

func TestCompressionRangesAndETags(t *testing.T) {
	handler := newHandler(t, writeSite(t, t.TempDir(), 50))
	for _, target := range []string{"/archive/0.tab", "/search?return-type=csv&rows=50"} {
		plain, packed := call(handler, "GET", target), call(handler, "GET", target, "Accept-Encoding", "gzip")
		reader, err := gzip.NewReader(packed.Body)
		if err != nil {
			t.Fatalf("%s: %v", target, err)
		}
		if unpacked, _ := io.ReadAll(reader); string(unpacked) != plain.Body.String() {
			t.Errorf("%s differs when compressed", target)
		}
		for _, tag := range []string{plain.Header().Get("ETag"), packed.Header().Get("ETag")} {
			if again := call(handler, "GET", target, "If-None-Match", tag, "Accept-Encoding", "gzip"); again.Code != 304 {
				t.Errorf("%s with %s: %d", target, tag, again.Code)
			}
		}
	}
	part := call(handler, "GET", "/archive/0.tab", "Range", "bytes=3-5002", "Accept-Encoding", "gzip")
	if part.Code != 206 || part.Body.String() != table[3:5003] {
		t.Errorf("a range gave %d and %d bytes", part.Code, part.Body.Len())
	}
}

func TestARebuiltSiteIsPickedUp(t *testing.T) {
	dir := writeSite(t, t.TempDir(), 2)
	handler := newHandler(t, dir)
	before := call(handler, "GET", "/search?return-type=json")
	writeSite(t, dir, 30)
	after := call(handler, "GET", "/search?return-type=json", "If-None-Match", before.Header().Get("ETag"))
	if !strings.Contains(after.Body.String(), `"numFound":30`) {
		t.Errorf("%d %s", after.Code, after.Body)
	}
}

func TestServePrintsItsURLBreaksAFailedDownloadAndStops(t *testing.T) {
	dir := writeSite(t, t.TempDir(), 2)
	ctx, stop := context.WithCancel(t.Context())
	output, stdout := io.Pipe()
	stopped := make(chan error, 1)
	go func() {
		stopped <- Serve(ctx, dir, "127.0.0.1:0", stdout, io.Discard)
		stdout.Close()
	}()
	line, _ := bufio.NewReader(output).ReadString('\n')
	url := strings.TrimSpace(line)

	response, err := http.Get(url + "search?package=zip")
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	if _, err := io.ReadAll(response.Body); response.StatusCode != 200 || err == nil {
		t.Errorf("a package that lacks a file ended with %d, %v", response.StatusCode, err)
	}
	taken := strings.Trim(strings.TrimPrefix(url, "http:"), "/")
	for _, c := range []struct {
		dir, addr string
		status    int
	}{{dir, taken, fault.StatusMachine}, {dir, "8080", fault.StatusUsage}, {t.TempDir(), taken, fault.StatusInput}} {
		if err := Serve(ctx, c.dir, c.addr, io.Discard, io.Discard); fault.Status(err) != c.status {
			t.Errorf("%v has status %d, want %d", err, fault.Status(err), c.status)
		}
	}
	stop()
	if err := <-stopped; err != nil {
		t.Error(err)
	}
}
