package page

import (
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator/internal/finding"
)

func TestAGroupsExamplesEndWithTheFirstThatDoesNotFit(t *testing.T) {
	var g Group
	for _, length := range []int{500, 500, 2000, 1} {
		g.offer(Finding{Finding: finding.Finding{Message: strings.Repeat("x", length)}}, 2000)
	}
	if len(g.Findings) != 2 {
		t.Errorf("%d examples are shown", len(g.Findings))
	}
}
