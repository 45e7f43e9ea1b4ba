//go:build clients

package footprint

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/internal/pds4/label"
)

// GDAL writes maps in every projection, reads them back, and says where their pixels are.
func TestClientGDALFindsTheSameExtents(t *testing.T) {
	python := os.Getenv("PDSSITE_PYTHON")
	if python == "" {
		t.Skip("set PDSSITE_PYTHON to a Python that has GDAL to run this test")
	}
	script := exec.CommandContext(t.Context(), python, "testdata/extents.py", t.TempDir())
	script.Stderr = os.Stderr
	output, err := script.Output()
	if err != nil || strings.Count(string(output), "\n") < 50 {
		t.Fatalf("%v: %s", err, output)
	}
	for line := range strings.Lines(string(output)) {
		var path string
		var want Box
		if _, err := fmt.Sscan(line, &want.West, &want.Width, &want.South, &want.North, &path); err != nil {
			t.Fatal(err)
		}
		text, _ := os.ReadFile(path)
		doc, err := label.Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		cartography := descendant(doc.Root, "Cartography")
		traced := mapsOf(doc.Root, cartography, descendant(cartography, "Geodetic_Model"))[0].trace()
		got := traced.Box
		if max(math.Abs(turn(got.West-want.West+180)-180), math.Abs(got.Width-want.Width), math.Abs(got.South-want.South),
			math.Abs(got.North-want.North)) > 0.01 {
			t.Errorf("%s: got %v", strings.TrimSpace(line), got)
		}
		if found, _ := Of(doc.Root, nil); !traced.equals(found.Box) {
			t.Errorf("%s: the footprint is %v", strings.TrimSpace(line), found.Box)
		}
	}
}
