package browser

import (
	"net/http"
	"net/http/httptest"
	"net/url"
	"path/filepath"
	"strings"
	"testing"
)

// StaticHost serves a folder under a sub-path, as a plain file server that
// compresses nothing, and returns the folder's URL. Each header is a name and
// then a value, for every response.
func StaticHost(t testing.TB, dir string, headers ...string) string {
	const prefix = "/some/sub-path/"
	files := http.StripPrefix(prefix, http.FileServer(http.Dir(dir)))
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		for i := 0; i < len(headers); i += 2 {
			w.Header().Set(headers[i], headers[i+1])
		}
		// Go's file server would redirect from index.html, which others do not.
		if strings.HasSuffix(r.URL.Path, "/index.html") {
			r.URL.Path, r.URL.RawPath = strings.TrimSuffix(r.URL.Path, "index.html"), ""
		}
		files.ServeHTTP(w, r)
	}))
	t.Cleanup(server.Close)
	return server.URL + prefix
}

// FileURL returns the file:// URL of a folder, whose path must be absolute.
func FileURL(dir string) string {
	return (&url.URL{Scheme: "file", Path: "/" + strings.Trim(filepath.ToSlash(dir), "/") + "/"}).String()
}
