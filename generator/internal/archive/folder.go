package archive

import (
	"context"
	"crypto/md5"
	"encoding/hex"
	"errors"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/input"
)

// Folder is one folder of a site's archive: a root, or several that are releases of
// one bundle or collection.
type Folder struct {
	// Name is the last field of its bundle's LID, or else its first root's own
	// name, made safe and unique.
	Name string
	// Releases has the oldest first.
	Releases []*Root

	// merged has all the files of several releases, in the order of Files.
	merged []InputFile
	// moves has the products that a later one has put out of their place.
	moves  map[*Product]Move
	absent []InputFile
	// spellings has the folders that an earlier release writes in other letter case.
	spellings map[string]string
}

// Move replaces the start of the paths of all a product's files.
type Move struct {
	From, To string
}

// Apply returns the new place of a path.
func (m Move) Apply(path string) string { return m.To + strings.TrimPrefix(path, m.From) }

// Respell puts the files of a subfolder into one whose name differs in letter case.
func (f *Folder) Respell(from, to string) {
	if f.spellings == nil {
		f.spellings = map[string]string{}
	}
	f.spellings[from] = to
}

// Merge settles which file lies at each path, and which products have moved.
func (f *Folder) Merge(files map[string]*input.File, moves map[*Product]Move) {
	f.merged, f.moves = make([]InputFile, 0, len(files)), moves
	for path, file := range files {
		f.merged = append(f.merged, InputFile{path, file.Size, file})
	}
	slices.SortFunc(f.merged, func(x, y InputFile) int { return compareInFolders(x.Path, y.Path) })
}

// Moved returns how many products lie elsewhere than their release has them.
func (f *Folder) Moved() int { return len(f.moves) }

// Place returns the path below the site's archive folder of a path within the root,
// unless a later release takes it.
func (r *Root) Place(path string) string {
	path = r.Folder.Name + "/" + r.Mount + path
	end := strings.LastIndexByte(path, '/')
	if folder, respelled := r.Folder.spellings[path[:end]]; respelled {
		return folder + path[end:]
	}
	return path
}

// PathOf returns the path below the site's archive folder of one of a product's
// files, from its path within the product's root.
func (a *Archive) PathOf(product *Product, path string) string {
	root := a.RootOf(product)
	return root.Folder.moves[product].Apply(root.Place(path))
}

// LabelPath returns the place of a product's label below the site's archive folder, such
// as "insight_rad/data_raw/x.xml". It is empty for a label outside the input.
func (a *Archive) LabelPath(product *Product) string {
	if product.File == nil {
		return product.standIn // one from a site has it
	}
	return a.PathOf(product, product.File.Path())
}

// Seek looks for a file by its path from a folder. A delta leaves out what has not
// changed, so a file that is absent is sought in the earlier releases too. The
// match's Path is within the folder's own root.
func (a *Archive) Seek(folder *input.Folder, relative string) input.Match {
	match, root := folder.Find(relative), a.RootAt(folder)
	if match.File != nil || match.Skipped != nil || match.Path == "" {
		return match
	}
	for _, earlier := range slices.Backward(root.Folder.Releases[:root.Release]) {
		if path, within := strings.CutPrefix(root.Mount+match.Path, earlier.Mount); within {
			if found := earlier.Input.Top.Find(path); found.File != nil && !found.Folded {
				return input.Match{File: found.File, Path: match.Path}
			}
		}
	}
	return match
}

// FromEarlierRelease returns the version before a product's, if an earlier release of its folder brought that.
func (a *Archive) FromEarlierRelease(product *Product) *Product {
	versions := product.Versions()
	at := slices.Index(versions, product)
	if at == 0 {
		return nil
	}
	if then, now := a.RootOf(versions[at-1]), a.RootOf(product); then.Folder != now.Folder || then.Release >= now.Release {
		return nil
	}
	return versions[at-1]
}

// FileOf returns a file that a product describes, or nil if it is not present.
func (a *Archive) FileOf(product *Product, described FileFacts) *input.File {
	if !described.Present {
		return nil
	}
	return a.Seek(product.File.Folder.Root.Top, described.Path).File
}

// Files visits the folder's share of the archive's.
func (f *Folder) Files() iter.Seq[InputFile] {
	return func(yield func(InputFile) bool) {
		absent := f.absent
		for next := range f.present() {
			for ; len(absent) > 0 && compareInFolders(absent[0].Path, next.Path) <= 0; absent = absent[1:] {
				if absent[0].Path != next.Path && !yield(absent[0]) {
					return
				}
			}
			if !yield(next) {
				return
			}
		}
		for len(absent) > 0 && yield(absent[0]) {
			absent = absent[1:]
		}
	}
}

func (f *Folder) present() iter.Seq[InputFile] {
	if f.merged != nil {
		return slices.Values(f.merged)
	}
	return func(yield func(InputFile) bool) {
		root := f.Releases[0]
		for file := range root.Input.Files() {
			if IsPublished(file) && !yield(InputFile{root.Place(file.Path()), file.Size, file}) {
				return
			}
		}
	}
}

func (f *Folder) file(within string) (_ InputFile, found bool) {
	if f.merged != nil {
		at, found := slices.BinarySearchFunc(f.merged, f.Name+"/"+within, func(file InputFile, path string) int {
			return compareInFolders(file.Path, path)
		})
		if found {
			return f.merged[at], true
		}
	} else if file := f.Releases[0].Input.Top.Find(within).File; file != nil && IsPublished(file) {
		return InputFile{f.Name + "/" + file.Path(), file.Size, file}, true
	}
	return InputFile{}, false
}

// compareInFolders is the order of Files: a folder's own, and then its subfolders'.
func compareInFolders(x, y string) int {
	for {
		xName, xRest, xIsFolder := strings.Cut(x, "/")
		yName, yRest, yIsFolder := strings.Cut(y, "/")
		switch {
		case xIsFolder && !yIsFolder:
			return 1
		case yIsFolder && !xIsFolder:
			return -1
		case !xIsFolder || xName != yName:
			return strings.Compare(xName, yName)
		}
		x, y = xRest, yRest
	}
}

// Measure reads a file for its MD5 checksum.
func Measure(ctx context.Context, file *input.File) (string, error) {
	opened, err := file.Open()
	if err != nil {
		return "", err
	}
	defer opened.Close()
	hash := md5.New()
	for err == nil {
		if _, err = io.CopyN(hash, opened, 16<<20); err == nil {
			err = ctx.Err()
		}
	}
	if !errors.Is(err, io.EOF) {
		return "", err
	}
	return hex.EncodeToString(hash.Sum(nil)), nil
}
