package e2e

import (
	"archive/zip"
	"encoding/csv"
	"encoding/xml"
	"html"
	"io/fs"
	"maps"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator"
	"github.com/pdssite/pdssite/internal/demo"
	"github.com/pdssite/pdssite/internal/testenv"
	"github.com/pdssite/pdssite/internal/testenv/browser"
)

const (
	oddText = `=1+1, "odd" <img src=x onerror=alert(1)> </script> * \ & 'so on'`
	oddFile = "it's $(touch ran) `touch ran` [1-2] #%.tab"
	oddLID  = "urn:nasa:pds:kestrel:data_radiometer:scan_0000001"

	ownSettings = `facets = ["target", "Primary_Result_Summary.purpose"]
columns = ["description", "File.file_name"]
[[services]]
name = "<b>Elsewhere</b>"
url = "https://other.example.org/search"
`
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// oddSite has its own settings, and one product whose texts are markup, formulas and shell syntax.
func oddSite(t *testing.T) string {
	dir := t.TempDir()
	bundle, site, settings := filepath.Join(dir, "bundle"), filepath.Join(dir, "site é"), filepath.Join(dir, "pdssite.toml")
	must(t, demo.Write(t.Context(), bundle, 10))
	folder := filepath.Join(bundle, "data_radiometer", "part_0000")
	label, err := os.ReadFile(filepath.Join(folder, "scan_0000001.xml"))
	must(t, err)
	text := strings.NewReplacer("scan_0000001.tab", oddFile, "planet.mars", "planet.odd").Replace(string(label))
	for _, start := range []string{"<title>KRAD", "<description>This thermal", "<name>Mars<"} {
		from := strings.Index(text, start) + strings.Index(start, ">") + 1
		text = text[:from] + html.EscapeString(oddText) + text[from+strings.Index(text[from:], "<"):]
	}
	must(t, os.WriteFile(filepath.Join(folder, "scan_0000001.xml"), []byte(text), 0o644))
	must(t, os.Rename(filepath.Join(folder, "scan_0000001.tab"), filepath.Join(folder, oddFile)))
	must(t, os.WriteFile(settings, []byte(ownSettings), 0o644))
	_, err = generator.Build(t.Context(), generator.BuildOptions{
		Source: generator.Source{Inputs: []string{bundle}, Config: settings}, Output: site,
	})
	must(t, err)
	return site
}

func filesIn(t *testing.T, tree fs.FS) map[string]string {
	files := map[string]string{}
	must(t, fs.WalkDir(tree, ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := fs.ReadFile(tree, path)
		files[path] = string(content)
		return err
	}))
	return files
}

// checkOddFiles expects the odd product's two files, as archived, and no other.
func checkOddFiles(p *searchPage, what string, got map[string]string) {
	want := filesIn(p.t, os.DirFS(filepath.Join(p.dir, "archive")))
	maps.DeleteFunc(want, func(path, _ string) bool {
		return !strings.HasSuffix(path, oddFile) && !strings.HasSuffix(path, "scan_0000001.xml")
	})
	if len(want) != 2 || !maps.Equal(got, want) {
		p.t.Errorf("%s gives %q, which differ from %q", what, slices.Collect(maps.Keys(got)), slices.Collect(maps.Keys(want)))
	}
}

// export saves a format, which must be what the engine gives for a request.
func (p *searchPage) export(format, name, request string) string {
	p.t.Helper()
	p.click("#formats [value=" + format + "]")
	got := p.saved(name)
	want := p.answer("search?rows=1000&" + request)
	if got != want {
		p.t.Errorf("%s is not the answer to %s: %s", name, request, firstDifference(got, want))
	}
	return got
}

func checkScript(p *searchPage) {
	script := p.export("sh", "download.sh", "return-type=sh&lid="+oddLID)
	p.t.Run("the script fetches the files", func(t *testing.T) {
		testenv.Program(t, "curl")
		command := exec.CommandContext(t.Context(), testenv.Program(t, "sh"))
		command.Dir, command.Stdin = t.TempDir(), strings.NewReader(script)
		if output, err := command.CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, output)
		}
		checkOddFiles(p, "the script", filesIn(t, os.DirFS(command.Dir)))
	})
}

