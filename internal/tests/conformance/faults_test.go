package conformance

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator"
	"github.com/pdssite/pdssite/internal/testenv"
)

// Each of these inputs follows a public report against another tool.
func TestReportedFaultsGetTheirRightResults(t *testing.T) {
	for _, c := range []struct{ folder, context, want string }{
		{"jpeg-trailer", "", ""},
		{"scaled-zero-limit", "", ""},
		{"context-duplicate", "old_first.json", ""},
		{"context-duplicate", "old_last.json", ""},
		{"shared-supplemental", "", "q.xml error file.shared;"},
		{"table-impossible-time", "", "hour.tab warning table.value_form;leap.tab warning table.value_form;"},
		{"time-valid-range", "", "p.tab warning table.value_not_valid;"},
		{"text-encoding", "", "ascii.txt warning text.encoding;"},
		{"format-definition", "", "integer_as_f.xml warning table.format_definition;width.xml warning table.format_definition;"},
		{"validation-format", "", "mantissa.tab warning table.value_format;"},
		{"field-number", "", "p.xml warning table.field_number;p.xml warning table.field_number;"},
	} {
		var report bytes.Buffer
		options := generator.ValidateOptions{Report: &report, Format: "json"}
		options.Inputs, options.Schemas = []string{testenv.Corpus(t, "faults", c.folder)}, []string{testenv.Corpus(t, "schemas")}
		if c.context != "" {
			options.Contexts = []string{testenv.Corpus(t, "faults", c.folder, c.context)}
		}
		if _, err := generator.Validate(t.Context(), options); err != nil {
			t.Fatalf("%s: %v", c.folder, err)
		}
		var got strings.Builder
		for _, f := range testenv.Findings[generator.Finding](t, &report) {
			fmt.Fprintf(&got, "%s %s %s;", f.File, f.Severity, f.Code)
		}
		if got.String() != c.want {
			t.Errorf("%s: got %q", c.folder, &got)
		}
	}
}
