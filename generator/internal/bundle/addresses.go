package bundle

import (
	"cmp"
	"context"
	"maps"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/pdssite/pdssite/generator/internal/input"
	"github.com/pdssite/pdssite/generator/internal/schemas"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

// FetchSchemas downloads into the cache the schemas that the input's labels
// name and that no source has yet.
func FetchSchemas(ctx context.Context, options Options, report func(schemas.Outcome)) error {
	options.Jobs = cmp.Or(options.Jobs, runtime.GOMAXPROCS(0))
	if options.Progress == nil {
		options.Progress = func(string, int, int) {}
	}
	archive := &Archive{}
	defer archive.Close()
	if err := archive.openRoots(ctx, options); err != nil {
		return err
	}
	addresses, err := archive.schemaAddresses(ctx, options)
	if err != nil {
		return err
	}
	if len(addresses) == 0 {
		return fault.Input("found no PDS4 label that names a schema in %s", strings.Join(options.Inputs, ", "))
	}
	sources := schemas.Sources{Given: options.Schemas, Bundled: bundledSchemas(archive.Roots), Cache: schemas.DefaultCache()}
	return schemas.Fetcher{Sources: sources}.Fetch(ctx, addresses, report)
}

func (a *Archive) schemaAddresses(ctx context.Context, options Options) ([]string, error) {
	files := a.labelFiles(options)
	var mu sync.Mutex
	found, done := map[string]bool{}, 0
	err := inParallel(ctx, options.Jobs, len(files), func(context.Context) func(int) error {
		return func(i int) error {
			addresses := addressesIn(files[i])
			mu.Lock()
			defer mu.Unlock()
			for _, address := range addresses {
				found[strings.Clone(address)] = true
			}
			done++
			options.Progress("Reading labels", done, len(files))
			return nil
		}
	})
	return slices.Collect(maps.Keys(found)), err
}

// addressesIn passes over a file that is no readable label: validation reports it.
func addressesIn(file *input.File) []string {
	data, err := readAll(file)
	if err != nil {
		return nil
	}
	doc, err := label.Parse(data)
	if err != nil || !isLabel(doc.Root) {
		return nil
	}
	return schemas.Addresses(doc)
}
