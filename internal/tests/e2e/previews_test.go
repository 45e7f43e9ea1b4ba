package e2e

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"html"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/pdssite/pdssite/internal/demo"
	"github.com/pdssite/pdssite/internal/testenv/browser"
	"github.com/pdssite/pdssite/internal/testenv/labels"
)

// writeObservation adds to a folder a product with one data file.
func writeObservation(t *testing.T, dir, name, objects, data string) {
	t.Helper()
	identity := labels.E("Identification_Area", labels.Leaves("logical_identifier urn:nasa:pds:b:c:"+name+" version_id 1.0 title "+name))
	area := labels.E("File_Area_Observational", labels.E("File", labels.E("file_name", name+".dat")), objects)
	text := `<Product_Observational xmlns="http://pds.nasa.gov/pds4/pds/v1">` + identity + area + "</Product_Observational>"
	for file, content := range map[string]string{name + ".xml": text, name + ".dat": data} {
		if err := os.WriteFile(filepath.Join(dir, file), []byte(content), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

func pageNamed(t *testing.T, site, pattern string) string {
	t.Helper()
	found, _ := filepath.Glob(filepath.Join(site, "products", "*", pattern+"-v*.html"))
	if len(found) == 0 {
		t.Fatalf("no page of %s", pattern)
	}
	return filepath.ToSlash(found[len(found)-1][len(site)+1:])
}

func TestPreviewsAreAccessibleAndLoadTheViewerOnlyWhenAsked(t *testing.T) {
	t.Parallel()
	tab, input := browser.New(t), filepath.Join(t.TempDir(), "bundle")
	if err := demo.Write(t.Context(), input, 10); err != nil {
		t.Fatal(err)
	}
	site := buildPreviews(t, input, "")
	host := browser.StaticHost(t, site, "Content-Security-Policy", browser.Policy)
	for _, name := range []string{"scan_0000001", "image_0000002", "cube_0000006"} {
		tab.Go(host + pageNamed(t, site, name))
		for _, request := range tab.Requests() {
			if strings.Contains(request, "viewer") || strings.Contains(request, "pdssite.js") || strings.Contains(request, "/data_") {
				t.Errorf("%s loads %s unasked", name, request)
			}
		}
		tab.CheckNarrow(name)
		browser.Eval[bool](tab, viewerDriver+`, drive.open(0).then(() => true)`)
		browser.Eval[bool](tab, `document.querySelectorAll("#data details").forEach((each) => each.open = true), true`)
		tab.CheckAccessible(name + " explored")
		tab.CheckNarrow(name + " explored")
		tab.CheckClean(host)
	}
	if page := mustRead(t, filepath.Join(site, pageNamed(t, site, "image_0000002"))); !bytes.Contains(page, []byte(`/browse_0000003.png"`)) {
		t.Error("an observation does not show its browse image")
	}
}

func TestTheViewerReadsFilesAsPeopleSaveThemAndKeepsTextAsText(t *testing.T) {
	t.Parallel()
	const hostile = `'"><img src=x onerror=alert(1)>`
	tab, input, name := browser.New(t), t.TempDir(), html.EscapeString(hostile)
	about := labels.E("unit", name) + labels.E("description", name)
	cells := labels.Cell(name, "ASCII_Real", about) + labels.Cell("text", "UTF8_String", about) +
		labels.Cell("n", "ASCII_Numeric_Base16", labels.Special("missing_constant FF"))
	writeObservation(t, input, "quoted", labels.Delimited(4, cells),
		"\xef\xbb\xbf1.0,\"a,\"\"b\"\"\",1f\n2e3, \"two\nlines\" ,FF\n,"+hostile+",x\n4,é,0")
	fixed := labels.Field("Character", "n", "ASCII_Integer", 1, 2, labels.Leaves("scaling_factor 0.1"))
	writeObservation(t, input, "converted", labels.Character(3, 4, fixed), "\xef\xbb\xbf 3\n-7\n11")
	writeObservation(t, input, "text", labels.E("Stream_Text", labels.Leaves("offset 0"), labels.E("name", name)), "</pre>"+hostile)
	site := buildPreviews(t, input, "")
	if count := compareViewers(t, tab, site); count != 2 {
		t.Errorf("%d viewers", count)
	}
	for _, product := range []string{"quoted", "text"} {
		tab.Go(browser.FileURL(site) + pageNamed(t, site, product))
		if browser.Eval[bool](tab, `!!document.querySelector("#data img")`) ||
			!strings.Contains(browser.Eval[string](tab, `data.textContent`), hostile) {
			t.Errorf("%s: text became markup", product)
		}
		tab.CheckAccessible(product)
		tab.CheckNarrow(product)
	}
}

func TestTheViewerReachesALargeTableFromAnyHostOrSaysWhyNot(t *testing.T) {
	t.Parallel()
	const records = 1_000_000
	tab, input := browser.New(t), t.TempDir()
	var data []byte
	for row := range records {
		data = fmt.Appendf(data, "%8d\r\n", 3*(row+1))
	}
	writeObservation(t, input, "long", labels.Character(records, 10, labels.Field("Character", "n", "ASCII_Integer", 1, 8)), string(data))
	site := buildPreviews(t, input, "")
	page := pageNamed(t, site, "long")
	lastRow := fmt.Sprintf(`drive.set(view, "row", %d).then(() => drive.rows(view).join())`, records)
	open := func(url string) string {
		tab.Go(url)
		return browser.Eval[string](tab, viewerDriver+`, drive.open(0).then((opened) => (window.view = opened).textContent)`)
	}
	withoutRanges := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		r.Header.Del("Range")
		http.FileServer(http.Dir(site)).ServeHTTP(w, r)
	}))
	defer withoutRanges.Close()
	for _, host := range []string{browser.StaticHost(t, site), withoutRanges.URL + "/"} {
		open(host + page)
		if browser.Eval[string](tab, lastRow) != "3000000" {
			t.Errorf("%s: the last row is wrong", host)
		}
	}
	if text := open(browser.FileURL(site) + page); !strings.Contains(text, "opened from a disk") {
		t.Errorf("from disk, the page says %q", text)
	}
	tab.Do(chromedp.SetUploadFiles("input[type=file]", []string{filepath.Join(input, "long.dat")}))
	tab.WaitFor(`!!document.querySelector("[name=row]")`)
	if browser.Eval[string](tab, lastRow) != "3000000" {
		t.Error("the last row of a chosen file is wrong")
	}
	archive := filepath.Join(site, "archive")
	for host, want := range map[string]string{
		browser.StaticHost(t, archive): "CORS", browser.StaticHost(t, archive, "Access-Control-Allow-Origin", "*"): "Rows 1 to 20",
	} {
		if text := open(browser.StaticHost(t, buildPreviews(t, input, host)) + page); !strings.Contains(text, want) {
			t.Errorf("with the data elsewhere, the page lacks %q", want)
		}
	}
}

func TestPreviewsThatDoNotFitAPageMoveToOthers(t *testing.T) {
	t.Parallel()
	input, random := t.TempDir(), rand.New(rand.NewPCG(1, 1))
	var objects, data strings.Builder
	for number := range 20 {
		objects.WriteString(labels.E("Stream_Text", labels.Leaves(fmt.Sprintf("name part%d offset %d", number, data.Len()))))
		for range 800 {
			fmt.Fprintf(&data, "%016x", random.Uint64())
		}
	}
	writeObservation(t, input, "many", objects.String(), data.String())
	site := buildPreviews(t, input, "")
	pages, _ := filepath.Glob(filepath.Join(site, "products", "*", "many-*.html"))
	shown := 0
	for _, page := range pages {
		var packed bytes.Buffer
		compressor := gzip.NewWriter(&packed)
		_, _ = compressor.Write(mustRead(t, page))
		_ = compressor.Close()
		if packed.Len() > 45_000 {
			t.Errorf("%s has %d bytes compressed", page, packed.Len())
		}
		shown += bytes.Count(mustRead(t, page), []byte(`class="excerpt`))
	}
	if shown != 20 {
		t.Errorf("%d pages show %d of 20 objects", len(pages), shown)
	}
}
