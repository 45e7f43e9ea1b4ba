package schemas

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/validate/schematron"
	"github.com/pdssite/pdssite/generator/internal/validate/xsd"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/testenv"
)

func corpusFiles(t testing.TB, folder string, extensions ...string) (files []string) {
	t.Helper()
	err := filepath.WalkDir(testenv.Corpus(t, folder), func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && slices.Contains(extensions, strings.ToLower(filepath.Ext(path))) {
			files = append(files, path)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func readFile(t testing.TB, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func mustParse(t testing.TB, data []byte) *label.Document {
	t.Helper()
	doc, err := label.Parse(data)
	if err != nil {
		t.Fatalf("%v in\n%s", err, data)
	}
	return doc
}

func mustChecker(t testing.TB, sources Sources) *Checker {
	t.Helper()
	checker, err := NewChecker(sources)
	if err != nil {
		t.Fatal(err)
	}
	return checker
}

// officialSources prefers released files to those that come with test cases.
func officialSources(t testing.TB) Sources {
	return Sources{Given: []string{testenv.Corpus(t, "schemas"), testenv.Corpus(t, "validate-cases"), testenv.Corpus(t, "bundles")}}
}

type realLabel struct {
	path string
	data []byte
	doc  *label.Document
}

// realLabels returns the labels whose schemas are all at hand.
func realLabels(t testing.TB, checker *Checker, folders ...string) (labels []realLabel) {
	for _, folder := range folders {
		for _, path := range corpusFiles(t, folder, ".xml", ".lblx") {
			data := readFile(t, path)
			doc, err := label.Parse(data)
			if err != nil || doc.Root.Space != label.PDS {
				continue
			}
			n := namedBy(doc)
			if n.schemas != nil && checker.plans.get(n.key(), func() *plan { return checker.makePlan(n) }).gaps == nil {
				labels = append(labels, realLabel{path, data, doc})
			}
		}
	}
	return labels
}

func TestEveryOfficialFileCompiles(t *testing.T) {
	checker := mustChecker(t, officialSources(t))
	for _, folder := range []string{"schemas", "validate-cases"} {
		for _, path := range corpusFiles(t, folder, ".xsd", ".sch") {
			root := mustParse(t, readFile(t, path)).Root
			var problems []string
			if schematron.IsSchema(root) {
				problems = schematron.Compile(path, root).Problems()
			} else {
				self := &xsd.File{Name: path, Root: root}
				problems = checker.compiler.Compile([]xsd.Reference{{Space: root.Attr("targetNamespace")}}, func(r xsd.Reference) *xsd.File {
					if r.Location == "" {
						return self
					}
					imported, _ := checker.library.schema(fileName(r.Location))
					return imported
				}).Problems()
			}
			for _, problem := range problems {
				t.Error(problem)
			}
		}
	}
}

func TestReleasedBundlesHaveNoSchemaErrors(t *testing.T) {
	checker := mustChecker(t, officialSources(t))
	labels := realLabels(t, checker, "bundles/insight_rad", "bundles/mars2020_spice", "bundles/em16_spice")
	if len(labels) < 200 {
		t.Fatalf("only %d labels have all their schemas", len(labels))
	}
	for _, each := range labels {
		for _, f := range checker.Check(each.doc) {
			if (finding.Severities{}).Of(f) == finding.Error {
				t.Errorf("%s:%d: %s", each.path, f.Line, f.Message)
			}
		}
	}
	if unchecked := checker.Unchecked(); unchecked != nil {
		t.Error(unchecked)
	}
}
