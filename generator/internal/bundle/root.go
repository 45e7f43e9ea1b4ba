package bundle

import (
	"context"
	"io"
	"iter"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync/atomic"

	"github.com/pdssite/pdssite/generator/internal/input"
	"github.com/pdssite/pdssite/generator/internal/validate"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

// Scope says how much of the input is read, and whether it is judged as a whole.
type Scope string

// The scopes. A folder is always read in full.
const (
	// ScopeAuto reads the folder of a bundle's or collection's label, and judges
	// whatever bundles and collections it finds.
	ScopeAuto Scope = ""
	// ScopeProduct checks the given labels, each alone.
	ScopeProduct Scope = "product"
	// ScopeDirectory checks every label in a folder, each alone.
	ScopeDirectory Scope = "directory"
	// ScopeCollection adds names, membership and references, and takes
	// everything in the folder for part of a collection.
	ScopeCollection Scope = "collection"
	// ScopeBundle also expects a bundle to list every collection.
	ScopeBundle Scope = "bundle"
)

// Root is one folder of the input.
type Root struct {
	// Dir is the folder on disk: absolute, and free of links.
	Dir string
	// Name is its folder below the site's archive folder: the last field of its
	// bundle's LID, or else its own name, made safe and unique.
	Name string

	folder *input.Root
	scope  Scope // ScopeAuto only for a whole folder
}

// related reports whether the root's products are judged together.
func (r *Root) related() bool {
	return r.scope != ScopeProduct && r.scope != ScopeDirectory
}

func (a *Archive) openRoots(ctx context.Context, options Options) error {
	switch options.Scope {
	case ScopeAuto, ScopeProduct, ScopeDirectory, ScopeCollection, ScopeBundle:
	default:
		return fault.Usage("the scope is %q: it must be product, directory, collection or bundle", options.Scope)
	}
	if len(options.Inputs) == 0 {
		return fault.Usage("no input: give a bundle, collection, folder or label")
	}
	folders, err := input.Open(options.Inputs, func(file string) bool {
		return options.Scope != ScopeProduct && (options.Scope != ScopeAuto || isAggregateLabel(file))
	})
	if err != nil {
		return err
	}
	a.roots = map[*input.Root]*Root{}
	for _, folder := range folders {
		root := &Root{Dir: folder.Dir, folder: folder, scope: options.Scope}
		if !folder.Whole {
			root.scope = ScopeProduct
		}
		for _, file := range folder.Named {
			file.Mark(markNamed)
		}
		a.Roots, a.roots[folder] = append(a.Roots, root), root
	}
	var total atomic.Int64
	counted := func(files int) { options.Progress("Listing files", int(total.Add(int64(files))), 0) }
	for _, folder := range folders {
		if err := folder.Scan(ctx, options.Jobs, counted); err != nil {
			return err
		}
	}
	return nil
}

func isAggregateLabel(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false // reading it as a label will say why
	}
	defer file.Close()
	head, _ := io.ReadAll(io.LimitReader(file, headSize))
	_, class, _ := label.Sniff(head)
	return isAggregate(class)
}

func isAggregate(class string) bool {
	return class == validate.BundleClass || class == validate.CollectionClass
}

func (a *Archive) rootOf(product *Product) *Root {
	return a.roots[product.file.Folder.Root]
}

// nameRoots gives the roots their names, and the labels their paths.
func (a *Archive) nameRoots() {
	bundles := map[*Root][]*Product{}
	for _, product := range a.labels {
		if product.Class == validate.BundleClass && product.Origin != Unreadable && product.file.Folder.Parent == nil {
			bundles[a.rootOf(product)] = append(bundles[a.rootOf(product)], product)
		}
	}
	taken := map[string]bool{}
	for _, root := range a.Roots {
		name := bundleName(bundles[root])
		if name == "" {
			name = filepath.Base(root.Dir)
		}
		name = safeFolderName(name)
		root.Name = name
		for n := 2; taken[strings.ToLower(root.Name)]; n++ {
			root.Name = name + "-" + strconv.Itoa(n)
		}
		taken[strings.ToLower(root.Name)] = true
	}
	for _, product := range a.labels {
		product.Path = a.rootOf(product).Name + "/" + product.file.Path()
		product.file.Name = product.Path[len(product.Path)-len(product.file.Name):] // frees a copy
	}
}

// bundleName is "" unless the labels are of one bundle, or one was the input.
func bundleName(labels []*Product) string {
	name := ""
	for i, product := range labels {
		switch {
		case product.file.Has(markNamed):
			return product.ID.Name()
		case i == 0:
			name = product.ID.Name()
		case product.ID.LID != labels[0].ID.LID:
			name = ""
		}
	}
	return name
}

// maxFolderName is what Joliet allows without its extension to long names.
const maxFolderName = 64

// safeFolderName, unlike a slug, keeps the case and all of an ordinary name,
// because data hosted elsewhere are found under it.
func safeFolderName(name string) string {
	name = strings.Map(func(r rune) rune {
		if r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z' || r >= '0' && r <= '9' || r == '-' || r == '.' {
			return r
		}
		return '_'
	}, name)
	if name = strings.Trim(name[:min(len(name), maxFolderName)], "."); name == "" {
		return "input"
	}
	// A slug changes the period after a device's name.
	if base, _, _ := strings.Cut(name, "."); len(base) <= len("com1") && !strings.HasSuffix(layout.Slug(base+"."), ".") {
		return "_" + name
	}
	return name
}

// InputFile is a file to publish byte for byte.
type InputFile struct {
	// Path is below the site's archive folder.
	Path string
	Size int64

	file *input.File
}

// Open opens the file. It cannot open one outside the input, whatever has
// changed there since the archive was read.
func (f InputFile) Open() (*os.File, error) { return f.file.Open() }

// Forbidden reports whether this user may not read the file, so that no site has it.
func (f InputFile) Forbidden() bool { return f.file.Forbidden() }

// Unchanged reports whether the file is surely as it was when it was read.
func (f InputFile) Unchanged() bool { return f.file.Unchanged() }

// DiskPath returns the absolute path of the file itself, not of a link to it.
func (f InputFile) DiskPath() string { return f.file.DiskPath() }

// Files visits every file of the input, folder by folder in the order of names.
// For an input that is a single label, those are the label and what it names.
func (a *Archive) Files() iter.Seq[InputFile] {
	return func(yield func(InputFile) bool) {
		for _, root := range a.Roots {
			for file := range root.Files() {
				if !yield(file) {
					return
				}
			}
		}
	}
}

// Files visits the root's share of the archive's.
func (r *Root) Files() iter.Seq[InputFile] {
	return func(yield func(InputFile) bool) {
		for file := range r.folder.Files() {
			wanted := r.folder.Whole || file.Has(markLabel|markDescribed|markMentioned)
			if wanted && !yield(InputFile{r.Name + "/" + file.Path(), file.Size, file}) {
				return
			}
		}
	}
}
