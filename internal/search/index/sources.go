package index

import (
	"context"

	"github.com/pdssite/pdssite/internal/search/field"
)

type sourcesKey struct{}

// WithSources returns a context under which reading a portal's records marks
// their members in sources, which runs beside Site.Members. Such a context is for
// one goroutine.
func WithSources(ctx context.Context, sources []bool) context.Context {
	return context.WithValue(ctx, sourcesKey{}, sources)
}

// NotesSources reports whether a context comes from WithSources.
func NotesSources(ctx context.Context) bool {
	return ctx.Value(sourcesKey{}) != nil
}

func (ix *Index) noteSources(ctx context.Context, records []field.Record) {
	sources, _ := ctx.Value(sourcesKey{}).([]bool)
	for i := 0; sources != nil && i < len(records); i++ {
		if member := ix.Site.MemberOf(records[i].First(field.PageURL)); member >= 0 {
			sources[member] = true
		}
	}
}
