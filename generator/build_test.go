package generator_test

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator"
	"github.com/pdssite/pdssite/internal/demo"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
	"github.com/pdssite/pdssite/internal/testenv/crawl"
)

const (
	scanID    = "urn:nasa:pds:kestrel:data_radiometer:scan_0000001::1.0"
	scanLabel = "data_radiometer/part_0000/scan_0000001.xml"
	guideLID  = "urn:nasa:pds:kestrel:document:user_guide"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func exampleBundle(t *testing.T, products int) string {
	dir := t.TempDir()
	must(0, demo.Write(t.Context(), dir, products))
	return dir
}

func build(t *testing.T, options generator.BuildOptions, inputs ...string) string {
	t.Helper()
	options.Inputs = inputs
	if options.Output == "" {
		options.Output = t.TempDir()
	}
	if _, err := generator.Build(t.Context(), options); err != nil {
		t.Fatal(err)
	}
	return options.Output
}

func writeFile(dir, name, text string) {
	must(0, os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o777))
	must(0, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666))
}

func readFile(dir, name string) string {
	return string(must(os.ReadFile(filepath.Join(dir, name))))
}

func edit(dir, name, pattern, replacement string) {
	writeFile(dir, name, regexp.MustCompile(pattern).ReplaceAllString(readFile(dir, name), replacement))
}

func filesOf(dir string) map[string]string {
	files := map[string]string{}
	must(0, fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files[name] = readFile(dir, name)
		}
		return err
	}))
	return files
}

