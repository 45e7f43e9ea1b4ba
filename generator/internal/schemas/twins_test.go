package schemas

import (
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/internal/pds4/label"
)

// Mutants of one label repeat all of it but their own fault, as a collection's labels do.
func TestMutantsInARowAreJudgedAsEachAlone(t *testing.T) {
	checker, r := mustChecker(t, officialSources(t)), rand.New(rand.NewPCG(*seed, 1))
	faulty := 0
	for _, group := range validLabelsBySchemas(t, checker) {
		original, arena := pick(r, group), new(label.Arena)
		for range 25 {
			doc := mustParse(t, original.data)
			change := mutate(r, doc.Root)
			var text strings.Builder
			for _, each := range doc.Instructions {
				text.WriteString("<?" + each.Target + " " + each.Data + "?>")
			}
			serialize(&text, doc.Root)
			repeating, err := arena.Parse([]byte(text.String()))
			if err != nil {
				continue
			}
			findings, gaps, types := checker.CheckWithGaps(repeating)
			wantFindings, wantGaps, wantTypes := checker.CheckWithGaps(mustParse(t, []byte(text.String())))
			if !reflect.DeepEqual(findings, wantFindings) || !reflect.DeepEqual(gaps, wantGaps) || types != wantTypes {
				t.Fatalf("%s in %s gives\n%v %v\nbut alone\n%v %v", change, original.path, findings, gaps, wantFindings, wantGaps)
			}
			faulty += min(len(findings), 1)
		}
	}
	if faulty < 100 {
		t.Errorf("only %d mutants have findings", faulty)
	}
}
