package conformance

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/testenv"
)

// outcome is what we made of a case.
type outcome struct {
	errors       []string // their codes, in order and each once
	first        string   // the first error, in words
	lacksSchemas bool
}

func run(t *testing.T, options generator.ValidateOptions) (result outcome) {
	var report bytes.Buffer
	options.Report, options.Format = &report, "json"
	validation, err := generator.Validate(t.Context(), options)
	if fault.Status(err) == fault.StatusInput && strings.Contains(err.Error(), "PDS4 label") {
		return outcome{errors: []string{noLabels}, first: err.Error()}
	} else if err != nil {
		t.Fatal(err)
	}
	for _, f := range testenv.Findings[generator.Finding](t, &report) {
		if f.Code == "label.check_failed" {
			t.Error(f.Message)
		}
		if f.Severity == "error" {
			result.errors = append(result.errors, string(f.Code))
			if result.first == "" {
				result.first = f.File + ": " + f.Message
			}
		}
	}
	result.errors = slices.Compact(slices.Sorted(slices.Values(result.errors)))
	result.lacksSchemas = strings.Contains(strings.Join(validation.Unchecked, " "), "schemas were not found")
	return result
}

// missed returns those of the peer's error types for which we have no error.
func (o outcome) missed(types []string) []string {
	return slices.DeleteFunc(slices.Clone(types), func(peerType string) bool {
		return slices.ContainsFunc(o.errors, func(code string) bool { return isAmong(code, ourCodes[peerType]) })
	})
}

// Every case is pinned: a passing one has no error, and a failing one has an error
// for each of the peer's reasons, but for those that mapping_test.go excuses by name.
func TestVerdictsAgreeWithThePeers(t *testing.T) {
	t.Setenv("PDSSITE_CACHE", t.TempDir())
	tallies := map[string]*struct{ agreed, all, lackingSchemas int }{"pass": {}, "fail": {}}
	for _, c := range readCases(t) {
		id, types, count := c["id"], c.errorTypes(), tallies[c["verdict"]]
		result := run(t, c.options(t))
		missed := result.missed(types)
		switch {
		case c["verdict"] == "pass" && !slices.Equal(result.errors, differences[id]):
			t.Errorf("case %s has the errors %v, want %v; %s", id, result.errors, differences[id], result.first)
		case c["verdict"] == "fail" && (!slices.Equal(missed, lacking[id]) || len(missed) == len(types)):
			t.Errorf("case %s has the errors %v, and so lacks the peer's %v, want %v", id, result.errors, missed, lacking[id])
		case differences[id] == nil:
			count.agreed++
		}
		count.all++
		if result.lacksSchemas {
			count.lackingSchemas++
		}
	}
	for _, verdict := range []string{"pass", "fail"} {
		count := tallies[verdict]
		if count.all == 0 {
			t.Errorf("no case has the verdict %s", verdict)
		}
		t.Logf("%sing cases: %d of %d agree; %d ran without some schema", verdict, count.agreed, count.all, count.lackingSchemas)
	}
}
