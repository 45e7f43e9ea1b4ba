package demo

import (
	"bytes"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator"
	"github.com/pdssite/pdssite/internal/testenv"
)

func write(t *testing.T, products int) string {
	dir := t.TempDir()
	if err := Write(t.Context(), dir, products); err != nil {
		t.Fatal(err)
	}
	return dir
}

func validate(t *testing.T, dir string, schemas ...string) generator.Validation {
	var report bytes.Buffer
	result, err := generator.Validate(t.Context(), generator.ValidateOptions{
		Source: generator.Source{Inputs: []string{dir}, Schemas: schemas},
		Report: &report, Format: "json",
	})
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range testenv.Findings[generator.Finding](t, &report) {
		if f.Code != "label.model_versions" {
			t.Errorf("%s:%d: %s", f.File, f.Line, f.Message)
		}
	}
	return result
}

func TestBundlesOfAnySizeAreSound(t *testing.T) {
	for products, labels := range map[int]int{1: 16, 3: 20, 25: 44} {
		if result := validate(t, write(t, products)); result.Labels != labels {
			t.Errorf("%d products make %d labels, want %d", products, result.Labels, labels)
		}
	}
}

func TestSmallProductsAreSoundToo(t *testing.T) {
	w := &writer{dir: t.TempDir()}
	for number := range len(cycle) {
		if err := w.observation(newObservation(fullSize+number, 2*fullSize)); err != nil {
			t.Fatal(err)
		}
	}
	result, err := generator.Validate(t.Context(),
		generator.ValidateOptions{Source: generator.Source{Inputs: []string{w.dir}}, Scope: "directory"})
	if err != nil || result.Errors > 0 || result.Labels != len(cycle) {
		t.Errorf("got %+v, %v", result, err)
	}
}

func TestTheBundleIsValidAgainstTheOfficialSchemas(t *testing.T) {
	schemas, xmllint, dir := testenv.Corpus(t, "schemas"), testenv.Program(t, "xmllint"), write(t, 40)
	if result := validate(t, dir, schemas); len(result.Unchecked) > 0 {
		t.Errorf("unchecked: %q", result.Unchecked)
	}
	var current, older []string
	_ = filepath.WalkDir(dir, func(path string, _ fs.DirEntry, _ error) error {
		if text, _ := os.ReadFile(path); strings.Contains(string(text), "PDS4_PDS_1O00.xsd") {
			current = append(current, path)
		} else if strings.HasSuffix(path, ".xml") {
			older = append(older, path)
		}
		return nil
	})
	combined := filepath.Join(t.TempDir(), "all.xsd")
	if err := os.WriteFile(combined, Schema(schemas), 0o666); err != nil {
		t.Fatal(err)
	}
	for schema, labels := range map[string][]string{combined: current, filepath.Join(schemas, "PDS4_PDS_1B00.xsd"): older} {
		output, err := exec.Command(xmllint, append([]string{"--nonet", "--noout", "--schema", schema}, labels...)...).CombinedOutput()
		if err != nil || len(labels) == 0 || strings.Count(string(output), " validates\n") != len(labels) {
			t.Errorf("xmllint on %d labels: %v\n%s", len(labels), err, output)
		}
	}
}

func TestAFolderInUseIsRefused(t *testing.T) {
	if err := Write(t.Context(), write(t, 1), 1); err == nil || !strings.Contains(err.Error(), "not empty") {
		t.Errorf("got %v", err)
	}
}
