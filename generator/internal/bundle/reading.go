package bundle

import (
	"io"
	"strings"
	"sync/atomic"

	"github.com/pdssite/pdssite/generator/internal/schemas"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

// reading is what the workers of the first phase share.
type reading struct {
	Options
	archive        *Archive
	schemas        *schemas.Checker
	contexts       contextLists
	skippedOutside atomic.Bool
}

func newReading(options Options, archive *Archive) (*reading, error) {
	checker, err := schemas.NewChecker(schemas.Sources{
		Given: options.Schemas, Bundled: bundledSchemas(archive.Roots), Cache: schemas.DefaultCache(),
	})
	return &reading{Options: options, archive: archive, schemas: checker}, err
}

// bundledSchemas finds the input's own schemas, or those beside a single label.
// Of several with one name, it takes the first, preferring a schema collection's.
func bundledSchemas(roots []*Root) map[string]func() ([]byte, error) {
	found, inCollection := map[string]func() ([]byte, error){}, map[string]bool{}
	for _, root := range roots {
		for file := range root.folder.Files() {
			if !schemas.IsSchemaFile(file.Name) || inCollection[file.Name] {
				continue
			}
			inCollection[file.Name] = strings.Contains(strings.ToLower(file.Folder.Path), "schema")
			if found[file.Name] == nil || inCollection[file.Name] {
				found[file.Name] = func() ([]byte, error) { return readAll(file) }
			}
		}
	}
	return found
}

// unchecked ends with the schemas, so that a report's last line is about them.
func (r *reading) unchecked() []string {
	var sentences []string
	if r.NoContent {
		sentences = append(sentences, "Data files were not read: leave out --no-content to check them.")
	} else if r.skippedOutside.Load() {
		sentences = append(sentences, "Files outside a label's own folder were not read: give a folder that holds them as the input.")
	}
	sentences = append(sentences, "The content of tables and arrays was not checked.")
	return append(sentences, r.schemas.Unchecked()...)
}

func (w *worker) checkSchemas(doc *label.Document) {
	for _, f := range w.schemas.Check(doc) {
		w.report(f)
	}
}

// checkContent is where the objects of a File_Area or Document_File are to be
// checked; unchecked says that they are not yet. It gets the area, the data, the
// file's size and its name in findings. The data are read forward through the
// checksum, and are nil where the file is absent (size -1), is an inventory, or
// is not to be read. A finding without a File is taken to be about the label.
func (w *worker) checkContent(*label.Node, io.Reader, int64, string) {}
