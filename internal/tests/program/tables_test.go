package program

import (
	"archive/zip"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/parquet-go/parquet-go"

	"github.com/pdssite/pdssite/internal/testenv/tables"
)

// dataHost serves a folder, counts the requests for each file, and lets a test answer some itself.
type dataHost struct {
	*httptest.Server
	lock   sync.Mutex
	asked  map[string]int
	before func(w http.ResponseWriter, r *http.Request, nth int) (answered bool)
}

func newDataHost(t *testing.T, dir string) *dataHost {
	h := &dataHost{asked: map[string]int{}}
	h.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		h.lock.Lock()
		h.asked[r.URL.Path]++
		nth, before := h.asked[r.URL.Path], h.before
		h.lock.Unlock()
		if before == nil || !before(w, r, nth) {
			http.FileServer(http.Dir(dir)).ServeHTTP(w, r)
		}
	}))
	t.Cleanup(h.Close)
	return h
}

// reset returns the counts so far.
func (h *dataHost) reset(before func(http.ResponseWriter, *http.Request, int) bool) (asked map[string]int) {
	h.lock.Lock()
	defer h.lock.Unlock()
	asked, h.asked, h.before = h.asked, map[string]int{}, before
	return asked
}

func stdout(t *testing.T, args ...string) string {
	t.Helper()
	output, err := command(t, args...).Output()
	if err != nil {
		t.Fatalf("%v: %v\n%s", args, err, pdssite(t, 0, args...))
	}
	return string(output)
}

func TestHostedDataBecomeOneTableOrAWholePackage(t *testing.T) {
	dir, own, site, out := t.TempDir(), t.TempDir(), t.TempDir(), filepath.Join(t.TempDir(), "out")
	must(t, tables.Set{Products: 7, Bytes: 9000, Kinds: []string{"Character", "Delimited", "Binary"}, Varied: true}.Write(dir))
	data, other := newDataHost(t, dir), newDataHost(t, dir)
	address := newDataHost(t, site).URL + "/"
	pdssite(t, 0, "build", dir, "-o", own)
	pdssite(t, 0, "build", dir, "-o", site, "--data-url", data.URL+"/{path}", "--base-url", address)
	portal := filepath.Join(t.TempDir(), "portal")
	pdssite(t, 0, "join", own, "-o", portal)

	expect(t, pdssite(t, 0, "transform", address, "--query", "*", "--to", "csv", "--dry-run"), "7 tables, ")
	if asked := data.reset(nil); asked["/table_0003.tab"] != 0 {
		t.Errorf("a dry run asked for %v", asked)
	}
	for _, format := range []string{"csv", "votable"} {
		want := stdout(t, "query", own, "search?q=*&column=Altitude&column=title&table="+format)
		expect(t, want, "table_0006")
		data.reset(func(w http.ResponseWriter, _ *http.Request, nth int) bool {
			if nth == 1 {
				w.WriteHeader(http.StatusBadGateway)
			}
			return nth == 1
		})
		for _, from := range []string{own, portal, address} {
			if stdout(t, "transform", from, "--query", "*", "--columns", "Altitude, title", "--to", format) != want {
				t.Errorf("the %s from %s differs from the engine's", format, from)
			}
		}
		if asked := data.reset(nil); asked["/table_0003.tab"] != 2 || asked["/table_0003.xml"] != 2 {
			t.Errorf("each file should be asked for once, and again after its failure: %v", asked)
		}
	}
	converted := stdout(t, "transform", filepath.Join(dir, "table_0001.xml"), "--to", "csv")
	if stdout(t, "transform", data.URL+"/table_0001.xml", "--to", "csv") != converted {
		t.Error("a hosted label converts otherwise than one on disk")
	}
	pages, _ := fs.Glob(os.DirFS(site), "products/*/table_0001-*.html")
	_, shown, _ := strings.Cut(read(t, site, pages[0]), ">pdssite transform ")
	shown, _, _ = strings.Cut(shown, " -o ")
	firstRow := `"urn:nasa:pds:random:data:table_0001::1.0",` + strings.Split(converted, "\n")[1]
	expect(t, stdout(t, strings.Fields("transform "+shown)...), firstRow)
	for request, want := range map[string][2]string{
		"package=zip": {"table_0001.tab", read(t, dir, "table_0001.tab")}, "transform=csv": {"table_0001.tab.1.csv", converted},
	} {
		packed := stdout(t, "query", address, "search?"+request)
		files, err := zip.NewReader(strings.NewReader(packed), int64(len(packed)))
		must(t, err)
		if got, _ := fs.ReadFile(files, want[0]); string(got) != want[1] {
			t.Errorf("%s has %d bytes of %s", request, len(got), want[0])
		}
	}

	data.reset(func(w http.ResponseWriter, r *http.Request, _ int) bool {
		http.Redirect(w, r, other.URL+r.URL.Path, http.StatusFound)
		return true
	})
	expect(t, pdssite(t, 1, "transform", site, "--query", "*", "--to", "csv"), "was not contacted")
	if asked := other.reset(nil); len(asked) > 0 {
		t.Errorf("a host that the site does not state was asked for %v", asked)
	}
	data.reset(nil)
	write(t, dir, "table_0004.tab", strings.Replace(read(t, dir, "table_0004.tab"), "good", "poor", 1))
	for _, args := range [][]string{
		{"transform", site, "--query", "*", "--to", "parquet", "-o", out}, {"transform", site, "--query", "*", "--to", "csv"},
		{"transform", data.URL + "/table_0004.xml", "--to", "csv", "-o", out}, {"query", site, "search?transform=csv"},
	} {
		said := pdssite(t, 1, args...)
		expect(t, said, "table_0004.tab differs from its MD5")
		if args[0] == "transform" && strings.Contains(said, `"lidvid"`) {
			t.Errorf("%v wrote a part of the table", args)
		}
	}
	if left, _ := os.ReadDir(filepath.Dir(out)); len(left) > 0 {
		t.Errorf("a failure left %v", left)
	}
}

func TestParquetTakesAColumnWithAMistypedNumberForText(t *testing.T) {
	dir, out := t.TempDir(), filepath.Join(t.TempDir(), "out.parquet")
	must(t, tables.Set{Products: 1, Bytes: 500, Kinds: []string{"Delimited"}}.Write(dir))
	cells := strings.Split(read(t, dir, "table_0000.tab"), ",")
	cells[2], cells[3] = "N/A", "-999"
	write(t, dir, "table_0000.tab", strings.Join(cells, ","))
	said := pdssite(t, 0, "transform", filepath.Join(dir, "table_0000.xml"), "--to", "parquet", "-o", out)
	expect(t, said, `"Altitude" is written as text`, "fails its checksum")
	rows, err := parquet.ReadFile[struct {
		UTC      int64
		Altitude string
		Counts   *int64
	}](out)
	must(t, err)
	if len(rows) != 4 || rows[0].Altitude != "N/A" || rows[0].Counts != nil || rows[1].Counts == nil || rows[1].UTC != 1577836801_000000 {
		t.Errorf("got %+v", rows)
	}
}
