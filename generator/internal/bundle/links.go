package bundle

import (
	"io/fs"
	"os"
	"sort"
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
	"github.com/pdssite/pdssite/internal/pds4/object"
)

// Find returns the product with an ID, or nil. A bare LID means the latest version.
func (a *Archive) Find(id lidvid.ID) *Product {
	placed := func(p *Product) bool { return p.Origin != Unreadable && p.Origin != Duplicate }
	after := sort.Search(len(a.Products), func(i int) bool {
		p := a.Products[i]
		return !placed(p) || lidvid.CompareLIDs(p.ID.LID, id.LID) > 0
	})
	for i := after - 1; i >= 0 && a.Products[i].ID.LID == id.LID; i-- {
		if id.VID == "" || a.Products[i].ID.VID == id.VID {
			return a.Products[i]
		}
	}
	return nil
}

// WithID returns the product whose ID is written exactly so, or nil. Splitting
// would not do: a faulty LID may hold "::" itself, and a version may be missing.
func (a *Archive) WithID(written string) *Product {
	for end := range len(written) + 1 {
		if end < len(written) && !strings.HasPrefix(written[end:], "::") {
			continue
		}
		id := lidvid.ID{LID: written[:end], VID: strings.TrimPrefix(written[end:], "::")}
		found := a.Find(id)
		if found != nil && id.VID == "" && found.Versions != nil {
			found = found.Versions[0] // where a label without a version sorts
		}
		if found != nil && found.ID == id {
			return found
		}
	}
	return nil
}

// ReferencesOf returns the products that a label refers to, other than context
// products, at less cost than Load.
func (a *Archive) ReferencesOf(product *Product) ([]lidvid.ID, error) {
	if product.file == nil {
		return nil, nil
	}
	facts, err := a.loadFacts(product)
	var ids []lidvid.ID
	for _, reference := range facts.References {
		if !reference.Context {
			ids = append(ids, reference.ID)
		}
	}
	return ids, err
}

// Root returns the label's root element, or nil where there is no tree.
func (d *Detail) Root() *label.Node {
	if d.Label == nil {
		return nil
	}
	return d.Label.Root
}

// Whole reports whether everything in the root's folder is input.
func (r *Root) Whole() bool {
	return r.folder.Whole
}

// File finds a file of the input by its path below the site's archive folder. The
// file's own Path may differ in letter case.
func (a *Archive) File(path string) (_ InputFile, found bool) {
	name, within, _ := strings.Cut(path, "/")
	for _, root := range a.Roots {
		if root.Name != name {
			continue
		}
		if file := root.folder.Top.Find(within).File; file != nil {
			return InputFile{name + "/" + file.Path(), file.Size, file}, true
		}
	}
	return InputFile{}, false
}

// Open opens a file of the input by its path below the site's archive folder.
func (a *Archive) Open(path string) (*os.File, error) {
	if file, found := a.File(path); found {
		return file.Open()
	}
	return nil, &fs.PathError{Op: "open", Path: path, Err: fs.ErrNotExist}
}

// FileOf returns the file of a data object, or nil if it is not present.
func (d *Detail) FileOf(o object.Object) *File {
	for i := range d.Files {
		if file := &d.Files[i]; file.Present && file.Name == o.File {
			return file
		}
	}
	return nil
}
