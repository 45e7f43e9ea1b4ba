package e2e

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
	"github.com/pdssite/pdssite/internal/testenv"
	"github.com/pdssite/pdssite/internal/testenv/browser"
)

// reference is what bibutils makes of a citation, as MODS.
type reference struct {
	Key   string `xml:"ID,attr"`
	Names []struct {
		Type  string   `xml:"type,attr"`
		Parts []string `xml:"namePart"`
		Role  string   `xml:"role>roleTerm"`
	} `xml:"name"`
	Title       string `xml:"titleInfo>title"`
	Publisher   string `xml:"originInfo>publisher"`
	Identifiers []struct {
		Type  string `xml:"type,attr"`
		Value string `xml:",chardata"`
	} `xml:"identifier"`
}

func readBack(t *testing.T, program, text string) (read reference, names, doi string) {
	command := exec.Command(testenv.Program(t, program))
	command.Stdin = strings.NewReader(text + "\n")
	output, err := command.Output()
	must(t, err)
	var all struct {
		References []reference `xml:"mods"`
	}
	must(t, xml.Unmarshal(bytes.TrimPrefix(output, []byte("\uFEFF")), &all))
	if len(all.References) != 1 {
		t.Fatalf("%s reads %d references in %s", program, len(all.References), text)
	}
	read = all.References[0]
	for _, name := range read.Names {
		names += fmt.Sprintf("%s:%s;", name.Role, strings.Join(name.Parts, "/"))
	}
	for _, identifier := range read.Identifiers {
		if identifier.Type == "doi" {
			doi = identifier.Value
		}
	}
	return read, names, doi
}

func TestRealParsersReadCitationsBack(t *testing.T) {
	t.Parallel()
	const credits = `<Citation_Information><publication_year>2020</publication_year><doi>10.5555/bundle</doi><List_Author>
		<Organization><organization_name>Polar Dust Team</organization_name><organization_rorid>https://ror.org/027k65916</organization_rorid></Organization>
		<Person><given_name>Josiah</given_name><family_name>Carberry</family_name><person_orcid>https://orcid.org/0000-0002-1825-0097</person_orcid></Person>
		</List_Author></Citation_Information><License_Information><name>CC0</name><description>See https://creativecommons.org/publicdomain/zero/1.0/.</description></License_Information>`
	const members = `|<Bundle_Member_Entry><lid_reference>urn:nasa:pds:b:c</lid_reference></Bundle_Member_Entry>`
	const own = `<Citation_Information><author_list>A. Alpha, B. Beta and C. Gamma</author_list><editor_list>Delta, ` +
		`D.</editor_list></Citation_Information>`
	site := buildLabels(t, generator.BuildOptions{}, [3]string{"Bundle", "b", credits + members}, [3]string{"Bundle", "other", ""},
		[3]string{"Collection", "b:c::1.0", own}, [3]string{"Collection", "b:c::2.0", own})
	tab, keys := browser.New(t), map[string]bool{}
	const people = "author:A/Alpha;author:B/Beta;author:C/Gamma;"
	for id, want := range map[string][2]string{
		"b::1.0": {"author:Polar Dust Team;author:Josiah/Carberry;", "10.5555/bundle"}, "b:c::1.0": {people}, "b:c::2.0": {people},
	} {
		tab.Go(browser.FileURL(site) + layout.ProductPage(lidvid.Split("urn:nasa:pds:"+id)))
		for program, form := range map[string]string{"bib2xml": "BibTeX", "ris2xml": "RIS"} {
			text := browser.Eval[string](tab, `document.querySelector("[data-copy=`+form+`]").textContent`)
			read, names, doi := readBack(t, program, text)
			if form == "RIS" { // which has no mark for an organisation that bibutils knows
				names = strings.Replace(names, "Polar/Dust/Team", "Polar Dust Team", 1)
			}
			if !strings.HasPrefix(names, want[0]) || doi != want[1] || read.Publisher != "NASA Planetary Data System" ||
				id != "b::1.0" && !strings.Contains(text, "Delta, D.") {
				t.Errorf("%s reads %q, %q and %q in:\n%s", program, names, doi, read.Publisher, text)
			}
			if form == "BibTeX" {
				keys[read.Key] = true
			}
		}
		if id == "b::1.0" {
			metadata := browser.Eval[string](tab,
				`document.querySelector("[type='application/ld+json']").textContent + [...document.querySelectorAll(".citation a")].join()`)
			for _, part := range []string{
				`"Organization","name":"Polar Dust Team"`, `"license":"https://creativecommons.org/publicdomain/zero/1.0/"`,
				"https://ror.org/027k65916,https://orcid.org/0000-0002-1825-0097",
			} {
				if !strings.Contains(metadata, part) {
					t.Errorf("no %s in %s", part, metadata)
				}
			}
		}
	}
	if len(keys) != 3 {
		t.Errorf("the keys are %v", keys)
	}
}
