//go:build lean

package protocol

import (
	"context"

	"github.com/pdssite/pdssite/internal/search/dialect"
	"github.com/pdssite/pdssite/internal/search/query"
)

func (*request) writePackage(context.Context, query.Node) error {
	return dialect.ErrLean
}

func (*request) writeTable(context.Context, query.Node) error {
	return dialect.ErrLean
}
