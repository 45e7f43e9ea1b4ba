// Package dialect holds what the three protocols do alike: how a field may be
// spelled, which records a search sees, and how a page of results is read.
package dialect

import (
	"context"
	"errors"
	"strconv"
	"time"

	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/search/query"
)

// ErrLean declines a request for archived files, before any of the answer is
// written. The build tag lean leaves out all that reads them: ZIP, transform and
// the label parser.
var ErrLean = errors.New("this build of the engine reads no archived files")

// Call is one request on its way through a protocol.
type Call struct {
	Index    *index.Index
	Store    index.Store
	Request  *exchange.Request
	Params   exchange.Params
	Response *exchange.Response
	Started  time.Time
	// Sources marks the members of a portal whose records have been read.
	Sources []bool

	clauses  int
	resolved map[string][]string
}

// Milliseconds returns how long the request has taken so far.
func (c *Call) Milliseconds() int {
	return int(time.Since(c.Started).Milliseconds())
}

// CountClause refuses a request once it has too many conditions, in all its
// parameters together.
func (c *Call) CountClause() error {
	c.clauses++
	if c.clauses > exchange.MaxClauses {
		return &query.Error{
			Message: "the request has more than " + strconv.Itoa(exchange.MaxClauses) + " clauses",
			Fix:     "split it into several requests, or use a wildcard or a range",
		}
	}
	return nil
}

// Vocabulary returns the call's side of a query parser, with a protocol's own
// names for some fields.
func (c *Call) Vocabulary(ctx context.Context, aliases map[string]string) query.Vocabulary {
	return query.Vocabulary{
		Field: func(name string) (string, error) {
			fields, err := c.namesakes(ctx, name, aliases)
			return query.Namesakes(fields), err
		},
		CountClause: c.CountClause,
	}
}

// CheckPageSize refuses a page that is too long for a format that is no export.
func CheckPageSize(parameter string, rows int, export string) error {
	if rows <= exchange.MaxPageRows {
		return nil
	}
	return exchange.BadParameter(parameter, "a page holds at most "+strconv.Itoa(exchange.MaxPageRows)+" rows",
		"ask for several pages, or export any number with "+export)
}

// FacetFields resolves the fields to count, each of which costs a pass over its values.
func (c *Call) FacetFields(ctx context.Context, parameter string, names []string, aliases map[string]string) ([]string, error) {
	const most = 100
	if len(names) > most {
		return nil, exchange.BadParameter(parameter, "it has more than "+strconv.Itoa(most)+" fields", "split it into several requests")
	}
	return c.Fields(ctx, parameter, names, aliases)
}

// Distinct returns the first of each value, in order.
func Distinct(values []string) []string {
	var kept []string
	seen := map[string]bool{}
	for _, value := range values {
		if !seen[value] {
			seen[value], kept = true, append(kept, value)
		}
	}
	return kept
}
