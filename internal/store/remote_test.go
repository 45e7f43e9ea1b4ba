package store

import (
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"
)

func TestRemoteNamesWhatWentWrong(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch strings.TrimPrefix(r.URL.Path, "/sub/") {
		case "a b#?.json":
			_, _ = io.WriteString(w, "content")
		case "refused.json":
			w.WriteHeader(http.StatusForbidden)
		case "short.json":
			w.Header().Set("Content-Length", "10")
		case "silent.json":
			w.(http.Flusher).Flush()
			<-r.Context().Done()
		default:
			http.NotFound(w, r)
		}
	}))
	defer server.Close()
	remote, err := NewRemote(server.URL + "/sub/index.html?q=1#top")
	if err != nil {
		t.Fatal(err)
	}
	if files, err := remote.Fetch(t.Context(), []string{"a b#?.json"}); err != nil || string(files[0]) != "content" {
		t.Errorf("fetched %q, %v", files, err)
	}
	for path, want := range map[string]string{
		"gone.json": "is missing", "refused.json": "403", "short.json": "connection broke", "silent.json": "stopped answering",
	} {
		remote.client.Pause, remote.client.Patience = time.Microsecond, 0
		if path == "silent.json" {
			remote.client.Patience = 20 * time.Millisecond
		}
		if _, err := remote.Fetch(t.Context(), []string{path}); err == nil || !strings.Contains(err.Error(), path) ||
			!strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, want %s", path, err, want)
		}
	}
}
