// Package search is the engine: it answers a request in any of the three
// protocols from a site's shards.
//
// The same code serves `pdssite query`, `pdssite serve` and, as WebAssembly,
// the browser. It therefore touches no file and no network itself, and neither
// it nor the packages below it import what would make the module large.
package search

import (
	"cmp"
	"context"
	"errors"
	"strings"
	"time"

	"github.com/pdssite/pdssite/internal/search/api"
	"github.com/pdssite/pdssite/internal/search/dialect"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/search/pdap"
	"github.com/pdssite/pdssite/internal/search/protocol"
)

// Engine answers requests about one site as it was when opened. It is safe for
// concurrent use.
type Engine struct {
	index *index.Index
	store index.Store
	// members remembers the state of a portal's sites.
	members memberStates
}

// route is a protocol, under the first segment of a request's path.
type route struct {
	answer func(ctx context.Context, call *dialect.Call, path []string) error
	refuse func(*dialect.Call, *exchange.Error)
}

var routes = map[string]route{
	"pdap":    {pdap.Answer, pdap.Refuse},
	"search":  {protocol.Answer, protocol.Refuse},
	"api":     {api.Answer, api.Refuse},
	"resolve": {api.Resolve, (*dialect.Call).RefuseText},
}

// Open reads a site's manifest.
func Open(ctx context.Context, store index.Store) (*Engine, error) {
	ix, err := index.Open(ctx, store)
	if err != nil {
		return nil, err
	}
	return &Engine{index: ix, store: store, members: memberStates{known: make([]memberState, len(ix.Site.Members))}}, nil
}

// BaseURL returns the address that the site was built for, or "".
func (e *Engine) BaseURL() string {
	return e.index.Site.BaseURL
}

// IsRoute reports whether a URL below a site's root belongs to a protocol.
func IsRoute(url string) bool {
	segments := (&exchange.Request{URL: url}).Segments()
	return len(segments) > 0 && routes[segments[0]].answer != nil
}

// Interrupted is an answer that failed after its status had been sent. Its
// body is incomplete, and the client must not take it for whole.
type Interrupted struct {
	Err error
}

func (e *Interrupted) Error() string { return "the answer is incomplete: " + e.Err.Error() }

func (e *Interrupted) Unwrap() error { return e.Err }

// Answer streams the answer to a request. A request that fails is answered too,
// in its protocol's form of an error, and that error is then returned:
// exchange.Describe classifies it. Only after an *Interrupted is there no
// complete answer, and after dialect.ErrLean none at all.
func (e *Engine) Answer(ctx context.Context, request exchange.Request, w exchange.ResponseWriter) error {
	request.BaseURL = cmp.Or(request.BaseURL, e.BaseURL())
	if request.BaseURL != "" {
		request.BaseURL = strings.TrimSuffix(request.BaseURL, "/") + "/"
	}
	sources := make([]bool, len(e.index.Site.Members))
	if e.IsPortal() {
		ctx = index.WithSources(ctx, sources)
	}
	w = &warningWriter{w, ctx, e, sources}
	call := &dialect.Call{Index: e.index, Store: e.store, Request: &request, Response: exchange.NewResponse(w), Started: time.Now()}
	call.Sources = sources
	chosen, path := routeOf(&request)
	var err error
	if call.Params, err = request.Params(); err == nil {
		err = chosen.answer(ctx, call, path)
	}
	if errors.Is(err, dialect.ErrLean) {
		return err
	}
	if err != nil && ctx.Err() != nil {
		err = context.Cause(ctx)
	}
	if err != nil && call.Response.Sent() {
		return &Interrupted{err}
	}
	if err != nil {
		chosen.refuse(call, exchange.Describe(err))
	}
	if failed := call.Response.Close(); failed != nil {
		return &Interrupted{failed}
	}
	return err
}

// routeOf also accepts the address of the page that stands in for a route on a
// static host, as search/index.html.
func routeOf(request *exchange.Request) (chosen route, path []string) {
	segments := request.Segments()
	if len(segments) == 0 || routes[segments[0]].answer == nil {
		return route{noRoute, (*dialect.Call).RefuseText}, nil
	}
	if len(segments) == 2 && segments[1] == "index.html" {
		segments = segments[:1]
	}
	return routes[segments[0]], segments[1:]
}

func noRoute(_ context.Context, call *dialect.Call, _ []string) error {
	return &exchange.Error{
		Status:  exchange.StatusNotFound,
		Message: "there is no route " + exchange.Quote(strings.Join(call.Request.Segments(), "/")),
		Fix:     "start the request with pdap, search, " + api.Root + " or resolve",
	}
}
