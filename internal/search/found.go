//go:build !lean

package search

import (
	"context"

	"github.com/pdssite/pdssite/internal/search/dialect"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/search/protocol"
)

// Find returns the matches of a query, as search?table= sees them, with the warnings that its answer would have.
func (e *Engine) Find(ctx context.Context, q string, columns []string) (found *protocol.Found, warnings []string, err error) {
	sources := make([]bool, len(e.index.Site.Members))
	if e.IsPortal() {
		ctx = index.WithSources(ctx, sources)
	}
	params := exchange.Params{{Name: "q", Value: q}}
	for _, name := range columns {
		params = append(params, exchange.Param{Name: "column", Value: name})
	}
	found, err = protocol.Find(ctx, &dialect.Call{Index: e.index, Store: e.store, Request: &exchange.Request{}, Params: params})
	if err != nil {
		return nil, nil, err
	}
	return found, append(e.MemberWarnings(ctx, sources), e.index.Site.ReviewNotices(sources)...), nil
}
