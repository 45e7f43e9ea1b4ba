package generator

import (
	"bytes"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/testenv"
)

func TestFetchedSchemasAreUsedByValidate(t *testing.T) {
	var requests atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		requests.Add(1)
		if r.URL.Path != "/core.xsd" {
			http.NotFound(w, r)
			return
		}
		_, _ = io.WriteString(w, `<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="http://pds.nasa.gov/pds4/pds/v1">
<element name="Product_Browse" type="int"/></schema>`)
	}))
	defer server.Close()
	t.Setenv("PDSSITE_CACHE", t.TempDir())
	source := Source{Inputs: []string{t.TempDir()}}
	text := `<?xml-model href="` + server.URL + `/core.sch"?><Product_Browse xmlns="http://pds.nasa.gov/pds4/pds/v1"
xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="http://pds.nasa.gov/pds4/pds/v1 ` + server.URL + `/core.xsd"/>`
	if err := os.WriteFile(filepath.Join(source.Inputs[0], "a.xml"), []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}

	if result, err := Validate(t.Context(), ValidateOptions{Source: source}); err != nil || requests.Load() > 0 ||
		result.Evidence.Schemas != nil {
		t.Fatalf("without Fetch: %d requests, %+v, %v", requests.Load(), result, err)
	}
	fetching := source
	fetching.Fetch = true
	if result, err := Validate(t.Context(), ValidateOptions{Source: fetching}); err != nil || len(result.Evidence.Schemas) != 1 ||
		result.Complete {
		t.Fatalf("with Fetch: %+v, %v", result, err)
	}
	t.Setenv("PDSSITE_CACHE", t.TempDir())

	var log strings.Builder
	if err := FetchSchemas(t.Context(), source, &log); fault.Status(err) != 1 || !strings.Contains(log.String(), "404 Not Found\n1 fetched") {
		t.Fatalf("error %v after\n%s", err, &log)
	}
	var report bytes.Buffer
	result, err := Validate(t.Context(), ValidateOptions{Source: source, Report: &report, Format: "json"})
	refused := slices.ContainsFunc(testenv.Findings[Finding](t, &report), func(f Finding) bool { return f.Code == "xsd.invalid_value" })
	if unchecked := strings.Join(result.Unchecked, " "); err != nil || !refused || !strings.Contains(unchecked, "core.sch (1 label)") {
		t.Errorf("error %v, refused %t, unchecked %s", err, refused, unchecked)
	}
}
