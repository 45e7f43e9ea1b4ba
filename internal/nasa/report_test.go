package nasa

import "testing"

func TestNoTypeIsInventedForThatTool(t *testing.T) {
	for _, c := range []struct {
		severity, code, message string
		ofFolder                bool
		want                    string
	}{
		{"warning", "table.record_count", "", false, "error.table.records_mismatch"},
		{"warning", "file.extension", "", false, "error.validation.file_naming_problem"},
		{"warning", "table.value_format", "is wider", false, "warning.table.field_value_too_long"},
		{"note", "context.mismatch", "", false, "info.label.context_ref_mismatch"},
		{"warning", "table.record_length", "", false, "warning.pdssite.table.record_length"},
		{"error", "file.unlabelled", "", false, "error.pdssite.file.unlabelled"},
		{"error", "name.prohibited", `the name "a.out" is prohibited`, false, "error.file.unallowed_name"},
		{"error", "name.prohibited", `the name "core" is prohibited`, false, "error.file.unallowed_base_name"},
		{"error", "name.prohibited", `the name "core" is prohibited`, true, "error.directory.unallowed_name"},
		{"error", "name.too_long", "", true, "error.directory.name_too_long"},
	} {
		if got := typeOf(Finding{Severity: c.severity, Code: c.code, Message: c.message}, c.ofFolder); got != c.want {
			t.Errorf("%s %s has the type %s, want %s", c.severity, c.code, got, c.want)
		}
	}
}

func TestTheQuotedCommandLineHoldsNoSecret(t *testing.T) {
	const address = "https://me:secret@example.org/site?token=secret"
	got := joined([]string{"--previous", address, "--previous=" + address, "-v=2"}, shownArgument)
	if want := "--previous, https://example.org/site, --previous=https://example.org/site, -v=2"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
