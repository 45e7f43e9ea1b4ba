//go:build clients

package render

import (
	"os"
	"os/exec"
	"strings"
	"testing"
)

func TestClientAstropyKnowsEverySymbol(t *testing.T) {
	python := os.Getenv("PDSSITE_PYTHON")
	if python == "" {
		t.Skip("set PDSSITE_PYTHON to a Python that has astropy to run this test")
	}
	var lines strings.Builder
	for _, symbol := range append(prefixable[:len(prefixable):len(prefixable)], plain...) {
		for _, prefix := range strings.Split(" f p n u m c h k M G T", " ") {
			if modern, _ := VOUnit(prefix + symbol + "/s**2"); modern != "" {
				earlier, _ := CDSUnit(prefix + symbol + "/s**2")
				lines.WriteString(modern + " " + earlier + "\n")
			}
		}
	}
	check := exec.CommandContext(t.Context(), python, "-W", "error", "-c", `import sys
from astropy.units import Unit
for line in sys.stdin:
    modern, earlier = line.split()
    try:
        assert Unit(modern, format="vounit") == Unit(earlier, format="cds")
    except Exception as error:
        print(modern, str(error)[:90])`)
	check.Stdin = strings.NewReader(lines.String())
	if output, err := check.CombinedOutput(); err != nil || len(output) > 0 {
		t.Errorf("%v: %s", err, output)
	}
}
