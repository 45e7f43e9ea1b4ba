package generator_test

import (
	"crypto/md5"
	"encoding/json"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator"
	"github.com/pdssite/pdssite/generator/internal/bundletest"
	"github.com/pdssite/pdssite/internal/testenv"
)

// packagesOf returns a site's files for the deep archive, by their kinds and extensions.
func packagesOf(folder string) tree {
	packages := tree{}
	for name, text := range filesOf(folder) {
		if match := regexp.MustCompile(`_v[\d.]+_(\w+)_v1\.0_\d{8}(\.\w+)$`).FindStringSubmatch(name); match != nil {
			packages[match[1]+match[2]] = text
		}
	}
	return packages
}

func TestThePackagesForTheDeepArchiveAreNASAs(t *testing.T) {
	options := quick(t.TempDir(), testenv.Corpus(t, "bundles", "ladee_mission"))
	options.DataURL = "https://atmos.nmsu.edu/PDS/data/PDS4/LADEE/mission_bundle/{path}"
	options.Config = filepath.Join(place(t, tree{"own.toml": `provider_site_id = "PDS_ATM"`})[0], "own.toml")
	must(generator.Build(t.Context(), options))
	folder := filepath.Join(options.Output, "manifests", "ladee_mission_bundle")
	ours, theirs := packagesOf(folder), packagesOf(testenv.Corpus(t, "deep-archive"))
	for _, name := range []string{"checksum_manifest.tab", "transfer_manifest.tab", "sip.tab"} {
		if ours[name] != theirs[name] || ours[name] == "" {
			t.Errorf("%s is\n%s\nwant\n%s", name, ours[name], theirs[name])
		}
	}
	expectParts(t, "the SIP's label", ours["sip.xml"], ">PDS_ATM<", fmt.Sprintf("<aip_label_checksum>%x<", md5.Sum([]byte(ours["aip.xml"]))))
	var report strings.Builder
	source := generator.Source{Inputs: must(filepath.Glob(folder + "/*.xml")), Schemas: []string{testenv.Corpus(t, "schemas")}}
	result := must(generator.Validate(t.Context(), generator.ValidateOptions{Source: source, Report: &report}))
	if result.Labels != 2 || result.Errors > 0 || !result.Complete {
		t.Errorf("the labels are not valid:\n%s", &report)
	}
}

func TestAPackageHasTheLatestBundlesPrimaryMembersOrIsNotWritten(t *testing.T) {
	second := secondRelease()
	second.Edit("data/collection.csv", "P,"+dataLID+":b", "S,"+dataLID+":b")
	second.Edit("bundle.xml", "</Identification_Area>", "<Modification_History><Modification_Detail>"+
		"<modification_date>2021-03-04</modification_date></Modification_Detail></Modification_History></Identification_Area>")
	dirs := place(t, firstRelease(), second)
	var report strings.Builder
	options := generator.BuildOptions{Report: &report, NoOffline: true, BaseURL: "https://example.org/"}
	site := build(t, options, dirs...)
	expectParts(t, "the SIP", readFile(site, "manifests/demo/demo_v2.0_sip_v1.0_20210304.tab"),
		fmt.Sprintf("%x\tMD5\thttps://example.org/archive/demo/data/c.txt\t%s:c::2.0\r\n", md5.Sum([]byte("c 2.0\r\n")), dataLID),
		":a::1.1", "!:b::", "!superseded")
	expectParts(t, "the bundle's page", readFile(site, pageOf(bundletest.BundleLID)), "demo_v2.0_aip_v1.0_20210304.xml")

	options.BaseURL = ""
	if got := packagesOf(build(t, options, dirs...)); len(got) != 3 {
		t.Errorf("without an address there are %d files", len(got))
	}
	if got := packagesOf(build(t, options, dirs[1])); len(got) != 0 {
		t.Errorf("a bundle that lacks a member has %d files", len(got))
	}
	expectParts(t, "the terminal", report.String(), "set provider_site_id", "give --base-url", ":c::2.0 is not in the input")
}

func TestEachPermanentPageHasARecordForDataCite(t *testing.T) {
	files := firstRelease()
	files.Edit("bundle.xml", "</Identification_Area>", `<Citation_Information><doi>10.5555/whole</doi>
		<publication_year>2021</publication_year><List_Author><Person><given_name>Given</given_name><family_name>Family</family_name>
		<person_orcid>https://orcid.org/0000-0002-1825-0097</person_orcid><Affiliation><organization_name>Institute</organization_name>
		<organization_rorid>https://ror.org/027ka1x80</organization_rorid></Affiliation></Person></List_Author></Citation_Information>
		</Identification_Area>`)
	dirs := place(t, files, tree{"own.toml": "rights = 'CC0 1.0'\ndoi_prefix = '10.5555'"})
	site := build(t, generator.BuildOptions{BaseURL: "https://example.org/", NoOffline: true, Source: generator.Source{
		Config: filepath.Join(dirs[1], "own.toml"),
	}}, dirs[0])
	for lid, parts := range map[string][]string{
		bundletest.BundleLID: {
			`"doi":"10.5555/whole"`, `"name":"Family, Given"`, `"nameIdentifier":"https://orcid.org/0000-0002-1825-0097"`, "!prefix",
			`"affiliationIdentifier":"https://ror.org/027ka1x80"`, "PDS4 Refereed Data Bundle",
			`{"relatedIdentifier":"` + dataLID + `","relatedIdentifierType":"URN","relationType":"HasPart"}`,
		},
		dataLID: {
			`!"doi"`, `"prefix":"10.5555"`, "!Family", `"name":"NASA Planetary Data System"`,
			`{"relatedIdentifier":"10.5555/whole","relatedIdentifierType":"DOI","relationType":"IsPartOf"}`,
		},
	} {
		var body struct {
			Data struct{ Attributes map[string]any }
		}
		must(0, json.Unmarshal([]byte(readFile(site, strings.TrimSuffix(pageOf(lid), ".html")+".datacite.json")), &body))
		for _, required := range strings.Fields("identifiers creators titles publisher publicationYear types schemaVersion") {
			if body.Data.Attributes[required] == nil {
				t.Errorf("%s lacks %s", lid, required)
			}
		}
		expectParts(t, lid, string(must(json.Marshal(body))),
			append(parts, `"url":"https://example.org/`+pageOf(lid), `"rights":"CC0 1.0"`, `"version":"1.0"`)...)
	}
	for name, text := range filesOf(site) {
		if strings.HasPrefix(name, "products/") && regexp.MustCompile(`"description":"[^"]{0,49}"`).MatchString(text) {
			t.Errorf("the description of %s is too short for a search of data sets", name)
		}
	}
}
