package conformance

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator"
	"github.com/pdssite/pdssite/internal/testenv"
)

// peerCase is a row of cases.tsv, by the names of its columns.
type peerCase map[string]string

func readCases(t *testing.T) []peerCase {
	data, err := os.ReadFile(testenv.Corpus(t, "validate-cases", "cases.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	lines := strings.Split(strings.TrimRight(string(data), "\n"), "\n")
	columns := strings.Split(lines[0], "\t")
	var cases []peerCase
	for _, line := range lines[1:] {
		row := peerCase{}
		for i, value := range strings.Split(line, "\t") {
			row[columns[i]] = value
		}
		cases = append(cases, row)
	}
	return cases
}

// errorTypes returns the types of the peer's errors, without their prefix.
func (c peerCase) errorTypes() []string {
	var types []string
	for kind := range strings.SplitSeq(c["kinds"], ",") {
		kind, _, _ = strings.Cut(kind, "=")
		if name, isError := strings.CutPrefix(kind, "error."); isError {
			types = append(types, name)
		}
	}
	return types
}

// options translates the peer's options into ours.
func (c peerCase) options(t *testing.T) generator.ValidateOptions {
	dir := testenv.Corpus(t, "validate-cases")
	options := generator.ValidateOptions{Scope: c["scope"], NoContent: c["content"] == "no", LabelExtension: "xml"}
	// The cases' own copies serve only where no released file is at hand.
	options.Schemas = []string{testenv.Corpus(t, "schemas"), dir}
	for target := range strings.FieldsSeq(c["target"]) {
		options.Inputs = append(options.Inputs, filepath.Join(dir, strings.ReplaceAll(target, "%20", " ")))
	}
	if c["context"] == "yes" {
		options.Contexts = []string{filepath.Join(dir, "context", "registered_context_products.json")}
	}
	settings := "[severity]\n"
	for option := range strings.FieldsSeq(c["other"]) {
		switch name, value, _ := strings.Cut(option, "="); name {
		case "label-extension":
			options.LabelExtension = value
		case "manifest":
			options.Manifest = filepath.Join(dir, value)
		case "schemas", "schema-dir":
			for _, path := range slices.Backward(strings.Split(value, ",")) {
				options.Schemas = slices.Insert(options.Schemas, 0, filepath.Join(dir, path))
			}
		case "product-checks":
			for _, code := range allCodes(t) {
				if !isAmong(code, withoutProductChecks) {
					settings += fmt.Sprintf("%q = \"off\"\n", code)
				}
			}
		default:
			setting, known := severityOptions[option]
			if !known {
				t.Fatalf("the option %s is unknown", option)
			}
			settings += fmt.Sprintf("%q = %q\n", setting.code, setting.severity)
		}
	}
	options.Config = filepath.Join(t.TempDir(), "pdssite.toml")
	if err := os.WriteFile(options.Config, []byte(settings), 0o644); err != nil {
		t.Fatal(err)
	}
	return options
}

func allCodes(t *testing.T) (codes []string) {
	var list strings.Builder
	if err := generator.Explain(&list, "all"); err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(list.String()) {
		codes = append(codes, strings.Fields(line)[0])
	}
	return codes
}

// isAmong reports whether a list holds the code or its family.
func isAmong(code string, list []string) bool {
	family, _, _ := strings.Cut(code, ".")
	return slices.Contains(list, code) || slices.Contains(list, family+".*")
}
