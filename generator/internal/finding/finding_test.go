package finding

import (
	"strings"
	"testing"
	"unicode/utf8"
)

func TestListCountsWhatItDoesNotKeep(t *testing.T) {
	var list List
	for record := range int64(1000) {
		list.Add(Finding{Code: "a.a", Field: "x", Record: record})
		list.Add(Finding{Code: "a.a", Field: "y", Record: record, Repeats: 1})
		list.Add(Finding{Code: "a.b"})
	}
	var summary Summary
	for _, f := range list.Findings() {
		f.Severity = Severities{"a.b": Warning}.Of(f)
		summary.Add(f)
	}
	if len(list.Findings()) != 2*keptPerField+keptPerFile || summary.Errors != 3000 || summary.Warnings != 1000 {
		t.Errorf("kept %d, and counted %d and %d", len(list.Findings()), summary.Errors, summary.Warnings)
	}
	if groups := summary.Groups; len(groups) != 2 || groups[0].Severity != Error || len(groups[1].Examples) != MaxExamples {
		t.Errorf("groups: %+v", groups)
	}
}

func TestLongEvidenceIsCutBetweenCharacters(t *testing.T) {
	var list List
	list.Add(Finding{Evidence: strings.Repeat("é", 1000)})
	if got := list.Findings()[0].Evidence; len(got) > maxEvidence || !utf8.ValidString(got) {
		t.Errorf("got %q", got)
	}
}

func TestFamilySettingLeavesOptionalRulesOff(t *testing.T) {
	settings := Severities{"a.*": Error, "a.wanted": Note}
	for code, want := range map[Code]Severity{"a.other": Off, "a.wanted": Note} {
		if got := settings.Of(Finding{Code: code, Severity: Off}); got != want {
			t.Errorf("%s is %s", code, got)
		}
	}
}

func TestPhraseChangesOnlySingleSentences(t *testing.T) {
	for text, want := range map[string]string{
		"Remove it.": "remove it", "XML forbids it.": "XML forbids it", "Calib.xml is newer": "Calib.xml is newer",
		"One. Two.": "One. Two.", "": "",
	} {
		if got := Phrase(text); got != want {
			t.Errorf("%q becomes %q", text, got)
		}
	}
}

func BenchmarkRepeatedFinding(b *testing.B) {
	var list List
	for b.Loop() {
		list.Add(Finding{Code: "table.value", File: "data/scan.tab", Field: "time"})
	}
}
