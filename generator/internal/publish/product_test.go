package publish_test

import (
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator"
	"github.com/pdssite/pdssite/generator/internal/publish"
	"github.com/pdssite/pdssite/generator/internal/reuse"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

func TestAPanicInPublishingIsAnErrorOfThatProductAlone(t *testing.T) {
	for _, id := range []lidvid.ID{
		lidvid.Split("urn:nasa:pds:kestrel:data_radiometer:scan_0000001::1.0"), lidvid.Split("urn:nasa:pds:kestrel:data_radiometer::1.0"),
	} {
		w := newWorkspace(t, 0, 2)
		w.Setenv(reuse.Variable, w.cache)
		publish.PanicAtRecordOf(t, id.Name())
		strict := w.options
		strict.Strict = true
		if _, err := generator.Build(t.Context(), strict); fault.Status(err) != fault.StatusInput || len(filesOf(strict.Output)) > 0 {
			t.Errorf("a strict build gives %v, and %d files", err, len(filesOf(strict.Output)))
		}
		for _, build := range []string{"a build", "a rebuild"} {
			result := must(generator.Build(t.Context(), w.options))
			site := filesOf(w.options.Output)
			if result.Errors != 1 || !strings.Contains(site[layout.ProductPage(id)], "a defect") ||
				!strings.Contains(site["validation/report.json"], "a defect") {
				t.Errorf("%s counts %d errors, or does not show the one of %s", build, result.Errors, id)
			}
		}
	}
}
