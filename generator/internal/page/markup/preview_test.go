package markup

import (
	"testing"
)

func TestACommandQuotesItsLabelsName(t *testing.T) {
	for name, want := range map[string]string{"Scan_1.xml": "Scan_1.xml", "-o.xml": "./-o.xml", "a b;'$(x).xml": `'a b;'\''$(x).xml'`} {
		if got := fileArgument(name); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
