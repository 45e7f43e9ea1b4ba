package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator"
	"github.com/pdssite/pdssite/internal/testenv/crawl"
)

// smallPages builds a site, checks the size and links of each page, and returns the pages below a folder as one text.
func smallPages(t *testing.T, folder string, labels [][3]string) (site, text string) {
	site = buildLabels(t, generator.BuildOptions{NoOffline: true}, labels...)
	var all strings.Builder
	for name := range crawl.Site(t, site) {
		page := mustRead(t, filepath.Join(site, name))
		if len(page) > 500_000 {
			t.Errorf("%s has %d bytes", name, len(page))
		}
		if strings.HasPrefix(name, folder) {
			all.Write(page)
		}
	}
	return site, all.String()
}

func TestManyTargetsAndBundlesGoOnOverPages(t *testing.T) {
	t.Parallel()
	const targets, bundles = 480, 110
	var named strings.Builder
	for i := range targets {
		name := fmt.Sprint("Body ", i, strings.Repeat(" far", 95))
		named.WriteString(naming("Target_Identification", name, "Asteroid", ""))
		named.WriteString("<Observing_System>" + naming("Observing_System_Component", name, "Instrument", "") + "</Observing_System>")
	}
	labels := [][3]string{{"Observational", "survey", "|<Observation_Area>" + named.String() + "</Observation_Area>"}}
	for i := range bundles {
		labels = append(labels, [3]string{"Bundle", fmt.Sprint("b", i), ""})
	}
	site, tools := smallPages(t, "votable/", labels)
	if listed := strings.Count(tools, ">Body "); listed != 2*targets || len(tools) < 500_000 {
		t.Errorf("%d tables are listed in %d bytes", listed, len(tools))
	}
	pages, _ := filepath.Glob(filepath.Join(site, "products/*/b[0-9]*-v1.0-*.html"))
	for _, page := range pages {
		_, link, _ := strings.Cut(string(mustRead(t, page)), `href="../../votable/index`)
		_, link, _ = strings.Cut(link[strings.Index(link, "Download script"):], `href="../../`)
		name, anchor, _ := strings.Cut(link[:strings.IndexByte(link, '"')], "#")
		if !strings.Contains(string(mustRead(t, filepath.Join(site, name))), `id="`+anchor+`"`) {
			t.Errorf("%s lacks the catalogue %s", name, anchor)
		}
	}
	if len(pages) != bundles {
		t.Errorf("%d bundles have pages", len(pages))
	}
}

func TestManyWordyReleasesGoOnOverPages(t *testing.T) {
	t.Parallel()
	const releases, members = 14, 10
	var labels [][3]string
	for release := 1; release <= releases; release++ {
		var entries, values strings.Builder
		for i := range 12 {
			fmt.Fprintf(&values, "<a_rather_long_attribute_name_%d>%d%s</a_rather_long_attribute_name_%[1]d>", i, release,
				strings.Repeat(" word", 60))
		}
		for i := range members {
			id := fmt.Sprintf("b:c%d::%d.0", i, release)
			labels = append(labels, [3]string{"Collection", id, "|<Collection>" + values.String() + "</Collection>"})
			entries.WriteString("<Bundle_Member_Entry><lidvid_reference>urn:nasa:pds:" + id +
				"</lidvid_reference><member_status>Primary</member_status></Bundle_Member_Entry>")
		}
		labels = append(labels, [3]string{"Bundle", fmt.Sprintf("b::%d.0", release), "|" + entries.String()})
	}
	site, changes := smallPages(t, "changes/index", labels)
	if shown := strings.Count(changes, `class="release"`); shown != releases || len(changes) < 600_000 {
		t.Errorf("%d releases take %d bytes", shown, len(changes))
	}
	feed, err := os.ReadFile(filepath.Join(site, "changes/feed.xml"))
	must(t, err)
	for _, link := range strings.Split(string(feed), `href="../changes/index`)[2:] {
		name, anchor, _ := strings.Cut(link[:strings.IndexByte(link, '"')], "#")
		if !strings.Contains(string(mustRead(t, filepath.Join(site, "changes/index"+name))), `id="`+anchor+`"`) {
			t.Errorf("the feed leads to %s, which index%s lacks", anchor, name)
		}
	}
}

func TestNoOneValueFillsAPage(t *testing.T) {
	t.Parallel()
	var labels [][3]string
	for i, form := range []string{
		"<Citation_Information><author_list>@</author_list><publication_year>@</publication_year><doi>10.1/@</doi><keyword>@</keyword></Citation_Information>",
		"<Citation_Information><List_Editor><Person><given_name>@</given_name><Affiliation><organization_name>@</organization_name></Affiliation></Person></List_Editor></Citation_Information>",
		"<Modification_History><Modification_Detail><version_id>@</version_id></Modification_Detail></Modification_History>",
		"|<Reference_List><External_Reference><doi>10.1/@</doi></External_Reference><Source_Product_External><doi>d</doi><curating_facility>@</curating_facility></Source_Product_External></Reference_List>",
		"|<Observation_Area>" + naming("Target_Identification", "@", "Planet", "") + "</Observation_Area>",
	} {
		labels = append(labels, [3]string{"Observational", fmt.Sprint("p", i), strings.ReplaceAll(form, "@", strings.Repeat("x", 500_000))})
	}
	smallPages(t, "", labels)
}
