package e2e

import (
	"cmp"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator"
	"github.com/pdssite/pdssite/internal/testenv/browser"
	"github.com/pdssite/pdssite/internal/testenv/crawl"
)

// buildLabels builds a site of labels given as class, name and content.
func buildLabels(t *testing.T, options generator.BuildOptions, labels ...[3]string) (site string) {
	dir, site := t.TempDir(), t.TempDir()
	for i, each := range labels {
		name, vid, _ := strings.Cut(each[1], "::")
		identification, content, _ := strings.Cut(each[2], "|")
		must(t, os.WriteFile(filepath.Join(dir, fmt.Sprint("l", i, ".xml")),
			fmt.Appendf(nil, `<Product_%s xmlns="http://pds.nasa.gov/pds4/pds/v1"><Identification_Area>
			<logical_identifier>urn:nasa:pds:%s</logical_identifier><version_id>%s</version_id><title>%[2]s</title>%[4]s</Identification_Area>%[5]s</Product_%[1]s>`,
				each[0], name, cmp.Or(vid, "1.0"), identification, content), 0o666))
	}
	options.Inputs, options.Output = []string{dir}, site
	_, err := generator.Build(t.Context(), options)
	must(t, err)
	return site
}

func naming(element, name, kind, lid string) string {
	if lid != "" {
		lid = "<Internal_Reference><lid_reference>urn:nasa:pds:context:" + lid + "</lid_reference></Internal_Reference>"
	}
	return fmt.Sprintf("<%s><name>%s</name><type>%s</type>%s</%[1]s>", element, name, kind, lid)
}

// topicsOf follows each link of the context page, and returns for each its name and the titles of the products that it leads to.
func topicsOf(tab *browser.Tab, site string) (topics []string) {
	tab.Go(browser.FileURL(site) + "context/index.html")
	for _, link := range browser.Eval[[][2]string](tab, `[...document.querySelectorAll(".rows a")].map(a => [a.textContent, a.href])`) {
		tab.Go(link[1])
		const section = `[...document.querySelectorAll("section")].find(s => s.firstElementChild.textContent === "Products")`
		rows := section
		if all := browser.Eval[string](tab, section+`?.querySelector(".more a")?.href ?? ""`); all != "" {
			tab.Go(all)
			rows = "document"
		}
		titles := browser.Eval[[]string](tab, `[...`+rows+`?.querySelectorAll(".rows a") ?? []].map(a => a.textContent)`)
		topics = append(topics, link[0]+": "+strings.Join(titles, "|"))
	}
	return topics
}

