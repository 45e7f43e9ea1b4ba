package exchange

import "testing"

func TestNamesStayWithinTheirFolder(t *testing.T) {
	if got := SafeName("/../a//C:\\b\n.tab"); got != "__/a/C__b_.tab" {
		t.Errorf("name = %q", got)
	}
}
