package read

import (
	"testing"

	"github.com/pdssite/pdssite/generator/internal/finding"
)

func TestCheckThatPanicsCostsOneFinding(t *testing.T) {
	w := &worker{}
	w.guard(func() { panic("defect") })
	if got := w.list.Findings(); len(got) != 1 || got[0].Code != finding.LabelCheckFailed {
		t.Errorf("got %+v", got)
	}
}
