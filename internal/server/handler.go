package server

import (
	"context"
	"net/http"
	"strings"
	"time"

	"github.com/klauspost/compress/gzhttp"

	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/search"
	"github.com/pdssite/pdssite/internal/store"
)

// gzipTag marks the ETag of a compressed answer, whose bytes are not the file's.
const gzipTag = "-gzip"

// site is where a site's files are: in a folder, or on a static host.
type site interface {
	// edition returns the latest. It may be a moment old, unless that one is doubted.
	edition(ctx context.Context, doubted bool) (edition, error)
	serveFile(w http.ResponseWriter, r *http.Request, name string)
}

type handler struct {
	site   site
	budget *budget
}

// NewHandler returns the handler for the site in a folder or at an address. It follows rebuilds.
func NewHandler(ctx context.Context, place string) (http.Handler, error) {
	handler, _, err := open(ctx, place)
	return handler, err
}

// open also returns the engine of the site as it is now.
func open(ctx context.Context, place string) (http.Handler, *search.Engine, error) {
	h := &handler{site: &folderSite{Folder: store.Folder(place)}, budget: newBudget()}
	if store.IsURL(place) {
		remote, err := store.NewRemote(place)
		if err != nil {
			return nil, nil, fault.Usage("%w", err)
		}
		h.site = &remoteSite{Remote: remote}
	}
	first, err := h.site.edition(ctx, false)
	if err != nil {
		return nil, nil, store.NoSite(place, err)
	}
	compress, err := gzhttp.NewWrapper(gzhttp.SuffixETag(gzipTag), gzhttp.EnableZstd(false), gzhttp.ContentTypeFilter(isText))
	if err != nil {
		return nil, nil, err
	}
	compressed := compress(h)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if tags := r.Header.Get("If-None-Match"); tags != "" {
			r.Header.Set("If-None-Match", strings.ReplaceAll(tags, gzipTag+`"`, `"`))
		}
		compressed.ServeHTTP(&impatientWriter{w}, r)
	}), first.engine, nil
}

func isText(contentType string) bool {
	return strings.HasPrefix(contentType, "text/") || strings.Contains(contentType, "json") ||
		strings.Contains(contentType, "xml") || strings.Contains(contentType, "csv")
}

func (h *handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	const methods = "GET, HEAD, POST, OPTIONS"
	header := w.Header()
	header.Set("Access-Control-Allow-Origin", "*")
	header.Set("Access-Control-Expose-Headers", "*")
	header.Set("X-Content-Type-Options", "nosniff")
	if r.Method != http.MethodGet && r.Method != http.MethodHead {
		header.Set("Allow", methods)
	}
	switch {
	case r.Method == http.MethodOptions:
		header.Set("Access-Control-Allow-Methods", methods)
		header.Set("Access-Control-Allow-Headers", "Accept, Content-Type, Range, If-None-Match, If-Range, *")
		header.Set("Access-Control-Max-Age", "86400")
		w.WriteHeader(http.StatusNoContent)
	case isForEngine(r):
		h.answer(w, r)
	default:
		h.serveFile(w, r)
	}
}

// isForEngine leaves to the files only the pages that stand in for a route on a
// static host, as search/index.html and, in a browser, search/.
func isForEngine(r *http.Request) bool {
	if !search.IsRoute(r.URL.EscapedPath()) {
		return false
	}
	_, rest, inFolder := strings.Cut(strings.TrimLeft(r.URL.Path, "/"), "/")
	isPage := rest == "index.html" || inFolder && rest == "" && strings.Contains(r.Header.Get("Accept"), "text/html")
	return !isPage || r.Method == http.MethodPost
}

// impatientWriter drops a client that has stopped reading.
type impatientWriter struct {
	http.ResponseWriter
}

func (w *impatientWriter) Write(data []byte) (int, error) {
	// A writer that has no deadlines, as in tests, has no client to wait for.
	_ = http.NewResponseController(w.ResponseWriter).SetWriteDeadline(time.Now().Add(stallTimeout))
	return w.ResponseWriter.Write(data)
}

func (w *impatientWriter) Unwrap() http.ResponseWriter { return w.ResponseWriter }
