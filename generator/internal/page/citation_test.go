package page

import (
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/credit"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

func TestACitationHasThreeForms(t *testing.T) {
	c := Citation{
		authors: credit.Parse("Family, G.; Dust and Ice Team"), Year: "2021", Title: `50% of {dust} & \ice.`, Publisher: "The\nArchive",
		Identifier: "urn:nasa:pds:b:c:scan_1::1.0", DOI: "10.5555/a}b", URL: doiURL("doi:10.5555/a}b"),
	}
	for got, want := range map[string]string{
		c.Text(): "Family, G.; Dust and Ice Team (2021). 50% of {dust} & \\ice. urn:nasa:pds:b:c:scan_1::1.0. The\nArchive. https://doi.org/10.5555/a%7Db",
		c.BibTeX(): `@misc{` + layout.Stem("scan_1_v1.0", c.Identifier) + `,
  author = {Family, G. and {Dust and Ice Team}},
  title = {{50\% of \textbraceleft{}dust\textbraceright{} \& \textbackslash{}ice.}},
  year = {2021},
  version = {1.0},
  publisher = {The
Archive},
  note = {urn:nasa:pds:b:c:scan\_1::1.0},
  doi = {10.5555/a%7Db},
  url = {https://doi.org/10.5555/a%7Db}
}`,
		c.RIS(): `TY  - DATA
AU  - Family, G.
AU  - Dust and Ice Team,
TI  - 50% of {dust} & \ice.
PY  - 2021
ET  - 1.0
PB  - The Archive
AN  - urn:nasa:pds:b:c:scan_1::1.0
DO  - 10.5555/a}b
UR  - https://doi.org/10.5555/a%7Db
ER  - `,
	} {
		if got != want {
			t.Errorf("got\n%s\nwant\n%s", got, want)
		}
	}
}

func TestACitationWithoutAuthorsLeadsWithItsTitle(t *testing.T) {
	c := Citation{Title: "Scan", Year: "2021", Identifier: "urn:nasa:pds:b::1.0"}
	if got := c.Text(); got != "Scan (2021). urn:nasa:pds:b::1.0." {
		t.Error(got)
	}
}

func TestAProductWithoutAuthorsIsAPartOfTheirWork(t *testing.T) {
	bundle := &Citation{Title: "Bundle", Year: "2020", DOI: "10.1/b", authors: credit.Parse("Lee, A.")}
	content := &Content{Product: &archive.Name{ID: lidvid.Split("urn:x:y:b:c::1.0"), Title: "Part"}, Detail: &archive.Detail{}}
	content.homes = []home{{&archive.Name{ID: lidvid.Split("urn:x:y:b::1.0")}, bundle}}
	c := (&Renderer{}).citation(content)
	if got := c.Text(); got != "Part (2020). urn:x:y:b:c::1.0. In Lee, A. (2020), Bundle. https://doi.org/10.1/b" {
		t.Error(got)
	}
	both := c.BibTeX() + c.RIS()
	if strings.Contains(both, "author =") || strings.Contains(both, "AU  -") || strings.Count(both, "In Lee, A.") != 2 {
		t.Error(both)
	}
}

func TestAVersionThatNothingListsKeepsItsHome(t *testing.T) {
	version := func(id string) *archive.Product { return &archive.Product{Name: archive.Name{ID: lidvid.Split(id)}} }
	bundle, old, listed := version("urn:x:y:b::2.0"), version("urn:x:y:b:c::1.0"), version("urn:x:y:b:c::2.0")
	listed.Parents = []archive.Parent{{Product: bundle}}
	archive.LinkVersions([]*archive.Product{old, listed})
	if homeOf(old) != bundle {
		t.Error("it has none")
	}
}

func TestADOIIsFoundBehindAnyPrefix(t *testing.T) {
	for written, want := range map[string]string{"10.1/x": "10.1/x", "https://doi.org/10.1/x": "10.1/x", "DOI: 10.1/x": "10.1/x", "N/A": "", "10.1": ""} {
		if got := bareDOI(written); got != want {
			t.Errorf("%s gives %q", written, got)
		}
	}
}
