package conformance

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"github.com/pdssite/pdssite/generator"
	"github.com/pdssite/pdssite/internal/nasa"
	"github.com/pdssite/pdssite/internal/testenv"
)

var peerRules = map[string]string{
	"product": "pds4.label", "directory": "pds4.folder", "collection": "pds4.collection", "bundle": "pds4.bundle",
}

var peerFlags = map[string]string{
	"product-checks=no":         "--skip-product-validation",
	"context-mismatch=info":     "--disable-context-mismatch-warnings",
	"missing-member=warning":    "--skip-strict-collection-membership",
	"strict-fields=yes":         "--strict-field-checks",
	"undescribed-bytes=warning": "--complete-descriptions",
}

// commandLine returns a case as the peer is called, and the little that only pdssite's own options can say.
func (c peerCase) commandLine(t *testing.T) (args []string, own generator.ValidateOptions) {
	dir := testenv.Corpus(t, "validate-cases")
	own.Schemas = []string{testenv.Corpus(t, "schemas"), dir}
	own.Contexts = []string{filepath.Join(dir, "context", "registered_context_products.json")}
	args = []string{"-R", peerRules[c["scope"]], "-t"}
	for target := range strings.FieldsSeq(c["target"]) {
		args = append(args, filepath.Join(dir, strings.ReplaceAll(target, "%20", " ")))
	}
	if c["content"] == "no" {
		args = append(args, "-D")
	}
	if c["context"] == "no" {
		args = append(args, "--skip-context-validation")
	}
	for option := range strings.FieldsSeq(c["other"]) {
		switch name, value, _ := strings.Cut(option, "="); name {
		case "label-extension":
			args = append(args, "-e", value)
		case "manifest":
			args = append(args, "-M", filepath.Join(dir, value))
		case "schemas":
			for path := range strings.SplitSeq(value, ",") {
				args = append(args, map[string]string{".xsd": "-x", ".sch": "-S"}[filepath.Ext(path)], filepath.Join(dir, path))
			}
		case "schema-dir":
			args = append(args, "-C", write(t, "catalog.xml", fmt.Sprintf(`<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
<rewriteURI uriStartString="http://pds.nasa.gov/pds4" rewritePrefix="%s"/></catalog>`, filepath.Join(dir, value))))
		default:
			args = append(args, peerFlags[option])
		}
	}
	return args, own
}

func write(t *testing.T, name, text string) string {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

// peerReport is what the peer's own tests read of a report.
type peerReport struct {
	Summary struct {
		TotalErrors  int
		MessageTypes []struct{ MessageType string }
	}
}

func callAsThePeer(t *testing.T, c peerCase) (report peerReport) {
	args, own := c.commandLine(t)
	var out strings.Builder
	command := &cobra.Command{}
	own.NASA = nasa.AddFlags(command.Flags())
	if err := command.ParseFlags(append(args, "-s", "json")); err != nil {
		t.Fatal(err)
	}
	own.Inputs, own.Report, own.Log = command.Flags().Args(), &out, io.Discard
	_, err := generator.Validate(t.Context(), own)
	if broken := json.Unmarshal([]byte(out.String()), &report); broken != nil {
		t.Fatalf("case %s: %v, and %v", c["id"], err, broken)
	}
	return report
}

func TestThePeersOwnOptionsGiveItsVerdictsAndTypes(t *testing.T) {
	t.Setenv("PDSSITE_CACHE", t.TempDir())
	agreed, typed, all := 0, 0, readCases(t)
	for _, c := range all {
		id, summary := c["id"], callAsThePeer(t, c).Summary
		missed := slices.DeleteFunc(c.errorTypes(), func(name string) bool {
			return slices.ContainsFunc(summary.MessageTypes, func(m struct{ MessageType string }) bool { return m.MessageType == "error."+name })
		})
		if agrees := (summary.TotalErrors > 0) == (c["verdict"] == "fail"); agrees != (differences[id] == nil) {
			t.Errorf("case %s should %s, but has %v", id, c["verdict"], summary)
		} else if agrees {
			agreed++
		}
		want := slices.Sorted(slices.Values(slices.Concat(lacking[id], otherwiseTyped[id])))
		if c["verdict"] == "fail" && !slices.Equal(missed, want) {
			t.Errorf("case %s lacks the types %v, want %v; it has %v", id, missed, want, summary.MessageTypes)
		} else if c["verdict"] == "fail" && len(missed) == 0 {
			typed++
		}
	}
	t.Logf("through the peer's options: %d of %d verdicts agree; %d failing cases have all the peer's types of error", agreed, len(all), typed)
}
