package server

import (
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/pdssite/pdssite/internal/search/exchange"
)

// hosted serves the folder that is current, or fails if that is "".
func hosted(t *testing.T, dir string) (current *atomic.Value, handler http.Handler) {
	current = new(atomic.Value)
	current.Store(dir)
	host := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if dir := current.Load().(string); dir != "" {
			http.StripPrefix("/pds", http.FileServer(http.Dir(dir))).ServeHTTP(w, r)
			return
		}
		w.Header().Set("Retry-After", "3600")
		w.WriteHeader(http.StatusServiceUnavailable)
	}))
	t.Cleanup(host.Close)
	return current, newHandler(t, host.URL+"/pds/")
}

func TestAHostedSiteAnswersAsItsFolderDoes(t *testing.T) {
	dir := writeSite(t, t.TempDir(), 2)
	_, remote := hosted(t, dir)
	local := newHandler(t, dir)
	for _, c := range [][]string{
		{"/"}, {"/docs?a=b"}, {"/docs/"}, {"/absent"}, {"/.git/config"}, {"/archive/../.git/config"}, {"/archive/0.tab"},
		{"/archive/0.tab", "Range", "bytes=3-8"},
		{"/pdap?RESOURCE_CLASS=PRODUCT"}, {"/search?return-type=urls"}, {"/search?rows=1&package=zip"}, {"/api/search/1/products/urn:a:p001"},
	} {
		got, want := call(remote, "GET", c[0], c[1:]...), call(local, "GET", c[0], c[1:]...)
		same := got.Code == want.Code && got.Body.String() == want.Body.String()
		for _, name := range []string{"Content-Type", "Content-Range", "Content-Security-Policy", "Location", "Cache-Control"} {
			same = same && got.Header().Get(name) == want.Header().Get(name)
		}
		if !same {
			t.Errorf("%s gives %d %v %.200s, not %d %v %.200s", c, got.Code, got.Header(), got.Body, want.Code, want.Header(), want.Body)
		}
	}
}

func TestAHostedSiteIsFollowed(t *testing.T) {
	const request = "/search?return-type=json"
	three, four := writeSite(t, t.TempDir(), 3), writeSite(t, t.TempDir(), 4)
	current, handler := hosted(t, writeSite(t, t.TempDir(), 2))
	// The first edition's shards are gone before they were ever asked for.
	current.Store(three)
	if got := call(handler, "GET", request); !strings.Contains(got.Body.String(), `"numFound":3`) {
		t.Errorf("just after a rebuild: %d %s", got.Code, got.Body)
	}
	current.Store(four)
	time.Sleep(freshness)
	if got := call(handler, "GET", request); !strings.Contains(got.Body.String(), `"numFound":4`) {
		t.Errorf("with all shards cached: %d %s", got.Code, got.Body)
	}
	current.Store("")
	time.Sleep(freshness)
	for target, want := range map[string]int{request: 200, "/archive/0.tab": 502, "/search?rows=1&package=zip": 502} {
		if got := call(handler, "GET", target); got.Code != want {
			t.Errorf("with the host down, %s gives %d %s", target, got.Code, got.Body)
		}
	}
}

func TestHeavyWorkWaitsItsTurnOrIsRefused(t *testing.T) {
	b := newBudget()
	var held, most atomic.Int64
	gate, outcomes := make(chan struct{}), make(chan error)
	for range maxHeavy + 3 {
		go func() {
			ctx, leave := b.admit(t.Context(), func() {})
			release, err := exchange.Reserve(ctx, heavyMemory/2)
			if err == nil {
				most.Add(max(held.Add(1)-2, 0))
				<-gate
				held.Add(-1)
				release()
			}
			leave()
			outcomes <- err
		}()
	}
	for range 3 {
		if err := <-outcomes; err == nil || exchange.Describe(err).Status != http.StatusServiceUnavailable {
			t.Errorf("past the queue's length: %v", err)
		}
	}
	light, _ := b.admit(t.Context(), func() {})
	if _, err := exchange.Reserve(light, lightMemory); err != nil {
		t.Errorf("light work: %v", err)
	}
	close(gate)
	for range maxHeavy {
		if err := <-outcomes; err != nil {
			t.Error(err)
		}
	}
	if most.Load() > 0 || b.requests.Load() != 0 {
		t.Errorf("the budget was overrun %d times, and %d requests are left", most.Load(), b.requests.Load())
	}
}

func TestFacetQueriesAreLimited(t *testing.T) {
	handler := newHandler(t, writeSite(t, t.TempDir(), 2))
	for count, want := range map[int]int{1000: 200, 1001: 400} {
		form := "return-type=json"
		for i := range count {
			form += "&facet.query=w" + strconv.Itoa(i)
		}
		request, got := httptest.NewRequest("POST", "/search", strings.NewReader(form)), httptest.NewRecorder()
		request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
		handler.ServeHTTP(got, request)
		if got.Code != want {
			t.Errorf("%d give %d %.200s", count, got.Code, got.Body)
		}
	}
}
