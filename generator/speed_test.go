package generator_test

import (
	"bytes"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/pdssite/pdssite/generator"
	"github.com/pdssite/pdssite/internal/demo"
	"github.com/pdssite/pdssite/internal/testenv"
)

// BenchmarkDemoBesideXmllint makes every check on the example bundle, and has
// xmllint check its labels against XSD alone.
func BenchmarkDemoBesideXmllint(b *testing.B) {
	const products = 10_000
	schemas, xmllint, dir := testenv.Corpus(b, "schemas"), testenv.Program(b, "xmllint"), b.TempDir()
	bundle, combined := filepath.Join(dir, "bundle"), filepath.Join(dir, "all.xsd")
	if err := demo.Write(b.Context(), bundle, products); err != nil {
		b.Fatal(err)
	}
	if err := os.WriteFile(combined, demo.Schema(schemas), 0o666); err != nil {
		b.Fatal(err)
	}
	peer := exec.Command(xmllint, "--noout", "--nonet", "--schema", combined)
	peer.Dir = bundle
	_ = fs.WalkDir(os.DirFS(bundle), ".", func(path string, _ fs.DirEntry, _ error) error {
		// xmllint takes one schema, so it is spared the few labels of an older model.
		text, _ := os.ReadFile(filepath.Join(bundle, path))
		if filepath.Ext(path) == ".xml" && bytes.Contains(text, []byte("PDS4_PDS_1O00.xsd")) {
			peer.Args = append(peer.Args, path)
		}
		return nil
	})
	start := time.Now()
	if output, err := peer.CombinedOutput(); err != nil || len(peer.Args) < products {
		b.Fatalf("xmllint: %v\n%.1000s", err, output)
	}
	theirs := time.Since(start)

	b.ReportAllocs()
	for b.Loop() {
		result, err := generator.Validate(b.Context(),
			generator.ValidateOptions{Source: generator.Source{Inputs: []string{bundle}, Schemas: []string{schemas}}})
		if err != nil || result.Labels < products || result.Errors > 0 || len(result.Unchecked) > 0 {
			b.Fatalf("got %+v, %v", result, err)
		}
	}
	b.ReportMetric(float64(theirs), "xmllint-ns/op")
	b.ReportMetric(float64(peer.ProcessState.UserTime()+peer.ProcessState.SystemTime()), "xmllint-cpu-ns/op")
}
