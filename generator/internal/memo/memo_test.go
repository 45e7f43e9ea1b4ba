package memo

import (
	"strconv"
	"strings"
	"testing"
)

func TestATextIsAnalysedOnceUntilTheTableIsFull(t *testing.T) {
	calls := 0
	upper := Of(func(text string) string { calls++; return strings.ToUpper(text) })
	if upper("a")+upper("b")+upper("a") != "ABA" || calls != 2 {
		t.Errorf("two texts took %d calls", calls)
	}
	for i := range maxBytes / entryBytes {
		upper(strconv.Itoa(i))
	}
	before := calls
	if upper("a") != "A" || calls != before+1 {
		t.Error("the table grows without bound")
	}
}
