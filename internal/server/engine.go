package server

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/cespare/xxhash/v2"

	"github.com/pdssite/pdssite/internal/search"
	"github.com/pdssite/pdssite/internal/search/exchange"
)

// thinkingTimeout is how long an answer may take to begin.
const thinkingTimeout = time.Minute

// edition is a site as one build left it.
type edition struct {
	engine *search.Engine
	// tag differs from that of other editions.
	tag string
}

func (h *handler) answer(w http.ResponseWriter, r *http.Request) {
	site, err := h.site.edition(r.Context(), false)
	if err != nil {
		http.Error(w, err.Error(), http.StatusServiceUnavailable)
		return
	}
	request, err := engineRequest(r, site.engine.BaseURL())
	if err != nil {
		http.Error(w, "the request's body could not be read", http.StatusBadRequest)
		return
	}
	// A site that seems damaged may just have been rebuilt. The new one then answers.
	var newer edition
	if !h.answerFrom(site, request, w, r, func() bool {
		newer, err = h.site.edition(r.Context(), true)
		return err == nil && newer.tag != site.tag
	}) {
		h.answerFrom(newer, request, w, r, func() bool { return false })
	}
}

// answerFrom writes nothing, and returns false, if the edition is at fault and outdated.
func (h *handler) answerFrom(site edition, request exchange.Request, w http.ResponseWriter, r *http.Request, outdated func() bool) bool {
	writer := &answerWriter{ResponseWriter: w, headOnly: r.Method == http.MethodHead, outdated: outdated}
	// A portal's answer also depends on the state of its members.
	if (r.Method == http.MethodGet || r.Method == http.MethodHead) && !site.engine.IsPortal() {
		// Weak, since an answer reports its own timing.
		key := fmt.Sprint(site.tag, request.BaseURL, request.URL, request.Header["accept"])
		writer.etag = fmt.Sprintf(`W/"%x"`, xxhash.Sum64String(key))
		if strings.Contains(r.Header.Get("If-None-Match"), writer.etag) {
			w.Header().Set("ETag", writer.etag)
			w.WriteHeader(http.StatusNotModified)
			return true
		}
	}
	// Waiting for others is not thinking.
	ctx, leave := h.budget.admit(r.Context(), func() { writer.thinking.Stop() })
	defer leave()
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	writer.thinking = time.AfterFunc(thinkingTimeout, func() {
		cancel(&exchange.Error{Status: http.StatusServiceUnavailable, Message: "the request takes more than a minute", Fix: "narrow it down"})
	})
	defer writer.thinking.Stop()
	err := site.engine.Answer(ctx, request, writer)
	if _, cut := errors.AsType[*search.Interrupted](err); cut && !writer.headOnly {
		// Only a broken connection tells a client that the body is not whole.
		panic(http.ErrAbortHandler)
	}
	return !writer.withheld
}

func engineRequest(r *http.Request, builtFor string) (exchange.Request, error) {
	// One byte more than the limit is enough for the engine to refuse it.
	body, err := io.ReadAll(io.LimitReader(r.Body, exchange.MaxBodySize+1))
	request := exchange.Request{
		Method: r.Method, URL: strings.TrimLeft(r.URL.RequestURI(), "/"), Body: body,
		Header:  map[string]string{"accept": strings.Join(r.Header.Values("Accept"), ","), "content-type": r.Header.Get("Content-Type")},
		BaseURL: "http://" + r.Host + "/", PublicURL: builtFor, Served: true,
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
	outdated func() bool
	withheld bool
}

// Write stops the engine from packing a whole archive that a HEAD would discard.
func (w *answerWriter) Write(data []byte) (int, error) {
	if w.withheld {
		return len(data), nil
	}
	count, err := w.ResponseWriter.Write(data)
	if w.headOnly {
		return count, http.ErrBodyNotAllowed
	}
	return count, err
}

func (w *answerWriter) WriteHeader(status int, headers []exchange.Header) {
	w.thinking.Stop()
	w.withheld = status == exchange.StatusSiteFault && w.outdated()
	if w.withheld {
		return
	}
	if status == http.StatusServiceUnavailable {
		w.Header().Set("Retry-After", "10")
	}
	for _, header := range headers {
		w.Header().Add(header.Name, header.Value)
	}
	w.Header().Set("Cache-Control", "no-cache")
	if status == http.StatusOK && w.etag != "" {
		w.Header().Set("ETag", w.etag)
	}
	w.ResponseWriter.WriteHeader(status)
}
