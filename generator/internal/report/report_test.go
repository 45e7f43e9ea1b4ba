package report

import (
	"encoding/json"
	"encoding/xml"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/validate"
	"github.com/pdssite/pdssite/generator/internal/validate/integrity"
)

const hostile = "a\x1b[2J\n<b>]]>\"\xff"

var findings = []finding.Finding{
	{Severity: finding.Warning, Code: integrity.FileUnlabelled, File: hostile, Message: "stray"},
	{
		Severity: finding.Error, Code: validate.FileSizeMismatch, File: "a.xml", Line: 3, Message: "wrong", Evidence: "<size>size</size>",
		Mark: "size", Fix: "mend it",
	},
	{Severity: finding.Error, Code: validate.FileSizeMismatch, File: "a.tab", Record: 7, Field: "time", Message: "wrong", Repeats: 1_000_000},
}

func summary() finding.Summary {
	s := finding.Summary{Labels: 1, Unchecked: []string{"No schemas."}}
	for _, f := range findings {
		s.Add(f)
	}
	return s
}

func TestTextGroupsFindingsAndEndsWithWhatWentUnchecked(t *testing.T) {
	const totals = `  1,000,002  error    file.size_mismatch  A file's size differs from its label's
          1  warning  file.unlabelled     No label describes a file
Checked 1 label: 1,000,002 errors, 1 warning.
Unchecked: No schemas.
`
	for examples, want := range map[int]string{0: totals, 5: `a.xml:3: error: wrong [file.size_mismatch]
    <size>size</size>
          ^^^^
  mend it
a.tab: record 7, field "time": error: wrong [file.size_mismatch]
and 1,000,000 more [file.size_mismatch]

a\x1b[2J\n<b>]]>"\xff: warning: stray [file.unlabelled]

` + totals} {
		var out strings.Builder
		if err := Text(&out, summary(), examples); err != nil || out.String() != want {
			t.Errorf("got %v and:\n%s", err, &out)
		}
	}
}

func TestJSONHoldsEveryFinding(t *testing.T) {
	for _, listed := range [][]finding.Finding{nil, findings} {
		var out strings.Builder
		err := JSON(&out, summary(), func(yield func(finding.Finding, error) bool) {
			for _, f := range listed {
				yield(f, nil)
			}
		}, nil)
		var got struct {
			Errors, Warnings int
			Findings         []finding.Finding
			Unchecked        []string
		}
		if err != nil || json.Unmarshal([]byte(out.String()), &got) != nil || got.Findings == nil ||
			len(got.Findings) != len(listed) || got.Errors != 1_000_002 || got.Warnings != 1 || len(got.Unchecked) != 1 {
			t.Errorf("got %v and:\n%s", err, &out)
		}
	}
}

func TestJUnitFailsOnlyForErrorsAndSkipsTheUnchecked(t *testing.T) {
	var out strings.Builder
	var got junitSuites
	if err := JUnit(&out, summary()); err != nil || xml.Unmarshal([]byte(out.String()), &got) != nil {
		t.Fatalf("got %v and:\n%s", err, &out)
	}
	cases := got.Suite.Cases
	if got.Tests != 4 || got.Failures != 1 || got.Skipped != 1 || len(cases) != 4 ||
		!strings.Contains(cases[1].Failure.Text, "a.xml:3") || cases[2].Failure != nil || cases[3].Skipped == nil {
		t.Errorf("got:\n%s", &out)
	}
}

func TestExplainGivesTheReasonForEachOtherSeverity(t *testing.T) {
	var out strings.Builder
	err := Explain(&out, validate.LabelEncoding)
	const want = "It is an error where the XML declaration does not state the encoding: XML tools then refuse the file."
	if got := strings.Join(strings.Fields(out.String()), " "); err != nil || !strings.Contains(got, want) {
		t.Errorf("got %v and:\n%s", err, &out)
	}
}