func differences(a, b map[string]string) (names []string) {
	for name := range maps.Keys(a) {
		if other, found := b[name]; !found || other != a[name] {
			names = append(names, name)
		}
	}
	for name := range maps.Keys(b) {
		if _, found := a[name]; !found {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

func pageOf(id string) string {
	return layout.ProductPage(lidvid.Split(id))
}

func expectText(t *testing.T, page crawl.Page, selector string, wanted ...string) {
	t.Helper()
	var text string
	for _, element := range page.Find(selector) {
		text += element.Text() + " "
	}
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("%s lacks %q: %.600s", selector, want, text)
		}
	}
}

func linksOf(pages map[string]crawl.Page, name string) (targets []string) {
	for _, link := range pages[name].Find("a") {
		targets = append(targets, path.Join(path.Dir(name), link.Attribute("href")))
	}
	return targets
}

func TestAProductsPageHasItsFactsAndRelations(t *testing.T) {
	pages := crawl.Site(t, build(t, generator.BuildOptions{}, exampleBundle(t, 12)))
	scan := pages[pageOf(scanID)]
	expectText(t, scan, "h1", "KRAD thermal scan")
	expectText(t, scan, ".identifier", scanID)
	expectText(t, scan, "aside", "Start (UTC) 2019-", "Instrument Kestrel Radiometer", "Member of Kestrel Thermal Scans")
	expectText(t, scan, ".tree", "Field_Character Uncertainty 6", "geom:incidence_angle", "record_length 186 byte")
	expectText(t, scan, ".citation", "Kestrel Science Team (2022)", "https://doi.org/10.5555/kestrel",
		`note = {urn:nasa:pds:kestrel:data\_radiometer`, "TY - DATA")
	for from, wanted := range map[string][]string{
		pageOf(scanID): {
			"archive/kestrel/" + scanLabel, "archive/kestrel/data_radiometer/part_0000/scan_0000001.tab",
			pageOf("urn:nasa:pds:kestrel:data_radiometer"), pageOf(guideLID + "::2.0"),
			pageOf("urn:nasa:pds:context:instrument:kestrel.krad::1.0"),
		},
		pageOf(guideLID + "::1.0"): {pageOf(guideLID + "::2.0")},
		pageOf(guideLID + "::2.0"): {pageOf(guideLID + "::1.0"), pageOf(scanID)},
		"index.html":               {"archive/kestrel/document/user_guide_v2.txt", pageOf("urn:nasa:pds:kestrel:data_camera::1.0")},
	} {
		for _, want := range wanted {
			if !slices.Contains(linksOf(pages, from), want) {
				t.Errorf("%s has no link to %s", from, want)
			}
		}
	}
	if inputs := pages["index.html"].Find("input"); len(inputs) != 1 || inputs[0].Attribute("type") != "search" {
		t.Errorf("the home page has %d inputs", len(inputs))
	}
	expectText(t, pages["index.html"], ".verdict", "Partly checked")
}

func TestASecondaryMemberIsNotCitedAsItsBorrowers(t *testing.T) {
	bundle := exampleBundle(t, 1)
	edit(bundle, scanLabel, "kestrel:data_radiometer:", "other:data:")
	edit(bundle, "data_radiometer/collection_data_radiometer.csv", "P,urn:nasa:pds:kestrel:data_radiometer:", "S,urn:nasa:pds:other:data:")
	page := crawl.Read(t, build(t, generator.BuildOptions{}, bundle), pageOf("urn:nasa:pds:other:data:scan_0000001::1.0"))
	expectText(t, page, "aside", "Kestrel Thermal Scans version 1.0 and later, secondary")
	if cited := page.Find(".citation")[0].Text(); strings.Contains(cited, "Science Team") || strings.Contains(cited, "doi") {
		t.Errorf("it is cited as %s", cited)
	}
}

func TestProductURLsNeverChange(t *testing.T) {
	if got := pageOf(scanID); got != "products/3a5/scan_0000001-v1.0-27ef1b914358.html" {
		t.Errorf("the page of %s is %s", scanID, got)
	}
}

func TestTheSameInputGivesTheSameBytes(t *testing.T) {
	bundle := exampleBundle(t, 70)
	one := filesOf(build(t, generator.BuildOptions{Source: generator.Source{Jobs: 1}}, bundle))
	many := filesOf(build(t, generator.BuildOptions{Source: generator.Source{Jobs: 7}, LinkData: true},
		filepath.Join(bundle, "bundle_kestrel.xml")))
	if differing := differences(one, many); differing != nil {
		t.Errorf("these differ: %v", differing)
	}
	for name, content := range filesOf(bundle) {
		if one["archive/kestrel/"+name] != content {
			t.Errorf("the archive's %s is not the input's", name)
		}
	}
}

func TestARebuildEqualsACleanBuild(t *testing.T) {
	bundle := exampleBundle(t, 12)
	site := build(t, generator.BuildOptions{}, bundle)
	writeFile(site, "CNAME", "archive.example.org")
	writeFile(site, "index/notes.txt", "mine")
	must(0, os.RemoveAll(filepath.Join(bundle, "data_magnetometer")))
	edit(bundle, scanLabel, "KRAD thermal scan", "Renamed scan")
	build(t, generator.BuildOptions{Output: site, AllowRemoval: true}, bundle)
	got := differences(filesOf(site), filesOf(build(t, generator.BuildOptions{}, bundle)))
	if !slices.Equal(got, []string{"CNAME", "index/notes.txt"}) {
		t.Errorf("these differ: %v", got)
	}
}

func TestFaultyLabelsGetPagesOfTheirOwn(t *testing.T) {
	bundle := exampleBundle(t, 12)
	writeFile(bundle, "data_radiometer/copy.xml", readFile(bundle, scanLabel))
	edit(bundle, "data_camera/part_0000/image_0000002.xml", "</title>", "</titel>")
	writeFile(bundle, "stray/orphan.LBLX", strings.ReplaceAll(readFile(bundle, scanLabel), "scan_0000001</logical", "stray</logical"))
	pages := crawl.Site(t, build(t, generator.BuildOptions{}, bundle))
	broken := pages[layout.LabelPage("kestrel/data_camera/part_0000/image_0000002.xml")]
	expectText(t, broken, ".notice", "could not be read")
	expectText(t, broken, ".findings", "titel", "image_0000002.xml:21")
	expectText(t, pages["index.html"], ".rows", "data_radiometer:stray::1.0", "image_0000002.xml")
	expectText(t, pages["validation/index.html"], "main", "integrity.orphan", "titel")
	expectText(t, pages["index.html"], ".verdict", "errors")
}

func TestLongListsArePaged(t *testing.T) {
	bundle := exampleBundle(t, 1)
	label, inventory := readFile(bundle, scanLabel), ""
	for i := range 600 {
		name := "s" + strings.Repeat("x", i%7) + string(rune('a'+i%26)) + string(rune('a'+i/26))
		writeFile(bundle, "data_radiometer/"+name+".xml", strings.ReplaceAll(label, "scan_0000001", name))
		inventory += "P,urn:nasa:pds:kestrel:data_radiometer:" + name + "::1.0\r\n"
	}
	writeFile(bundle, "data_radiometer/collection_data_radiometer.csv", inventory)
	rows := map[string]int{}
	for name, page := range crawl.Site(t, build(t, generator.BuildOptions{}, bundle)) {
		for kind, last := range map[string]string{"lists/data_radiometer": "", "validation/file-missing": "1"} {
			if strings.HasPrefix(name, kind) {
				rows[kind] += len(slices.Concat(page.Find(".rows"), page.Find(".findings"))[0].Find("li"))
				expectText(t, page, ".pager", last)
				isFirst := !strings.Contains(name[len(kind):], "/")
				if last == "" && isFirst != strings.Contains(page.Find("main")[0].Text(), "of 600") {
					t.Errorf("only the first page may give the total, unlike %s", name)
				}
			}
		}
	}
	if want := map[string]int{"lists/data_radiometer": 600, "validation/file-missing": 600}; !maps.Equal(rows, want) {
		t.Errorf("the lists have %v rows", rows)
	}
}

func TestMarkupInLabelsStaysText(t *testing.T) {
	const hostile = `=cmd|"'><script>alert(1)</script><img src=x onerror=alert(1)>]]>&`
	var escaped bytes.Buffer
	must(0, xml.EscapeText(&escaped, []byte(hostile)))
	bundle := exampleBundle(t, 12)
	for name := range filesOf(bundle) {
		if strings.HasSuffix(name, ".xml") {
			edit(bundle, name, `<(title|name|description|keyword|organization_name|doi|unit|alternate_id|type)>[^<]*`, "<$1>"+escaped.String())
		}
	}
	writeFile(bundle, "readme.txt",
		hostile+"\n\n[a](javascript:alert(1)) ![b](https://example.org/b.png) [c](../../../etc/passwd) <someone@example.org>")
	writeFile(bundle, "odd name #1%?.html", hostile)
	site := build(t, generator.BuildOptions{BaseURL: "https://example.org/a&b"}, bundle)
	pages := crawl.Site(t, site) // fails on any script, handler or broken link
	expectText(t, pages[pageOf(scanID)], "h1", hostile)
	expectText(t, pages["index.html"], ".text", "<script>alert(1)</script>", "someone@example.org")
	for _, script := range pages[pageOf(scanID)].Find("script") {
		var item struct{ Name string }
		if script.Attribute("src") == "" && (json.Unmarshal([]byte(script.FirstChild.Data), &item) != nil || item.Name != hostile) {
			t.Errorf("the page's schema.org data is %s", script.FirstChild.Data)
		}
	}
	for name, content := range filesOf(site) {
		if strings.HasSuffix(name, ".xml") && xml.Unmarshal([]byte(content), new(struct{})) != nil {
			t.Errorf("%s is not well-formed", name)
		}
	}
}

func TestABaseURLGivesCanonicalLinksAndSitemaps(t *testing.T) {
	site := build(t, generator.BuildOptions{BaseURL: "https://example.org/kestrel", DataURL: "https://data.example.org/"}, exampleBundle(t, 3))
	var sitemap struct {
		URLs []string `xml:"url>loc"`
	}
	must(0, xml.Unmarshal([]byte(readFile(site, "sitemap-1.xml")), &sitemap))
	address := "https://example.org/kestrel/" + pageOf(scanID)
	if !slices.Contains(sitemap.URLs, address) || slices.Contains(sitemap.URLs, "https://example.org/kestrel/"+pageOf(guideLID+"::1.0")) {
		t.Errorf("the sitemap lists %v", sitemap.URLs)
	}
	page := crawl.Site(t, site, "https://data.example.org/kestrel/")[pageOf(scanID)]
	if got := page.Find("link")[0]; got.Attribute("rel") != "canonical" || got.Attribute("href") != address {
		t.Errorf("the first link is %v", got.Attr)
	}
	expectText(t, page, "script", `"@type":"Dataset"`,
		`"contentUrl":"https://data.example.org/kestrel/data_radiometer/part_0000/scan_0000001.tab"`)
	if _, err := os.Stat(filepath.Join(site, "archive")); err == nil {
		t.Error("data that are hosted elsewhere were copied")
	}
}

func TestSettingsMakeTheSiteTheArchivists(t *testing.T) {
	dir := t.TempDir()
	writeFile(dir, "pdssite.toml", `title = "Our Archive"
contact = "help@example.org"
logo = "logo.svg"
css = "own.css"
pages = ["text/About Us.md", "text/more.md"]
templates = "templates"
facets = ["target_name"]
[colors]
accent = "#a01010"
`)
	writeFile(dir, "logo.svg", `<svg xmlns="http://www.w3.org/2000/svg"/>`)
	writeFile(dir, "own.css", `footer { background: url(./logo.svg) }`)
	writeFile(dir, "text/About Us.md",
		"\uFEFF# About the team\r\n\r\n![A map](map.png), [more](more.md), [no](../pdssite.toml), [search](/search/index.html?q=mars)")
	writeFile(dir, "text/more.md", "More.")
	writeFile(dir, "text/map.png", "not really")
	writeFile(dir, "templates/context.tmpl",
		`{{define "main"}}<h1>Ours: {{len .Lists}}</h1>{{range .Lists}}{{template "excerpt" .}}{{end}}{{end}}`)
	site := build(t, generator.BuildOptions{Source: generator.Source{Config: filepath.Join(dir, "pdssite.toml")}}, exampleBundle(t, 3))
	pages := crawl.Site(t, site)
	expectText(t, pages["index.html"], "header", "Our Archive", "About the team")
	expectText(t, pages["index.html"], "footer", "help@example.org")
	expectText(t, pages["context/index.html"], "h1", "Ours: 4")
	expectText(t, pages["search/index.html"], "script", `"facets":["target_name"]`)
	if about := pages["pages/about_us.html"].Find(".text")[0]; len(about.Find("img")) != 1 || len(about.Find("a")) != 2 {
		t.Errorf("the page has %d images and %d links", len(about.Find("img")), len(about.Find("a")))
	}
	if css := readFile(site, "assets/site.css"); !strings.Contains(css, "#a01010") || !strings.Contains(css, "footer{background:url(") {
		t.Errorf("the style ends in %s", css[len(css)-200:])
	}
}

func TestSeveralInputsOfEveryKindMakeOneSite(t *testing.T) {
	first, second := exampleBundle(t, 3), exampleBundle(t, 12)
	pages := crawl.Site(t, build(t, generator.BuildOptions{},
		filepath.Join(first, "data_camera"), filepath.Join(second, "data_spectrometer", "part_0000"), filepath.Join(second, scanLabel)))
	for _, id := range []string{
		scanID, "urn:nasa:pds:kestrel:data_camera:image_0000002::1.0", "urn:nasa:pds:kestrel:data_spectrometer:cube_0000006::1.0",
	} {
		expectText(t, pages[pageOf(id)], ".identifier", id)
	}
	expectText(t, pages[pageOf("urn:nasa:pds:context:instrument:kestrel.kirs")], ".notice", "own label is not part of the archive")
}

func TestASiteFromLabelsAloneLinksEveryFile(t *testing.T) {
	const host = "https://data.example.org/k/"
	bundle := exampleBundle(t, 4)
	links := func(noContent bool) (all []string) {
		site := build(t, generator.BuildOptions{DataURL: host + "{path}", NoContent: noContent}, bundle)
		for name, page := range crawl.Site(t, site, host) {
			for _, link := range page.Find("a") {
				// A browse image is on its observation's page only as a preview.
				lent := strings.Contains(name, "/image_") && strings.Contains(link.Attribute("href"), "/browse/")
				if address := link.Attribute("href"); strings.HasPrefix(address, host) && !lent {
					all = append(all, name+" "+address)
				}
			}
		}
		tables, _ := filepath.Glob(filepath.Join(site, "votable", "*", "*"))
		for _, table := range tables {
			text, _ := os.ReadFile(table)
			all = append(all, regexp.MustCompile(host+`[^\s<]*`).FindAllString(string(text), -1)...)
		}
		slices.Sort(all)
		return slices.Compact(all)
	}
	want := links(false)
	data, _ := filepath.Glob(filepath.Join(bundle, "data_*", "*", "*"))
	data = slices.DeleteFunc(data, func(path string) bool { return filepath.Ext(path) == ".xml" })
	for _, path := range data {
		must(0, os.Remove(path))
	}
	if got := links(true); len(data) < 3 || !slices.Equal(got, want) {
		t.Errorf("without %d files, these links are lost: %q", len(data), slices.DeleteFunc(want, func(link string) bool {
			return slices.Contains(got, link)
		}))
	}
}

func TestTheReportsPagesAgreeWithThemselves(t *testing.T) {
	bundle := exampleBundle(t, 1)
	broken := "<Internal_Reference><lid_reference>urn:nasa:pds:other:\na</lid_reference></Internal_Reference>"
	edit(bundle, scanLabel, "</Reference_List>", strings.Repeat(broken, 30)+"</Reference_List>")
	writeFile(bundle, "nul", "")
	writeFile(bundle, "aux.txt", "")
	pages := crawl.Site(t, build(t, generator.BuildOptions{}, bundle))
	report := pages["validation/index.html"]
	expectText(t, report, "#name.prohibited-error", "nul")
	expectText(t, report, "#name.prohibited-warning", "aux.txt", "It is a warning for a device's name")
	expectText(t, report, "#identifier.line_break-error", "30 errors in 1 label", "List all 30 errors", `other:\na`)
	expectText(t, report, "#evidence", "pdssite", "urn:nasa:pds:kestrel::")
	expectText(t, pages["validation/identifier-line_break-error.html"], "header", "30 errors in 1 label", "20 rows")
	expectText(t, pages["index.html"], ".rows", "errors in 1 label")
}
