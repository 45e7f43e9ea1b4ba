package program

import (
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
)

// siteReaders are the commands that read a site from its host.
func siteReaders(t *testing.T, host string) map[string][]string {
	t.Helper()
	return map[string][]string{
		"query": {"query", host, "spectrum"}, "verify": {"verify", host}, "join": {"join", host, "-o", filepath.Join(t.TempDir(), "portal")},
	}
}

func TestAHostThatFaltersFailsNothing(t *testing.T) {
	t.Parallel()
	_, site := built(t, 4, nil)
	var seen sync.Map
	var faults atomic.Int64
	host := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		_, again := seen.LoadOrStore(r.URL.Path, true)
		if again || !strings.HasSuffix(r.URL.Path, ".json") && !strings.HasSuffix(r.URL.Path, ".md5") {
			http.ServeFile(w, r, filepath.Join(site, r.URL.Path))
			return
		}
		switch faults.Add(1) % 3 {
		case 0:
			w.WriteHeader(http.StatusTooManyRequests)
		case 1:
			w.WriteHeader(http.StatusServiceUnavailable)
		default:
			_, _ = w.Write([]byte(read(t, site, r.URL.Path)[:1]))
			w.(http.Flusher).Flush()
			panic(http.ErrAbortHandler)
		}
	}))
	defer host.Close()
	for name, args := range siteReaders(t, host.URL) {
		seen.Clear()
		before := faults.Load()
		pdssite(t, 0, args...)
		if faults.Load() < before+3 {
			t.Errorf("%s met only %d faults", name, faults.Load()-before)
		}
	}
}

func TestAHostThatStaysDownIsBlamed(t *testing.T) {
	t.Parallel()
	_, site := built(t, 1, nil)
	for _, broken := range []string{"/site.json", "/index/"} {
		host := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if strings.HasPrefix(r.URL.Path, broken) {
				w.Header().Set("Retry-After", "3600")
				w.WriteHeader(http.StatusServiceUnavailable)
				return
			}
			http.ServeFile(w, r, filepath.Join(site, r.URL.Path))
		}))
		for _, args := range siteReaders(t, host.URL) {
			output := pdssite(t, 3, args...)
			expect(t, output, "the host 127.0.0.1", "503")
			if strings.Contains(output, "build the site again") {
				t.Errorf("the site is blamed: %s", output)
			}
		}
		host.Close()
	}
}
