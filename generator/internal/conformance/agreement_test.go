package conformance

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator/internal/bundle"
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/internal/fault"
)

const wantedAgreement = 0.97

// outcome is what we made of a case.
type outcome struct {
	errors       []finding.Code
	first        string // the first error, in words
	lacksSchemas bool
}

func run(t *testing.T, c peerCase) outcome {
	archive, err := bundle.Read(t.Context(), c.options(t))
	if fault.Status(err) == fault.StatusInput && strings.Contains(err.Error(), "PDS4 label") {
		return outcome{errors: []finding.Code{noLabels}, first: err.Error()}
	} else if err != nil {
		t.Fatalf("case %s: %v", c["id"], err)
	}
	defer archive.Close()
	result := outcome{lacksSchemas: strings.Contains(strings.Join(archive.Summary.Unchecked, " "), "schemas fetch")}
	for _, group := range archive.Summary.Groups {
		if group.Rule.Code == finding.LabelCheckFailed {
			t.Errorf("case %s: %s", c["id"], group.Examples[0].Message)
		}
		if group.Severity != finding.Error {
			continue
		}
		if result.errors = append(result.errors, group.Rule.Code); result.first == "" {
			result.first = group.Examples[0].File + ": " + group.Examples[0].Message
		}
	}
	return result
}

// missed returns those of the peer's error types for which we have no error.
func (o outcome) missed(types []string) []string {
	return slices.DeleteFunc(slices.Clone(types), func(peerType string) bool {
		return slices.ContainsFunc(o.errors, func(code finding.Code) bool {
			return slices.Contains(ourCodes[peerType], code) || slices.Contains(ourCodes[peerType], code.Family())
		})
	})
}

// cannotFind reports whether an error is beyond us for want of its schema or of
// the whole PDF/A profile.
func (o outcome) cannotFind(peerType string) bool {
	return peerType == "pdf.file.not_pdfa_compliant" ||
		o.lacksSchemas && (peerType == "label.schema" || peerType == "label.schematron" || peerType == "label.unresolvable_resource")
}

type tally struct{ agreed, counted, lackingSchemas int }

// A failing case agrees only if we fail it for one of the peer's reasons.
func TestVerdictsAgreeWithThePeers(t *testing.T) {
	t.Setenv("PDSSITE_CACHE", t.TempDir())
	tallies := map[string]*tally{"pass": {}, "fail": {}}
	var lines []string
	for _, c := range readCases(t) {
		result, types, count := run(t, c), c.errorTypes(), tallies[c["verdict"]]
		missed := result.missed(types)
		agrees, remark := true, ""
		switch {
		case c["verdict"] == "pass" && result.errors != nil:
			agrees, remark = false, fmt.Sprintf("DIFFERS: the peer passes it, we report %v: %s", result.errors, result.first)
		case c["verdict"] == "pass" || len(missed) == 0:
		case len(missed) < len(types):
			remark = fmt.Sprintf("agrees, but without the peer's %v", missed)
		case result.errors == nil && !slices.ContainsFunc(missed, func(m string) bool { return !result.cannotFind(m) }):
			lines = append(lines, fmt.Sprintf("%-8s not counted: %v needs a schema or profile that is not at hand", c["id"], missed))
			continue
		default:
			agrees, remark = false, fmt.Sprintf("DIFFERS: the peer reports %v, we report %v", types, result.errors)
		}
		count.counted++
		if agrees {
			count.agreed++
		}
		if result.lacksSchemas {
			count.lackingSchemas++
		}
		if remark != "" {
			lines = append(lines, fmt.Sprintf("%-8s %s", c["id"], remark))
		}
	}
	t.Log("\n" + strings.Join(lines, "\n"))
	for _, verdict := range []string{"pass", "fail"} {
		count := tallies[verdict]
		share := float64(count.agreed) / float64(count.counted)
		t.Logf("%sing cases: %d of %d agree (%.1f%%); %d ran without some schema",
			verdict, count.agreed, count.counted, 100*share, count.lackingSchemas)
		if !(share >= wantedAgreement) {
			t.Errorf("agreement on %sing cases is below %.0f%%", verdict, 100*wantedAgreement)
		}
	}
}