func TestEachTopicHasOnePageHoweverLabelsNameIt(t *testing.T) {
	t.Parallel()
	target := func(name, kind, lid string) string { return naming("Target_Identification", name, kind, lid) }
	aboard := func(host, instrument, lid string) string {
		return naming("Observing_System_Component", host, "Host", "") + naming("Observing_System_Component", instrument, "Instrument", lid)
	}
	var labels [][3]string
	for name, context := range map[string]string{
		"a": target("Mars", "Planet", "target:planet.mars"), "b": target("MARS", "Planet", "target:mars"),
		"c": target("Mars", "Planet", "target:planet.mars"),
		"d": target("mars", "", ""), "e": target("Phobos", "Planet", "target:planet.mars"), "f": target("Dust", "Dust", ""),
		"g": target("Europa", "Satellite", "target:satellite.europa"), "h": target("Europa", "Asteroid", "target:asteroid.europa"),
		"i": aboard("One", "MAG", "instrument:one.mag"), "j": aboard("One", "MAG", ""), "k": aboard("Two", "MAG", "instrument:two.mag"),
		"l": target("Io", "Satellite", "target:satellite.io"), "m": target("Io", "Satellite", "target:satellite.titan"),
		"n":        target("Io", "", ""),
		"old::1.0": target("Dust", "Dust", ""), "old::2.0": "",
	} {
		labels = append(labels, [3]string{"Observational", name, "|<Observation_Area>" + context + "</Observation_Area>"})
	}
	site := buildLabels(t, generator.BuildOptions{}, labels...)
	crawl.Site(t, site)
	got := topicsOf(browser.New(t), site)
	slices.Sort(got)
	want := []string{
		"Dust: f|old", "Europa: g", "Europa: h", "Io: l|n", "Io: m", "MAG: i|j", "MAG: k", "Mars: a|b|c|d|e", "One: i|j", "Two: k",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestTheRealBundlesTogetherLeadToAllTheirProducts(t *testing.T) {
	t.Parallel()
	site, tab := realSite(t), browser.New(t)
	counts := map[string]int{}
	for _, topic := range topicsOf(tab, site) {
		name, titles, _ := strings.Cut(topic, ": ")
		counts[name] = len(strings.FieldsFunc(titles, func(r rune) bool { return r == '|' }))
	}
	if counts["Earth"] != 4 || counts["EDM"] != 1 || counts["Mars"] != 177 {
		t.Errorf("the pages lead to %v", counts)
	}
	checkCountsAndReports(t, tab, site)
	tab.Requests()
	checkPages(t, tab, site, "index.html", "products/*/planet.mars*", "changes/index.html", "products/*/mars2020.spice-[0-9a-f]*.html")
	tab.Go(browser.FileURL(site) + "index.html")
	home := browser.Eval[string](tab, `document.querySelector(".body section").textContent`)
	if !strings.Contains(home, "created by the PDS Atmospheres node") || !strings.Contains(home, "2.87 MB") ||
		!strings.Contains(home, "2020-07-30 to 2021-12-23") ||
		!browser.Eval[bool](tab, `!!document.querySelector(".body section img") && document.body.textContent.split("PDS4 archive").length <= 2`) {
		t.Errorf("the home page's bundles are %s", home)
	}
}

// checkCountsAndReports follows a bundle that lists several versions of its collections to one of its findings.
func checkCountsAndReports(t *testing.T, tab *browser.Tab, site string) {
	follow := func(link string) string {
		tab.Go(browser.Eval[string](tab, link+`.href`))
		return browser.Eval[string](tab, `document.querySelector("main").textContent`)
	}
	tab.Go(browser.FileURL(site) + "index.html")
	const row = `[...document.querySelectorAll(".rows li")].find(each => each.textContent.includes("em16_spice::"))`
	onHome := browser.Eval[string](tab, row+`.textContent`)
	own := follow(row + `.querySelector("a")`)
	if !strings.Contains(onHome, "3 collections") || !strings.Contains(own, "List of 3 collections, in 6 versions") {
		t.Errorf("the home page has %s, and the bundle's differs", onHome)
	}
	report := follow(`[...document.links].find(each => each.textContent === "Read the report")`)
	if !strings.Contains(report, "em16_spice:") || strings.Contains(report, "insight") {
		t.Errorf("a bundle's report is not its own: %.300s", report)
	}
	tab.Go(browser.FileURL(site) + "validation/index.html")
	const example = `document.querySelector(".findings li:has(.where a:not([href$='-1'], [href$=findings]))")`
	message := browser.Eval[string](tab, example+`.firstElementChild.textContent`)
	follow(example + `.querySelector(".where a")`)
	if reached := browser.Eval[string](tab, `document.querySelector(":target p").textContent`); reached != message {
		t.Errorf("the link of %q leads to %q", message, reached)
	}
}

func TestNoPagePasses500kBAndNothingIsLeftOut(t *testing.T) {
	t.Parallel()
	var files, fields strings.Builder
	for i := range 19_000 {
		fmt.Fprintf(&files, "<Document_File><file_name>f%d.txt</file_name></Document_File>", i)
	}
	for i := range 20_000 {
		fmt.Fprintf(&fields,
			"<Field_Binary><name>field_%d</name><field_location>%d</field_location><data_type>UnsignedByte</data_type><field_length>1</field_length></Field_Binary>", i, i+1)
	}
	long := strings.Repeat("word ", 200_000)
	site := buildLabels(t, generator.BuildOptions{NoOffline: true},
		[3]string{"Document", "document", "|<Document><Document_Edition>" + files.String() + "</Document_Edition></Document>"},
		[3]string{
			"Observational", "table", "|<File_Area_Observational><Table_Binary><Record_Binary>" + fields.String() +
				"</Record_Binary></Table_Binary></File_Area_Observational>",
		},
		[3]string{"Observational", "wordy", "<Citation_Information><author_list>" + strings.Repeat("Name, A.; ", 50_000) +
			"</author_list><description>" + long + "</description></Citation_Information>" +
			"<Modification_History>" + strings.Repeat("<Modification_Detail><version_id>1.0</version_id></Modification_Detail>", 20_000) +
			"</Modification_History>"})
	var all strings.Builder
	for name := range crawl.Site(t, site) {
		page := mustRead(t, filepath.Join(site, name))
		all.Write(page)
		if len(page) > 500_000 {
			t.Errorf("%s has %d bytes", name, len(page))
		}
	}
	if text := all.String(); strings.Count(text, "<dd>field_") != 20_000 || !strings.Contains(text, "<div>f18999.txt") {
		t.Error("a field or a file is on no page")
	}
	tab := browser.New(t)
	parts, _ := fs.Glob(os.DirFS(site), "products/*/table-*-label-3.html")
	tab.Go(browser.FileURL(site) + parts[0])
	browser.Eval[bool](tab, `document.querySelector(".tree details details details details").open = true`)
	tab.WaitFor(`decodeURIComponent(document.querySelector(".tree dd a")?.search).includes("Field_Binary")`)
	if nodes := browser.Eval[int](tab, `document.querySelectorAll("*").length`); nodes > 30_000 {
		t.Errorf("a part has %d elements", nodes)
	}
}

func TestASettingKeepsFindingsOffTheSite(t *testing.T) {
	t.Parallel()
	settings := filepath.Join(t.TempDir(), "pdssite.toml")
	must(t, os.WriteFile(settings, []byte("hide_findings = true"), 0o666))
	site := buildLabels(t, generator.BuildOptions{Source: generator.Source{Config: settings}},
		[3]string{
			"Bundle", "b",
			"<Citation_Information><description>None</description></Citation_Information>|<Bundle_Member_Entry><lid_reference>urn:nasa:pds:b:c</lid_reference></Bundle_Member_Entry>",
		},
		[3]string{"Collection", "b:c", "|<File_Area_Inventory><File><file_name>gone.csv</file_name></File></File_Area_Inventory>"})
	tab := browser.New(t)
	for name := range crawl.Site(t, site) {
		tab.Go(browser.FileURL(site) + name)
		if browser.Eval[bool](tab,
			`!!document.querySelector(".findings, .verdict, .rows:not(.files) .badge, [href*=validation], .lead p:not(.actions)")`) &&
			!strings.HasPrefix(name, "votable/") {
			t.Errorf("%s shows a finding, or a description of None", name)
		}
	}
	if _, err := os.Stat(filepath.Join(site, "validation")); err == nil {
		t.Error("the site has a report")
	}
}
