package server

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"path"
	"strings"
	"sync"
	"time"

	"github.com/cespare/xxhash/v2"

	"github.com/pdssite/pdssite/internal/search"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/shard"
	"github.com/pdssite/pdssite/internal/store"
	"github.com/pdssite/pdssite/internal/web"
)

const (
	// freshness is how long a hosted site is taken to be as it was.
	freshness = time.Second
	// checkPatience is how long an answer waits to learn whether it still is.
	checkPatience = 3 * time.Second
	// respite is how long no answer waits for a host that has failed to tell.
	respite     = 10 * time.Second
	maxManifest = 64 << 20
)

// remoteSite is a site on a static host. The engine's own bounded cache keeps its
// shards, and all other files pass through.
type remoteSite struct {
	*store.Remote

	lock    sync.Mutex
	last    edition
	checked time.Time
}

// edition keeps to the last one while the host is down, since much of that is cached.
func (s *remoteSite) edition(ctx context.Context, doubted bool) (edition, error) {
	asked := time.Now()
	s.lock.Lock()
	defer s.lock.Unlock()
	if s.last.engine != nil {
		if s.checked.After(asked) || !doubted && asked.Sub(s.checked) < freshness {
			return s.last, nil
		}
		var cancel func()
		ctx, cancel = context.WithTimeout(context.WithoutCancel(ctx), checkPatience)
		defer cancel()
	}
	err := s.refresh(ctx)
	s.checked = time.Now()
	if s.last.engine == nil {
		return edition{}, err
	} else if err != nil {
		s.checked = s.checked.Add(respite)
	}
	return s.last, nil
}

func (s *remoteSite) refresh(ctx context.Context) error {
	file, err := s.OpenFresh(ctx, shard.SitePath)
	if err != nil {
		return err
	}
	defer file.Close()
	manifest, err := io.ReadAll(io.LimitReader(file, maxManifest))
	tag := fmt.Sprintf("%x", xxhash.Sum64(manifest))
	if err != nil || tag == s.last.tag {
		return err
	}
	engine, err := search.Open(ctx, remoteStore{s.Remote, manifest})
	if err == nil {
		s.last = edition{engine, tag}
	}
	return err
}

// remoteStore holds an engine to one manifest, and tells its clients when the host is at fault.
type remoteStore struct {
	*store.Remote
	manifest []byte
}

func (s remoteStore) Fetch(ctx context.Context, paths []string) ([][]byte, error) {
	if len(paths) == 1 && paths[0] == shard.SitePath {
		return [][]byte{s.manifest}, nil
	}
	files, err := s.Remote.Fetch(ctx, paths)
	return files, blameHost(err)
}

func (s remoteStore) Open(ctx context.Context, path string) (io.ReadCloser, error) {
	file, err := s.Remote.Open(ctx, path)
	return file, blameHost(err)
}

func blameHost(err error) error {
	if web.IsDown(err) {
		return &exchange.Error{Status: http.StatusBadGateway, Message: err.Error(), Fix: "try again later"}
	}
	return err
}

func (s *remoteSite) serveFile(w http.ResponseWriter, r *http.Request, name string) {
	asked := http.Header{}
	copyHeaders(asked, r.Header, "Range", "If-Range", "If-None-Match", "If-Modified-Since")
	response, err := s.Request(r.Context(), r.Method, name, asked)
	if err != nil {
		http.Error(w, err.Error(), http.StatusBadGateway)
		return
	}
	defer response.Body.Close()
	switch response.StatusCode {
	case http.StatusOK, http.StatusPartialContent, http.StatusNotModified, http.StatusRequestedRangeNotSatisfiable:
	case http.StatusNotFound, http.StatusGone, http.StatusForbidden: // the last is how a bucket says so
		if s.has(r.Context(), name+"/index.html") {
			redirectToFolder(w, r, name)
		} else {
			http.NotFound(w, r)
		}
		return
	default:
		http.Error(w, "the site's host answered "+response.Status, http.StatusBadGateway)
		return
	}
	if strings.HasSuffix(response.Request.URL.Path, "/"+path.Base(name)+"/") {
		redirectToFolder(w, r, name)
		return
	}
	copyHeaders(w.Header(), response.Header, "Content-Type", "Content-Length", "Content-Range", "Content-Encoding", "Accept-Ranges", "ETag",
		"Last-Modified")
	describeFile(w.Header(), name)
	w.WriteHeader(response.StatusCode)
	if _, err := io.Copy(w, response.Body); err != nil {
		panic(http.ErrAbortHandler) // only a broken connection tells that the body is not whole
	}
}

func (s *remoteSite) has(ctx context.Context, name string) bool {
	response, err := s.Request(ctx, http.MethodHead, name, nil)
	return err == nil && response.Body.Close() == nil && response.StatusCode == http.StatusOK
}

func copyHeaders(to, from http.Header, names ...string) {
	for _, name := range names {
		if value := from.Get(name); value != "" {
			to.Set(name, value)
		}
	}
}
