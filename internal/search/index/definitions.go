package index

import (
	"context"
	"strings"

	"github.com/pdssite/pdssite/internal/search/shard"
)

// Definitions is what the dictionaries say, as shard.DefinitionsPath has it.
type Definitions map[string]string

// Of returns the definition of a field, or "".
func (d Definitions) Of(name string) string {
	_, attribute, _ := strings.Cut(name, ".")
	return d[attribute]
}

// Definitions returns the site's, which must not be changed.
func (ix *Index) Definitions(ctx context.Context) (Definitions, error) {
	if kept := ix.definitions.Load(); kept != nil {
		return *kept, nil
	}
	if !ix.Site.Defined {
		return Definitions{}, nil
	}
	files, err := ix.store.Fetch(ctx, []string{shard.DefinitionsPath})
	if err != nil {
		return nil, err
	}
	definitions, err := shard.DecodeDefinitions(files[0])
	if err != nil {
		return nil, &DamagedError{shard.DefinitionsPath, err}
	}
	ix.definitions.Store(new(Definitions(definitions)))
	return definitions, nil
}
