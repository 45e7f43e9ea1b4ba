// Package api answers the PDS Search API, below api/search/1 and api/search/1.1.
//
// It accepts both the conventions of 2022 and what NASA's registry accepts
// today, and answers in today's shapes. openapi.json describes the routes.
package api

import (
	"context"
	_ "embed" // for the OpenAPI document
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/render"
	"github.com/pdssite/pdssite/internal/search/dialect"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/query"
)

// Root is the API's path below a site's root.
const Root = "api/search/1/"

// OpenAPI describes the API. Its server is relative to the document itself.
//
//go:embed openapi.json
var OpenAPI string

var (
	parameters = []string{"q", "keywords", "fields", "start", "limit", "sort", "search-after", "facet-fields", "facet-limit"}
	routes     = []string{"products", "bundles", "collections", "classes", "properties", "health", "openapi.json"}
)

type request struct {
	*dialect.Call
	format format
	// defaultLimit is 25 in the conventions of 2022, and 100 today.
	defaultLimit int
}

// Answer answers a request whose path follows "api".
func Answer(ctx context.Context, call *dialect.Call, path []string) error {
	if len(path) < 2 || path[0] != "search" || !slices.Contains([]string{"1", "1.0", "1.1"}, path[1]) {
		return notFound("there is no such API or version", "start the path with "+Root)
	}
	r := &request{Call: call, defaultLimit: 100}
	if path[1] != "1" {
		r.defaultLimit = 25
	}
	path = path[2:]
	if len(path) == 0 || slices.Equal(path, []string{"openapi.json"}) {
		render.Raw(call.Response.Begin(exchange.StatusOK, render.TypeJSON), OpenAPI)
		return nil
	}
	if len(path) == 1 && (path[0] == "health" || path[0] == "healthcheck") {
		return r.writeHealth(ctx)
	}
	for _, param := range call.Params {
		if !slices.Contains(parameters, param.Name) {
			return exchange.BadParameter("", "there is no parameter "+exchange.Quote(param.Name), dialect.SuggestOrList(param.Name, parameters))
		}
	}
	if err := call.Params.Once("q", "start", "limit", "facet-limit"); err != nil {
		return err
	}
	var err error
	if r.format, err = negotiate(call.Request.Header["accept"]); err != nil {
		return err
	}
	if r.format.shape == labelled && !readsLabels {
		return dialect.ErrLean
	}
	return r.route(ctx, path)
}

func (r *request) route(ctx context.Context, path []string) error {
	class, rest := "", path[1:]
	switch path[0] {
	case "products":
	case "bundles", "collections":
		class = path[0]
	case "classes":
		if len(rest) == 0 {
			return r.writeClasses(ctx)
		}
		class, rest = rest[0], rest[1:]
	case "properties":
		if len(rest) == 0 {
			return r.writeProperties(ctx)
		}
		return notFound("there is nothing below properties", "use "+Root+"properties")
	default:
		return notFound("there is no route "+exchange.Quote(path[0]), dialect.SuggestOrList(path[0], routes))
	}
	ofClass, err := r.classCondition(ctx, class)
	if err != nil {
		return err
	}
	if len(rest) == 0 {
		return r.list(ctx, ofClass, true)
	}
	return r.routeProduct(ctx, ofClass, rest[0], strings.Join(rest[1:], "/"))
}

// Resolve answers resolve/ID and resolve?id=ID with a redirect to the page of a
// LIDVID, or of the latest version of a LID or alias.
func Resolve(ctx context.Context, call *dialect.Call, path []string) error {
	id := call.Params.First("id")
	if len(path) > 0 {
		id = strings.Join(path, "/")
	}
	if id == "" {
		return exchange.BadParameter("id", "it is missing", "write resolve?id=LID or resolve?id=LIDVID")
	}
	record, err := find(ctx, call, query.And{}, id)
	if err != nil {
		return err
	}
	page := call.Request.Link(record.First(field.PageURL))
	w := call.Response.Begin(exchange.StatusFound, render.TypeText, exchange.Header{Name: "Location", Value: page})
	render.Raw(w, page, "\n")
	return nil
}

func notFound(message, fix string) error {
	return &exchange.Error{Status: exchange.StatusNotFound, Message: message, Fix: fix}
}

// Refuse answers with the error that NASA's OpenAPI document promises, or with
// a line of text to a client that reads no JSON.
func Refuse(call *dialect.Call, fault *exchange.Error) {
	chosen, err := negotiate(call.Request.Header["accept"])
	if err != nil || !strings.Contains(chosen.mediaType, "json") {
		call.RefuseText(fault)
		return
	}
	tree := render.NewTree(call.Response.Begin(fault.Status, render.TypeJSON), render.JSON)
	tree.Object("")
	tree.String("request", strings.Join(call.Request.Segments(), "/"))
	tree.String("message", fault.Error())
	dialect.Locate(tree, fault)
	tree.End()
}
