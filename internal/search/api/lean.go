//go:build lean

package api

import (
	"context"

	"github.com/pdssite/pdssite/internal/render"
	"github.com/pdssite/pdssite/internal/search/dialect"
	"github.com/pdssite/pdssite/internal/search/field"
)

const readsLabels = false

func (*request) writeLabelled(context.Context, *render.Tree, field.Record) error {
	return dialect.ErrLean
}
