//go:build clients

package e2e

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/internal/testenv"
)

// python returns an interpreter that has pds.peppi and astropy.
func python(t *testing.T) string {
	path := os.Getenv("PDSSITE_PYTHON")
	if path == "" {
		t.Skip("set PDSSITE_PYTHON to a Python that has pds.peppi and astropy to run this test")
	}
	return path
}

func runClient(t *testing.T, program string, args ...string) []byte {
	t.Helper()
	var diagnostics bytes.Buffer
	command := exec.CommandContext(t.Context(), program, args...)
	command.Stderr = &diagnostics
	output, err := command.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s%s", program, err, output, diagnostics.Bytes()[max(diagnostics.Len()-2000, 0):])
	}
	return output
}

// everyVOTable returns files with each VOTable that serve gives to the listed
// requests, and then the precomputed ones.
func everyVOTable(t *testing.T) (paths []string) {
	dir, answers := exampleSite(t), t.TempDir()
	served := servedPlace(t, dir)
	for i, request := range listedRequests(t) {
		if body := served.ask(request).Body; strings.Contains(body, "<VOTABLE") {
			paths = append(paths, filepath.Join(answers, fmt.Sprintf("request-%d.xml", i+1)))
			if err := os.WriteFile(paths[len(paths)-1], []byte(body), 0o644); err != nil {
				t.Fatal(err)
			}
		}
	}
	answered := len(paths)
	err := filepath.WalkDir(filepath.Join(dir, "votable"), func(path string, _ fs.DirEntry, err error) error {
		if filepath.Ext(path) == ".xml" {
			paths = append(paths, path)
		}
		return err
	})
	if err != nil || answered < 20 || len(paths) < answered+5 {
		t.Fatalf("%d answers among %d tables (%v)", answered, len(paths), err)
	}
	return paths
}

func TestClientAstropyReadsEveryVOTable(t *testing.T) {
	t.Parallel()
	interpreter, paths := python(t), everyVOTable(t)
	counts := strings.Fields(string(runClient(t, interpreter, append([]string{"testdata/clients/read_votables.py"}, paths...)...)))
	for i, path := range paths {
		if content, _ := os.ReadFile(path); counts[i] != strconv.Itoa(bytes.Count(content, []byte("<TR>"))) {
			t.Errorf("astropy read %s rows of %s", counts[i], path)
		}
	}
}

func TestClientVotlintFindsNoFaultInAnyKindOfVOTable(t *testing.T) {
	t.Parallel()
	stilts := testenv.Program(t, "stilts")
	// Java starts slowly, so of tables with the same elements, one stands for all.
	seen := map[string]bool{}
	for _, path := range everyVOTable(t) {
		content, _ := os.ReadFile(path)
		kind := fmt.Sprint(bytes.Count(content, []byte("<INFO")), bytes.Count(content, []byte("<FIELD")),
			bytes.Count(content, []byte("unicodeChar")),
			bytes.Contains(content, []byte("<TR>")), strings.Contains(path, "votable"))
		if !seen[kind] {
			seen[kind] = true
			if report := runClient(t, stilts, "votlint", "votable="+path); len(bytes.TrimSpace(report)) > 0 {
				t.Errorf("%s:\n%s", path, report)
			}
		}
	}
}

func TestClientsInTheManualRun(t *testing.T) {
	t.Parallel()
	interpreter, base := python(t), serveSite(t, exampleSite(t))
	for _, program := range manualBlocks(t, "python") {
		if output := runClient(t, interpreter, "-c", strings.ReplaceAll(program, manualServer, base)); !bytes.Contains(output, []byte("urn:")) {
			t.Errorf("%s\nprinted %s", program, output)
		}
	}
}

func TestClientPeppiFiltersAndPagesThroughMoreThanAThousandProducts(t *testing.T) {
	t.Parallel()
	const mars = "urn:nasa:pds:context:target:planet.mars"
	interpreter := python(t)
	dir, err := buildExample(t.TempDir(), 1200)
	if err != nil {
		t.Fatal(err)
	}
	served := servedPlace(t, dir)
	// What peppi should find is asked in another dialect, and in one piece.
	column := func(name, q string) []string {
		body := served.ask(listedRequest{url: "search?return-type=csv&rows=99999&sort=lidvid&fl=" + name + "&q=" + url.QueryEscape(q)}).Body
		rows, err := csv.NewReader(strings.NewReader(body)).ReadAll()
		if err != nil || len(rows) < 2 {
			t.Fatalf("%s finds nothing: %s", q, body)
		}
		return slices.Concat(rows[1:]...)
	}
	const observational, data = "product-class:Product_Observational", "Collection.collection_type:Data"
	times := slices.Sorted(slices.Values(column("start_time", observational)))
	middle, collection := times[len(times)/2][:len("2019-01-01T00:00:00")]+"Z", column("lidvid", data)[0]

	var found map[string][]string
	output := runClient(t, interpreter, "testdata/clients/use_peppi.py", served.base+"api/search/1", mars, collection, middle)
	if err := json.Unmarshal(output, &found); err != nil {
		t.Fatal(err)
	}
	for name, q := range map[string]string{
		"all": "*", "observationals": observational, "data collections": data,
		"bundles": "product-class:Product_Bundle", "data frame": "product-class:Product_Bundle",
		"target": "ref_lid_target:" + mars, "raw": "Primary_Result_Summary.processing_level:raw", "get": collection,
		"before":        observational + " AND start-time:<=" + middle,
		"after":         observational + " AND stop-time:>=" + middle,
		"of collection": "ops:Provenance.ops:parent_collection_identifier:" + collection,
	} {
		if want := column("lidvid", q); !slices.Equal(found[name], want) {
			t.Errorf("%s: peppi found %d products, want %d", name, len(found[name]), len(want))
		}
	}
	if len(found["observationals"]) <= 1000 || !slices.Equal(found["target by name"], []string{mars}) {
		t.Errorf("%d observations; mars is %q", len(found["observationals"]), found["target by name"])
	}
}
