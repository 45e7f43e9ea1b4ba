package archive

import "github.com/pdssite/pdssite/internal/input"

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
	// Dir is the Input's.
	Dir string
	// Folder is where a site has its files. Release is its place among that
	// folder's, and Mount the path at which it lies there: "" or one that ends in "/".
	Folder  *Folder
	Release int
	Mount   string

	Input *input.Root
	Scope Scope // ScopeAuto only for a whole folder
}

// Related reports whether the root's products are judged together.
func (r *Root) Related() bool {
	return r.Scope != ScopeProduct && r.Scope != ScopeDirectory
}

// AddRoot hands a folder of the input to the archive, which closes it.
func (a *Archive) AddRoot(root *Root) {
	a.Roots, a.roots[root.Input] = append(a.Roots, root), root
}

// Failure returns what has kept any root from being read, if anything has. No finding
// or page can then be trusted.
func (a *Archive) Failure() error {
	for _, root := range a.Roots {
		if err := root.Input.Failure(); err != nil {
			return err
		}
	}
	return nil
}

// RootAt returns the root that a folder lies in.
func (a *Archive) RootAt(folder *input.Folder) *Root { return a.roots[folder.Root] }

// RootOf returns the root that holds a product's label.
func (a *Archive) RootOf(product *Product) *Root {
	return a.roots[product.File.Folder.Root]
}

// Whole reports whether everything in the root's folder is input.
func (r *Root) Whole() bool {
	return r.Input.Whole
}
