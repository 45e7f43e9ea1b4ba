package read

import (
	"context"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/schemas"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/input"
	"github.com/pdssite/pdssite/internal/parallel"
)

// FetchSchemas downloads into the cache the schemas that the input's labels
// name and that no source has yet.
func FetchSchemas(ctx context.Context, options Options, report func(schemas.Outcome)) error {
	a, err := open(ctx, &options)
	if err != nil {
		return err
	}
	defer a.Close()
	named, err := fetchFor(ctx, a, options, report)
	if err == nil && named == 0 {
		return fault.Input("found no PDS4 label that names a schema in %s", strings.Join(options.Inputs, ", "))
	}
	return err
}

// fetchFor also returns how many addresses the labels give.
func fetchFor(ctx context.Context, a *archive.Archive, options Options, report func(schemas.Outcome)) (named int, err error) {
	addresses, err := schemaAddresses(ctx, a, options)
	if err != nil || len(addresses) == 0 {
		return 0, err
	}
	return len(addresses), schemas.Fetcher{Sources: options.sources(a), Mirrors: schemas.KnownMirrors}.Fetch(ctx, addresses, report)
}

func schemaAddresses(ctx context.Context, a *archive.Archive, options Options) ([]string, error) {
	files := labelFiles(a, options)
	var mu sync.Mutex
	found, done := map[string]bool{}, 0
	err := parallel.Each(ctx, options.Jobs, len(files), func(_ context.Context, i int) error {
		addresses := addressesIn(files[i])
		mu.Lock()
		defer mu.Unlock()
		for _, address := range addresses {
			found[strings.Clone(address)] = true
		}
		done++
		options.Progress("Reading labels", done, len(files))
		return nil
	})
	return slices.Collect(maps.Keys(found)), err
}

// addressesIn passes over a file that is no readable label: validation reports it.
func addressesIn(file *input.File) []string {
	doc, _, err := file.ReadLabel()
	if err != nil || !isLabel(doc.Root) {
		return nil
	}
	return schemas.Addresses(doc)
}
