package server

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"net/url"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/cespare/xxhash/v2"

	"github.com/pdssite/pdssite/internal/search"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/shard"
	"github.com/pdssite/pdssite/internal/store"
)

// thinkingTimeout is how long an answer may take to begin.
const thinkingTimeout = time.Minute

// edition is a site as one build left it.
type edition struct {
	engine   *search.Engine
	manifest fs.FileInfo
}

// currentSite opens the site anew whenever a build has replaced its manifest.
type currentSite struct {
	folder store.Folder
	lock   sync.Mutex
	last   edition
}

func (s *currentSite) get(ctx context.Context) (edition, error) {
	file, info, err := s.folder.OpenFile(shard.SitePath)
	if err != nil {
		return edition{}, err
	}
	file.Close()
	s.lock.Lock()
	defer s.lock.Unlock()
	if known := s.last.manifest; known != nil && os.SameFile(known, info) && known.ModTime().Equal(info.ModTime()) && known.Size() == info.Size() {
		return s.last, nil
	}
	engine, err := search.Open(ctx, s.folder)
	if err != nil {
		return edition{}, err
	}
	s.last = edition{engine, info}
	return s.last, nil
}

func (h *handler) answer(w http.ResponseWriter, r *http.Request) {
	site, err := h.site.get(r.Context())
	if err != nil {
		http.Error(w, err.Error(), http.StatusServiceUnavailable)
		return
	}
	request, err := engineRequest(r, site.engine.BaseURL())
	if err != nil {
		http.Error(w, "the request's body could not be read", http.StatusBadRequest)
		return
	}
	writer := &answerWriter{ResponseWriter: w, headOnly: r.Method == http.MethodHead}
	// A portal's answer also depends on the state of its members.
	if (r.Method == http.MethodGet || r.Method == http.MethodHead) && !site.engine.IsPortal() {
		// Weak, since an answer reports its own timing.
		key := fmt.Sprint(site.manifest.ModTime().UnixNano(), site.manifest.Size(), request.BaseURL, request.URL, request.Header["accept"])
		writer.etag = fmt.Sprintf(`W/"%x"`, xxhash.Sum64String(key))
		if strings.Contains(r.Header.Get("If-None-Match"), writer.etag) {
			w.Header().Set("ETag", writer.etag)
			w.WriteHeader(http.StatusNotModified)
			return
		}
	}
	ctx, cancel := context.WithCancelCause(r.Context())
	defer cancel(nil)
	writer.thinking = time.AfterFunc(thinkingTimeout, func() {
		cancel(&exchange.Error{Status: http.StatusServiceUnavailable, Message: "the request takes more than a minute", Fix: "narrow it down"})
	})
	defer writer.thinking.Stop()
	err = site.engine.Answer(ctx, request, writer)
	if _, cut := errors.AsType[*search.Interrupted](err); cut && !writer.headOnly {
		// Only a broken connection tells a client that the body is not whole.
		panic(http.ErrAbortHandler)
	}
}

func engineRequest(r *http.Request, builtFor string) (exchange.Request, error) {
	// One byte more than the limit is enough for the engine to refuse it.
	body, err := io.ReadAll(io.LimitReader(r.Body, exchange.MaxBodySize+1))
	request := exchange.Request{
		Method: r.Method, URL: strings.TrimLeft(r.URL.RequestURI(), "/"), Body: body,
		Header:  map[string]string{"accept": strings.Join(r.Header.Values("Accept"), ","), "content-type": r.Header.Get("Content-Type")},
		BaseURL: "http://" + r.Host + "/", Served: true,
	}
	// Behind a proxy, only the site's own address has the right scheme and prefix.
	if public, failed := url.Parse(builtFor); failed == nil && public.Host != "" &&
		(strings.EqualFold(public.Host, r.Host) || strings.EqualFold(public.Host, r.Header.Get("X-Forwarded-Host"))) {
		request.BaseURL = builtFor
	}
	return request, err
}

type answerWriter struct {
	http.ResponseWriter
	etag     string
	thinking *time.Timer
	headOnly bool
}

// Write stops the engine from packing a whole archive that a HEAD would discard.
func (w *answerWriter) Write(data []byte) (int, error) {
	count, err := w.ResponseWriter.Write(data)
	if w.headOnly {
		return count, http.ErrBodyNotAllowed
	}
	return count, err
}

func (w *answerWriter) WriteHeader(status int, headers []exchange.Header) {
	w.thinking.Stop()
	for _, header := range headers {
		w.Header().Add(header.Name, header.Value)
	}
	w.Header().Set("Cache-Control", "no-cache")
	if status == http.StatusOK && w.etag != "" {
		w.Header().Set("ETag", w.etag)
	}
	w.ResponseWriter.WriteHeader(status)
}
