package read

import "testing"

func TestCheckThatPanicsCostsOneFinding(t *testing.T) {
	w := &worker{}
	w.guard(func() { panic("defect") })
	if got := w.list.Findings(); len(got) != 1 || got[0].Code != "label.check_failed" {
		t.Errorf("got %+v", got)
	}
}
