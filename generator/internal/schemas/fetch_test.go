package schemas

import (
	"context"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"
)

func serve(t *testing.T, handle http.HandlerFunc) (address string, requests *atomic.Int32) {
	requests = &atomic.Int32{}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		requests.Add(1)
		handle(w, r)
	}))
	t.Cleanup(server.Close)
	return server.URL, requests
}

func serveFiles(t *testing.T, files map[string]string) (string, *atomic.Int32) {
	return serve(t, func(w http.ResponseWriter, r *http.Request) {
		if files[r.URL.Path] == "" {
			w.WriteHeader(http.StatusNotFound)
		}
		_, _ = io.WriteString(w, files[r.URL.Path])
	})
}

func fetch(t *testing.T, cache string, addresses ...string) (outcomes []Outcome) {
	t.Helper()
	f := Fetcher{Sources: Sources{Cache: cache}, Pause: time.Millisecond}
	if err := f.Fetch(t.Context(), addresses, func(o Outcome) { outcomes = append(outcomes, o) }); err != nil {
		t.Fatal(err)
	}
	return outcomes
}

func cached(cache string) (names []string) {
	entries, _ := os.ReadDir(cache)
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return names
}

func TestFetchFollowsImportsAndDownloadsOnce(t *testing.T) {
	server, requests := serveFiles(t, map[string]string{"/v1/extra.xsd": extraSchema, "/v1/core.xsd": coreSchema, "/core.sch": coreRules})
	cache := filepath.Join(t.TempDir(), "new")
	for range 2 {
		fetch(t, cache, server+"/v1/extra.xsd", server+"/core.sch", server+"/core.sch")
	}
	if want := []string{"core.sch", "core.xsd", "extra.xsd"}; !slices.Equal(cached(cache), want) || requests.Load() != 3 {
		t.Errorf("cache %v after %d requests", cached(cache), requests.Load())
	}
	checker := mustChecker(t, Sources{Cache: cache})
	if got := codes(checker, labelWith("<size>x</size>")); got != "xsd.invalid_value" || checker.Unchecked() != nil {
		t.Errorf("got %s, unchecked %v", got, checker.Unchecked())
	}
}

func TestFetchTriesAnotherAddressAndMendsTheCache(t *testing.T) {
	server, _ := serveFiles(t, map[string]string{"/new/core.xsd": coreSchema})
	cache := t.TempDir()
	damaged := writeFile(t, filepath.Join(cache, "core.xsd"), "<cut")
	outcomes := fetch(t, cache, server+"/gone/core.xsd", server+"/new/core.xsd")
	if len(outcomes) != 1 || !outcomes[0].Downloaded || string(readFile(t, damaged)) != coreSchema {
		t.Errorf("got %+v", outcomes)
	}
}

func TestFetchRetriesOnlyPassingFaults(t *testing.T) {
	for status, want := range map[int]int32{503: attempts, 429: attempts, 404: 1} {
		server, requests := serve(t, func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(status) })
		if outcomes := fetch(t, t.TempDir(), server+"/a.xsd"); outcomes[0].Err == nil || requests.Load() != want {
			t.Errorf("status %d: %d requests, %+v", status, requests.Load(), outcomes)
		}
	}
	var asked atomic.Bool
	server, _ := serve(t, func(w http.ResponseWriter, _ *http.Request) {
		if !asked.Swap(true) {
			w.Header().Set("Content-Length", "99999") // so the body is cut short
		}
		_, _ = io.WriteString(w, coreSchema)
	})
	if outcomes := fetch(t, t.TempDir(), server+"/a.xsd"); !outcomes[0].Downloaded {
		t.Errorf("got %+v", outcomes)
	}
}

func TestFetchKeepsNothingButSchemas(t *testing.T) {
	server, _ := serveFiles(t, map[string]string{
		"/page.xsd": "<html>Sign in</html>", "/big.xsd": coreSchema + strings.Repeat(" ", maxDownload), "/a.exe": coreSchema,
	})
	for address, want := range map[string]string{
		server + "/page.xsd": "no schema", server + "/big.xsd": "16 MiB", server + "/a.exe": "plain name",
		server + "/..": "plain name", "local/a.xsd": "--schemas",
	} {
		cache := t.TempDir()
		if err := fetch(t, cache, address)[0].Err; err == nil || !strings.Contains(err.Error(), want) || cached(cache) != nil {
			t.Errorf("%s: error %v, cache %v", address, err, cached(cache))
		}
	}
}

func TestFetchGivesUpOnASilentServer(t *testing.T) {
	server, _ := serve(t, func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() })
	f := Fetcher{Sources: Sources{Cache: t.TempDir()}, Timeout: 10 * time.Millisecond, Pause: time.Millisecond}
	var failure error
	if err := f.Fetch(t.Context(), []string{server + "/a.xsd"}, func(o Outcome) { failure = o.Err }); err != nil || failure == nil {
		t.Errorf("error %v, outcome %v", err, failure)
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if err := f.Fetch(ended, []string{server + "/a.xsd"}, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestAFailingHostIsReplacedByItsMirror(t *testing.T) {
	for name, failing := range map[string]http.HandlerFunc{
		"an error":    http.NotFound,
		"a home page": func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write([]byte("<html/>")) },
	} {
		origin, _ := serve(t, failing)
		mirror, _ := serve(t, func(w http.ResponseWriter, r *http.Request) {
			if r.URL.Path == "/v1/core.xsd" {
				_, _ = w.Write([]byte(coreSchema))
			}
		})
		fetcher := Fetcher{Sources: Sources{Cache: t.TempDir()}, Mirrors: map[string]string{strings.TrimPrefix(origin, "http://"): mirror}}
		var got []Outcome
		err := fetcher.Fetch(t.Context(), []string{origin + "/v1/core.xsd", origin + "/v1/lost.xsd"}, func(o Outcome) { got = append(got, o) })
		if err != nil || len(got) != 2 || !got[0].Downloaded || got[0].Address != mirror+"/v1/core.xsd" ||
			!strings.Contains(got[1].Err.Error(), "at its mirror") {
			t.Errorf("after %s: %v, %+v", name, err, got)
		}
	}
}
