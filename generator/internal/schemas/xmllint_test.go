package schemas

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/validate/xsd"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/testenv"
)

var seed = flag.Uint64("seed", 1, "seed of the mutants")

func writeFile(t testing.TB, path, text string) string {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

// schemaForXmllint writes one schema that imports what a label names. Imports
// within those files are made local, so that xmllint has no need of a network.
func schemaForXmllint(t testing.TB, checker *Checker, folder string, references []xsd.Reference) string {
	var localize func(location string) string
	localize = func(location string) string {
		name := fileName(location)
		if _, err := os.Stat(filepath.Join(folder, name)); err != nil {
			file, _ := checker.library.find(name)
			data, _ := file.read()
			text := string(data)
			for _, imported := range xsd.References(mustParse(t, data).Root) {
				if _, found := checker.library.find(fileName(imported.Location)); found {
					text = strings.ReplaceAll(text, imported.Location, localize(imported.Location))
				}
			}
			writeFile(t, filepath.Join(folder, name), text)
		}
		return url.PathEscape(name)
	}
	text := `<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:all">`
	for _, isCore := range []bool{true, false} {
		for _, r := range references {
			if isCore == (r.Space == label.PDS) {
				text += fmt.Sprintf(`<import namespace=%q schemaLocation=%q/>`, r.Space, localize(r.Location))
			}
		}
	}
	return writeFile(t, filepath.Join(folder, "all.xsd"), text+"</schema>")
}

func xmllint(t testing.TB, folder, schema string, files []string) string {
	command := exec.Command(testenv.Program(t, "xmllint"), append([]string{"--noout", "--nonet", "--schema", schema}, files...)...)
	command.Dir = folder
	output, _ := command.CombinedOutput() // it fails whenever a file is invalid
	return "\n" + string(output)
}

// schemaFaults leaves out identifiers, which xmllint checks only in attributes.
func schemaFaults(findings []finding.Finding) []finding.Finding {
	return slices.DeleteFunc(findings, func(f finding.Finding) bool {
		return !strings.HasPrefix(string(f.Code), "xsd.") || f.Code == xsd.XSDDuplicateID || f.Code == xsd.XSDUnknownID
	})
}

// validLabelsBySchemas groups valid labels, so that rare dictionaries get as
// many mutants as common ones.
func validLabelsBySchemas(t testing.TB, checker *Checker) (groups [][]realLabel) {
	byKey := map[string][]realLabel{}
	for _, each := range realLabels(t, checker, "bundles", "products", "validate-cases") {
		if len(each.data) < 100_000 && len(schemaFaults(checker.Check(each.doc))) == 0 {
			key := (&named{schemas: namedBy(each.doc).schemas}).key()
			byKey[key] = append(byKey[key], each)
		}
	}
	for _, key := range sortedKeys(byKey) {
		groups = append(groups, byKey[key])
	}
	return groups
}

func TestMutantsGetTheVerdictOfXmllint(t *testing.T) {
	const mutants = 2000
	testenv.Program(t, "xmllint")
	checker, folder, r := mustChecker(t, officialSources(t)), t.TempDir(), rand.New(rand.NewPCG(*seed, 0))
	groups, invalid := validLabelsBySchemas(t, checker), 0
	for g, group := range groups {
		var files, changes []string
		for i := g; i < mutants; i += len(groups) {
			original := pick(r, group)
			root := mustParse(t, original.data).Root
			changes = append(changes, mutate(r, root)+" in "+original.path)
			var text strings.Builder
			serialize(&text, root)
			files = append(files, writeFile(t, filepath.Join(folder, fmt.Sprint(i, ".xml")), text.String()))
		}
		output := xmllint(t, folder, schemaForXmllint(t, checker, folder, namedBy(group[0].doc).schemas), files)
		for i, file := range files {
			accepted, refused := strings.Contains(output, file+" validates"), strings.Contains(output, file+" fails to validate")
			faults := schemaFaults(checker.Check(mustParse(t, readFile(t, file))))
			if accepted == refused || accepted != (len(faults) == 0) {
				_, theirs, _ := strings.Cut(output, file)
				t.Errorf("%s\nours: %+v\nxmllint: %.400s", changes[i], faults, theirs)
			}
			if refused {
				invalid++
			}
		}
	}
	t.Logf("%d mutants under %d sets of schemas; xmllint refuses %d", mutants, len(groups), invalid)
	if invalid < mutants/2 || invalid > mutants*9/10 {
		t.Errorf("%d of the mutants are invalid, which tests one verdict too little", invalid)
	}
}

// BenchmarkBesideXmllint reads, parses and checks 10,000 real labels, schemas'
// compilation included, and has xmllint check the same files against XSD alone.
func BenchmarkBesideXmllint(b *testing.B) {
	defer debug.SetGCPercent(debug.SetGCPercent(500)) // the headroom that the command gives the collector
	sources := Sources{Given: []string{testenv.Corpus(b, "schemas")}}
	for _, bundle := range []string{"insight_rad/data_derived", "em16_spice/spice_kernels"} {
		b.Run(filepath.Dir(bundle), func(b *testing.B) {
			checker, folder := mustChecker(b, sources), b.TempDir()
			labels := realLabels(b, checker, "bundles/"+bundle)
			key := namedBy(labels[len(labels)-1].doc).key()
			labels = slices.DeleteFunc(labels, func(each realLabel) bool { return namedBy(each.doc).key() != key })
			files := make([]string, 10_000)
			for i := range files {
				files[i] = fmt.Sprint(i%len(labels), ".xml")
			}
			for i, each := range labels {
				writeFile(b, filepath.Join(folder, files[i]), string(each.data))
			}
			schema, start := schemaForXmllint(b, checker, folder, namedBy(labels[0].doc).schemas), time.Now()
			if passed := strings.Count(xmllint(b, folder, schema, files), " validates\n"); passed != len(files) {
				b.Fatalf("xmllint passed %d files", passed)
			}
			theirs := time.Since(start)
			b.ReportAllocs()
			for b.Loop() {
				checkAll(b, mustChecker(b, sources), folder, files)
			}
			b.ReportMetric(float64(theirs), "xmllint-ns/op")
		})
	}
}

func checkAll(b *testing.B, checker *Checker, folder string, files []string) {
	var workers sync.WaitGroup
	for share := range slices.Chunk(files, len(files)/runtime.GOMAXPROCS(0)+1) {
		workers.Go(func() {
			for _, file := range share {
				data, _ := os.ReadFile(filepath.Join(folder, file))
				doc, err := label.Parse(data)
				if err != nil {
					b.Error(err)
					return
				}
				checker.Check(doc)
			}
		})
	}
	workers.Wait()
}

// BenchmarkFirstLabel includes finding and compiling the label's schemas.
func BenchmarkFirstLabel(b *testing.B) {
	sources := Sources{Given: []string{testenv.Corpus(b, "schemas")}}
	first := realLabels(b, mustChecker(b, sources), "bundles/insight_rad/data_derived")[0]
	for b.Loop() {
		mustChecker(b, sources).Check(mustParse(b, first.data))
	}
}