func TestLabelTextStaysTextInTheSearchPageAndItsExports(t *testing.T) {
	t.Parallel()
	dir := oddSite(t)
	p := openSearch(t, dir, hostStrictly(t, dir), "q=onerror&show=download,requests")
	p.click(`#facets [value^="=1"]`)
	for _, view := range []string{"gallery", "table", ""} {
		p.click(`#views [value="` + view + `"]`)
		p.expect("#results a", oddText)
		if view == "table" {
			p.expect("#results th", "Title|Description|File name|LIDVID")
			p.expect("#results td", oddText+"|"+oddFile)
		}
	}
	for _, selector := range []string{"#facets label", "#chips", "#results li p"} {
		p.expect(selector, oddText)
	}
	if legends := strings.Join(p.texts("#facets legend"), "|"); legends != "Target|Primary result summary purpose" {
		t.Errorf("the facets are %s", legends)
	}
	p.expect("#services a", "<b>Elsewhere</b>")
	forwarded, err := url.Parse(browser.Eval[string](p.Tab, `document.querySelector("#services a").href`))
	must(t, err)
	if forwarded.Host != "other.example.org" || !forwarded.Query().Has("target") || forwarded.Query().Get("q") != "onerror" {
		t.Errorf("the search is forwarded as %s", forwarded)
	}
	p.expectResults(forwarded.RawQuery)

	p.click("#results input")
	p.visit("show=download")
	p.expect("#download-scope", "1 selected product")
	const selected = "lid=" + oddLID + "&"
	rows, err := csv.NewReader(strings.NewReader(p.export("csv", "results.csv", selected+"return-type=csv"))).ReadAll()
	must(t, err)
	if len(rows) != 2 || rows[1][2] != "'"+oddText {
		t.Errorf("the CSV has %q", rows)
	}
	var votable struct {
		Cells []string `xml:"RESOURCE>TABLE>DATA>TABLEDATA>TR>TD"`
	}
	must(t, xml.Unmarshal([]byte(p.export("votable", "results.vot", selected+"return-type=votable")), &votable))
	if !slices.Contains(votable.Cells, oddText) {
		t.Errorf("the VOTable has %q", votable.Cells)
	}
	p.export("urls", "urls.txt", selected+"return-type=urls")
	checkScript(p)
	packed := p.export("zip", "products.zip", selected+"package=zip")
	reader, err := zip.NewReader(strings.NewReader(packed), int64(len(packed)))
	must(t, err)
	files := filesIn(t, reader)
	if !strings.Contains(files["checksums.md5"], oddFile) {
		t.Errorf("the ZIP's checksums are %q", files["checksums.md5"])
	}
	delete(files, "checksums.md5")
	checkOddFiles(p, "the ZIP", files)

	p.click("#unselect")
	p.visit("show=download&view=table&rows=2&start=2&sort=title+desc")
	p.export("csv", "results.csv", "return-type=csv&sort=title+desc&fl=lidvid,title,description,File.file_name,access_url,page_url")

	p.Go(p.root + "search/index.html?" + selected + "package=zip")
	if p.saved("products.zip") != packed {
		t.Error("package=zip in the page's URL saves another ZIP")
	}
	p.Go(p.root + "search/index.html?" + selected + "return-type=csv")
	p.WaitFor(`document.querySelector("#save") && document.querySelector("#answer pre")`)
	p.expect("#answer pre", p.answer("search?"+selected+"return-type=csv"))
}

func TestFromDiskTheSearchPageOffersAScriptInPlaceOfAZIP(t *testing.T) {
	t.Parallel()
	dir := oddSite(t)
	root := browser.FileURL(dir)
	p := openSearch(t, dir, root, "show=download&lid="+oddLID)
	p.expect("#from-disk:not([hidden])", "cannot make a ZIP")
	if disabled := p.texts("#formats :disabled"); !slices.Equal(disabled, []string{"ZIP"}) {
		t.Errorf("the disabled formats are %q", disabled)
	}
	checkScript(p)

	p.Go(root + "search/index.html?package=zip")
	p.WaitFor(`document.querySelector("#answer .error")`)
	p.expect("#answer pre", "browsers forbid")
}
