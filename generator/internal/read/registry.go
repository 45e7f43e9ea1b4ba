package read

import (
	"context"
	"encoding/json"
	"errors"
	"os"
	"slices"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/validate"
	"github.com/pdssite/pdssite/generator/internal/validate/integrity"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/input"
	"github.com/pdssite/pdssite/internal/parallel"
	"github.com/pdssite/pdssite/internal/pds4/charset"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

// readRegistry merges all the sources of context products. It returns nil if there are none.
func readRegistry(ctx context.Context, options Options) (all integrity.Registry, err error) {
	for _, place := range slices.Concat(options.Contexts, options.AddedContexts) {
		var products integrity.Registry
		if info, statErr := os.Stat(place); statErr == nil && !info.IsDir() {
			products, err = readRegistryList(place)
		} else {
			products, err = readRegistryFolder(ctx, place, options)
		}
		if err == nil && len(products) == 0 {
			err = fault.Input("%s holds no context product: --context takes a folder of their labels, or registered_context_products.json", place)
		}
		if err != nil {
			return nil, err
		}
		if all == nil {
			all = integrity.Registry{}
		}
		for _, entry := range products {
			all.Add(entry)
		}
	}
	return all, nil
}

// readRegistryList reads the list that NASA's validate ships.
func readRegistryList(path string) (integrity.Registry, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var list struct {
		Products []struct {
			Name, Type oneOrMany
			LIDVID     string
		} `json:"Product_Context"`
	}
	text, err := charset.Exact(path, data)
	if err != nil {
		return nil, fault.Input("%w", err)
	}
	if err := json.Unmarshal([]byte(text), &list); err != nil {
		return nil, fault.Input("%s is not a list like registered_context_products.json: %w", path, err)
	}
	products := integrity.Registry{}
	for _, entry := range list.Products {
		products.Add(&integrity.Registered{Registered: validate.Registered{
			ID: validate.SplitID(entry.LIDVID), Names: entry.Name, Types: entry.Type,
		}})
	}
	return products, nil
}

// oneOrMany is a list of strings, or the single string that older lists have.
type oneOrMany []string

func (o *oneOrMany) UnmarshalJSON(data []byte) error {
	if data[0] == '"' {
		*o = make([]string, 1)
		return json.Unmarshal(data, &(*o)[0])
	}
	return json.Unmarshal(data, (*[]string)(o))
}

// readRegistryFolder passes over files that are no sound context label: a
// reference to one is then reported as not registered.
func readRegistryFolder(ctx context.Context, folder string, options Options) (integrity.Registry, error) {
	roots, err := input.Open(ctx, []string{folder}, input.Options{})
	if err != nil {
		return nil, err
	}
	defer roots[0].Close()
	var files []*input.File
	for file := range roots[0].Files() {
		if validate.IsLabelName(file.Name()) {
			files = append(files, file)
		}
	}
	if err := roots[0].Failure(); err != nil {
		return nil, err
	}
	entries := make([]*integrity.Registered, len(files))
	err = parallel.Each(ctx, options.Jobs, len(files), func(_ context.Context, i int) error {
		text, err := files[i].ReadText()
		if err != nil && !errors.Is(err, input.ErrTooLarge) {
			return fault.Machine("cannot read %s: %w", files[i].DiskPath(), input.Cause(err))
		}
		entries[i] = register(files[i], text, !options.ChecksOnly)
		return nil
	})
	products := integrity.Registry{}
	for _, entry := range entries {
		if entry != nil {
			products.Add(entry)
		}
	}
	return products, err
}

func register(file *input.File, text []byte, keepText bool) *integrity.Registered {
	doc, err := file.ParseLabel(nil, text)
	if err != nil || doc.Root.Name != archive.ContextClass || archive.Identity(doc.Root).LID == "" {
		return nil
	}
	entry := &integrity.Registered{Registered: validate.Register(doc.Root)}
	if keepText {
		// A tree takes several times the memory of its text, and few are wanted.
		entry.Label = func() (*label.Document, error) { return file.ParseLabel(nil, text) }
	}
	return entry
}
