package publish

import (
	"context"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/output"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/search/shard"
)

// definitions returns those of the dictionaries, by names such as geom:incidence_angle.
func (p *publisher) definitions() map[string]string {
	if p.portal != nil {
		return p.portal.Definitions
	}
	return p.archive.Definitions
}

// writeDefinitions keeps those of the attributes that some label has.
func (p *publisher) writeDefinitions(ctx context.Context, files output.Files) error {
	if len(p.definitions()) == 0 {
		return nil
	}
	ix, err := index.Open(ctx, p.site.Update)
	if err != nil {
		return err
	}
	fields, err := ix.Stored(ctx)
	if err != nil {
		return err
	}
	used := map[string]string{}
	for name := range fields {
		_, attribute, _ := strings.Cut(name, ".")
		if text := p.definitions()[attribute]; text != "" {
			used[attribute] = text
		}
	}
	return p.withTwin(files.Write)(shard.DefinitionsPath, shard.EncodeDefinitions(used))
}
