//go:build clients

package program

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/pdssite/pdssite/internal/testenv"
)

func python(t *testing.T, input string, args ...string) string {
	t.Helper()
	interpreter := os.Getenv("PDSSITE_PYTHON")
	if interpreter == "" {
		t.Skip("set PDSSITE_PYTHON to a Python that has DuckDB, pandas and GDAL to run this test")
	}
	cmd, prefix := exec.CommandContext(t.Context(), interpreter, args...), filepath.Dir(filepath.Dir(interpreter))
	// As activating its environment would.
	cmd.Env = append(cmd.Environ(), "PROJ_DATA="+filepath.Join(prefix, "share", "proj"), "GDAL_DATA="+filepath.Join(prefix, "share", "gdal"),
		"PATH="+filepath.Dir(interpreter)+string(os.PathListSeparator)+os.Getenv("PATH"))
	cmd.Stdin, cmd.Stderr, cmd.Dir = strings.NewReader(input), os.Stderr, t.TempDir()
	output, err := cmd.Output()
	must(t, err)
	return string(output)
}

func script(t *testing.T, name string) string {
	return read(t, "testdata", name)
}

// randomCondition returns the same condition as a Lucene query and as SQL.
func randomCondition(random *rand.Rand) (lucene, sql string) {
	pick := func(values ...string) string { return values[random.IntN(len(values))] }
	switch low := random.Float64(); random.IntN(9) {
	case 0:
		name := pick("Mars", "Phobos", "Deimos")
		return "target:" + name, "list_contains(target_name, '" + name + "')"
	case 1:
		day := fmt.Sprintf("%d-%02d-15", 2019+random.IntN(3), 1+random.IntN(12))
		return "start-time:>=" + day, "start_time >= '" + day + " 00:00:00Z'"
	case 2:
		const name = "geom:Illumination_Specific.geom:incidence_angle"
		return fmt.Sprintf("%s:[%.1f TO %.1f]", name, 60*low, 60*low+30), fmt.Sprintf(`"%s" BETWEEN %.1f AND %.1f`, name, 60*low, 60*low+30)
	case 3:
		const name = "img:Exposure.img:exposure_duration"
		return fmt.Sprintf("%s:<%.4f", name, low/20), fmt.Sprintf(`"%s" < %.4f`, name, low/20)
	case 4:
		return fmt.Sprintf("footprint_north:>%.0f", 100*low-50), fmt.Sprintf("footprint_north > %.0f", 100*low-50)
	case 5:
		lucene, sql = randomCondition(random)
		return "(NOT " + lucene + ")", "NOT coalesce(" + sql + ", false)"
	}
	operator := pick(" AND ", " OR ")
	lucene, sql = randomCondition(random)
	otherLucene, otherSQL := randomCondition(random)
	return "(" + lucene + operator + otherLucene + ")", "(" + sql + operator + otherSQL + ")"
}

type countingWriter struct {
	http.ResponseWriter
	bytes *atomic.Int64
}

func (w countingWriter) Write(data []byte) (int, error) {
	w.bytes.Add(int64(len(data)))
	return w.ResponseWriter.Write(data)
}

func TestClientDuckDBFindsWhatQueryDoesInPartOfTheBytes(t *testing.T) {
	python(t, "", "-c", "")
	bundle, site := example(t, 3000, nil)
	pdssite(t, 0, "build", bundle, "-o", site, "--no-offline", "--data-url", "https://example.org/")
	root, err := url.Parse(startNginx(t, site))
	must(t, err)
	var sent atomic.Int64
	proxy := httputil.NewSingleHostReverseProxy(root)
	counted := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		proxy.ServeHTTP(countingWriter{w, &sent}, r)
	}))
	defer counted.Close()
	ask := func(conditions ...string) (found [][]string) {
		must(t, json.Unmarshal([]byte(python(t, strings.Join(conditions, "\n"), "-c", script(t, "connect.py")+script(t, "select.py"),
			counted.URL+"/")), &found))
		return found
	}

	ask(`"geom:Illumination_Specific.geom:incidence_angle" < 20 AND list_contains(target_name, 'Mars')`)
	whole := 0
	for _, data := range contents(t, filepath.Join(site, "catalog")) {
		whole += len(data)
	}
	t.Logf("one query read %d of %d bytes", sent.Load(), whole)
	if int(sent.Load()) > whole/3 {
		t.Error("that is too much")
	}

	var queries, conditions []string
	for random := rand.New(rand.NewPCG(1, 2)); len(queries) < 30; {
		lucene, sql := randomCondition(random)
		queries, conditions = append(queries, lucene), append(conditions, sql)
	}
	sizes := map[int]bool{}
	for i, got := range ask(conditions...) {
		rows := pdssite(t, 0, "query", site, "search?return-type=csv&rows=9999&fl=lidvid&q="+url.QueryEscape(queries[i]))
		want := slices.Sorted(slices.Values(strings.Fields(strings.ReplaceAll(rows, `"`, ""))[1:]))
		sizes[len(want)] = true
		if !slices.Equal(got, want) {
			t.Errorf("%s finds %d products, and %s finds %d", queries[i], len(want), conditions[i], len(got))
		}
	}
	if len(sizes) < 15 {
		t.Errorf("the conditions hardly differ: %v", sizes)
	}
}

func TestClientRecipesOfTheManualRunOnAStaticHost(t *testing.T) {
	python(t, "", "-c", "")
	_, site := built(t, 60, nil)
	_, manual, _ := strings.Cut(strings.ReplaceAll(read(t, "../../../docs", "searching.md"), "http://127.0.0.1:8080/", startNginx(t, site)),
		"## The whole catalogue")
	recipe := func(language string) string {
		_, text, _ := strings.Cut(manual, "```"+language+"\n")
		text, _, _ = strings.Cut(text, "```")
		return text
	}
	const product = "urn:nasa:pds:kestrel:data_"
	expect(t, python(t, recipe("sql"), "-c", script(t, "connect.py")+"import sys; print(database.execute(sys.stdin.read()).fetchall())"),
		product)
	expect(t, python(t, "", "-c", recipe("python")), product)
	expect(t, python(t, recipe("bash"), "-c", `import subprocess; subprocess.run(["sh", "-e"], check=True)`), product, `ID["IAU",49900,2015]`)
}

func TestClientsReadTheCatalogueOfRealArchives(t *testing.T) {
	python(t, "", "-c", "")
	stilts, site := testenv.Program(t, "stilts"), filepath.Join(t.TempDir(), "site")
	inputs, _ := filepath.Glob(filepath.Join(testenv.Corpus(t, "bundles"), "*"))
	bundle, _ := example(t, 30, nil)
	pdssite(t, 0, append([]string{"build", "-o", site, "--no-offline", "--data-url", "https://example.org/", bundle,
		testenv.Corpus(t, "products")}, inputs...)...)
	properties := pdssite(t, 0, "query", site, "api/search/1/properties")
	python(t, properties, "-c", script(t, "read_catalog.py"), site)

	tables, _ := filepath.Glob(filepath.Join(site, "votable", "epncore", "data_camera*"))
	if report := finish(t, 0, exec.Command(stilts, "votlint", "ucd=true", "votable="+tables[0])); report != "" {
		t.Error(report)
	}
	expect(t, finish(t, 0,
		exec.Command(stilts, "tpipe", tables[0], "ofmt=csv", `cmd=select "time_exp_max < 1 && c2min > -90"; keepcols obs_id`)), ":data_camera:")
}
