package publish

import (
	"path"

	"github.com/cespare/xxhash/v2"

	"github.com/pdssite/pdssite/generator/internal/archive"
)

// borrowedFiles tells which files the manifests leave out, as they belong to another
// bundle. Files are known by a hash of their paths.
type borrowedFiles struct {
	// files is true for those of borrowed products alone, and folders for those of
	// borrowed collections that hold no other label.
	files   map[uint64]bool
	folders map[string]bool
}

func findBorrowed(a *archive.Archive) (b borrowedFiles, err error) {
	b = borrowedFiles{map[uint64]bool{}, map[string]bool{}}
	for _, borrowed := range []bool{true, false} {
		for _, product := range a.Products {
			if product.Is(archive.Borrowed) != borrowed || product.File == nil || !borrowed && len(b.files) == 0 {
				continue
			}
			outline, err := a.Outline(product)
			if err != nil {
				return b, err
			}
			b.note(product, outline, borrowed)
		}
	}
	return b, nil
}

// note takes the borrowed products first.
func (b borrowedFiles) note(product *archive.Product, outline archive.Outline, borrowed bool) {
	for _, file := range append(outline.Files, outline.LabelFile) {
		if hash := xxhash.Sum64String(file.Path); borrowed {
			b.files[hash] = true
		} else {
			delete(b.files, hash)
		}
	}
	if borrowed && product.Class == archive.CollectionClass {
		b.folders[path.Dir(outline.LabelFile.Path)] = true
	}
	for folder := path.Dir(outline.LabelFile.Path); !borrowed && folder != "."; folder = path.Dir(folder) {
		delete(b.folders, folder)
	}
}

func (b borrowedFiles) has(file string) bool {
	for folder := path.Dir(file); len(b.folders) > 0 && folder != "."; folder = path.Dir(folder) {
		if b.folders[folder] {
			return true
		}
	}
	return b.files[xxhash.Sum64String(file)]
}
