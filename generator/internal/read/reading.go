package read

import (
	"io"
	"strings"
	"sync/atomic"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/schemas"
	"github.com/pdssite/pdssite/generator/internal/validate/content"
	"github.com/pdssite/pdssite/generator/internal/validate/volume"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

// reading is what the workers of the first phase share.
type reading struct {
	Options
	archive        *archive.Archive
	schemas        *schemas.Checker
	contexts       contextLists
	cache          *resultCache
	pds3           pds3Reading
	skippedOutside atomic.Bool
	sawPDF         atomic.Bool
}

func newReading(options Options, a *archive.Archive) (*reading, error) {
	checker, err := schemas.NewChecker(options.sources(a))
	return &reading{Options: options, archive: a, schemas: checker}, err
}

func (o *Options) sources(a *archive.Archive) schemas.Sources {
	return schemas.Sources{Only: o.OnlySchemas, Given: o.Schemas, Bundled: bundledSchemas(a.Roots), Cache: schemas.DefaultCache()}
}

// bundledSchemas finds the input's own schemas, or those beside a single label.
// Of several with one name, it takes the first, preferring a schema collection's.
func bundledSchemas(roots []*archive.Root) map[string]func() ([]byte, error) {
	found, inCollection := map[string]func() ([]byte, error){}, map[string]bool{}
	for _, root := range roots {
		for file := range root.Input.Files() {
			if !schemas.IsSchemaFile(file.Name()) || inCollection[file.Name()] {
				continue
			}
			inCollection[file.Name()] = strings.Contains(strings.ToLower(file.Folder.Path), "schema")
			if found[file.Name()] == nil || inCollection[file.Name()] {
				found[file.Name()] = func() ([]byte, error) { return file.ReadText() }
			}
		}
	}
	return found
}

// unchecked ends with the schemas, so that a report's last line is about them.
func (r *reading) unchecked() []string {
	sentences := r.uncheckedPDS3()
	if r.NoContent {
		sentences = append(sentences, "Data files were not read: leave out --no-content to check them.")
	} else if r.skippedOutside.Load() {
		sentences = append(sentences, "Files outside a label's own folder were not read: give a folder that holds them as the input.")
	}
	sentences = append(sentences, r.uncheckedBySampling()...)
	if r.sawPDF.Load() {
		sentences = append(sentences, finding.UncheckedPDFProfile)
	}
	return append(sentences, r.schemas.Unchecked()...)
}

func (w *worker) checkSchemas(doc *label.Document) {
	var findings []finding.Finding
	findings, w.trace.gaps, w.facts.Declared = w.schemas.CheckWithGaps(doc)
	for _, f := range findings {
		w.report(f)
	}
}

// checkContent checks the objects of a File_Area or Document_File. The data are
// read forward through the checksum, and are nil where the file is absent
// (size -1), is an inventory, or is not to be read.
func (w *worker) checkContent(area *label.Node, data io.Reader, size int64, file string) {
	w.content.Severities, w.content.Refer, w.content.Every = w.Severities, w.referToSource, int64(w.EveryRecord)
	report := w.report
	if w.product.Is(archive.PDS3) {
		if area.Name == "Document_File" {
			return
		}
		report = volume.OfContent(report)
	}
	w.guard(func() { w.content.Check(area, content.File{Name: file, Data: data, Size: size}, report) })
	w.trace.sawPDF, w.content.SawPDF = w.trace.sawPDF || w.content.SawPDF, false
}

// maxSources bounds the references that one label's tables add to its facts.
const maxSources = 100_000

func (w *worker) referToSource(id []byte, line int) {
	if len(w.facts.References) < maxSources {
		w.facts.References = append(w.facts.References, archive.Link{ID: lidvid.Split(string(id)), Line: line})
	}
}

func (w *worker) noteUnchecked(t trace) {
	unread := len(t.sought) > 0 && (w.NoContent || w.skipsData(w.index) || w.EveryRecord > 1)
	w.product.Unchecked = unread || t.skippedOutside || t.sawPDF || schemas.HasGaps(t.gaps) || w.product.Is(archive.PDS3)
	if t.skippedOutside {
		w.skippedOutside.Store(true)
	}
	if t.sawPDF {
		w.sawPDF.Store(true)
	}
}
