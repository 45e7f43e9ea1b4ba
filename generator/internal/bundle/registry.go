package bundle

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"os"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/input"
	"github.com/pdssite/pdssite/generator/internal/validate"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

const contextClass = "Product_Context"

// registry holds the latest version of each registered context product, by LID.
// It is nil where none was given.
type registry map[string]*registered

type registered struct {
	validate.Registered
	// text is the product's label, if one was read and pages will want it.
	text []byte
}

func (r registry) add(entry *registered) {
	if other := r[entry.ID.LID]; other == nil || lidvid.CompareVersions(other.ID.VID, entry.ID.VID) < 0 {
		r[entry.ID.LID] = entry
	}
}

func readRegistry(ctx context.Context, options Options) (products registry, err error) {
	if options.Context == "" {
		return nil, nil
	}
	if info, statErr := os.Stat(options.Context); statErr == nil && !info.IsDir() {
		products, err = readRegistryList(options.Context)
	} else {
		products, err = readRegistryFolder(ctx, options)
	}
	if err == nil && len(products) == 0 {
		err = fault.Input("%s holds no context product: --context takes a folder of their labels, or registered_context_products.json", options.Context)
	}
	return products, err
}

// readRegistryList reads the list that NASA's validate ships.
func readRegistryList(path string) (registry, error) {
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
	text, _, _ := label.Decode(data)
	if err := json.Unmarshal([]byte(text), &list); err != nil {
		return nil, fault.Input("%s is not a list like registered_context_products.json: %w", path, err)
	}
	products := registry{}
	for _, entry := range list.Products {
		products.add(&registered{Registered: validate.Registered{ID: validate.SplitID(entry.LIDVID), Names: entry.Name, Types: entry.Type}})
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
func readRegistryFolder(ctx context.Context, options Options) (registry, error) {
	roots, err := input.Open([]string{options.Context}, func(string) bool { return true })
	if err != nil {
		return nil, err
	}
	defer roots[0].Close()
	var files []*input.File
	for file := range roots[0].Files() {
		if validate.IsLabelName(file.Name) {
			files = append(files, file)
		}
	}
	entries := make([]*registered, len(files))
	err = inParallel(ctx, options.Jobs, len(files), func(context.Context) func(int) error {
		return func(i int) error {
			text, err := readAll(files[i])
			if err != nil && !errors.Is(err, errTooLarge) {
				return fault.Machine("cannot read %s: %w", files[i].DiskPath(), input.Cause(err))
			}
			entries[i] = register(text, !options.ChecksOnly)
			return nil
		}
	})
	products := registry{}
	for _, entry := range entries {
		if entry != nil {
			products.add(entry)
		}
	}
	return products, err
}

func register(text []byte, keepText bool) *registered {
	doc, err := label.Parse(text)
	if err != nil || doc.Root.Name != contextClass || validate.Identity(doc.Root).LID == "" {
		return nil
	}
	entry := &registered{Registered: validate.Register(doc.Root)}
	if keepText {
		entry.text = text
	}
	return entry
}

var errTooLarge = errors.New("the file is too large")

// readAll reads an XML file that is not itself being checked.
func readAll(file *input.File) ([]byte, error) {
	if file.Size > label.MaxSize {
		return nil, errTooLarge
	}
	opened, err := file.Open()
	if err != nil {
		return nil, err
	}
	defer opened.Close()
	text := make([]byte, file.Size)
	_, err = io.ReadFull(opened, text)
	return text, err
}

func (j *judge) checkContext() {
	if j.registry == nil {
		return
	}
	for _, reference := range j.facts.References {
		if !reference.Context || j.latest[reference.ID.LID] != nil {
			continue
		}
		if entry := j.registry[reference.ID.LID]; entry != nil {
			entry.Check(reference, j.report)
			continue
		}
		j.report(finding.Finding{
			Code: finding.ContextNotFound, Line: reference.Line, Evidence: reference.ID.String(),
			Message: "no registered context product has this LID",
			Fix:     "correct the LID, or have the product registered and add it to those given with --context",
		})
	}
}
