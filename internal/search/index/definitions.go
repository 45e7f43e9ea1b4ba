package index

import (
	"context"

	"github.com/pdssite/pdssite/internal/search/shard"
)

// Definitions returns what the dictionaries say of each attribute. It must not be changed.
func (ix *Index) Definitions(ctx context.Context) (map[string]string, error) {
	if kept := ix.definitions.Load(); kept != nil {
		return *kept, nil
	}
	if !ix.Site.Defined {
		return map[string]string{}, nil
	}
	files, err := ix.store.Fetch(ctx, []string{shard.DefinitionsPath})
	if err != nil {
		return nil, err
	}
	definitions, err := shard.DecodeDefinitions(files[0])
	if err != nil {
		return nil, &DamagedError{shard.DefinitionsPath, err}
	}
	ix.definitions.Store(&definitions)
	return definitions, nil
}
