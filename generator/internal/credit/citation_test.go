package credit

import (
	"testing"

	"github.com/pdssite/pdssite/internal/layout"
)

func TestACitationHasThreeForms(t *testing.T) {
	c := Citation{
		authors: Parse("Family, G.; Dust and Ice Team"), Year: "2021", Title: `50% of {dust} & \ice.`, Publisher: "The\nArchive",
		Identifier: "urn:nasa:pds:b:c:scan_1::1.0", DOI: "10.5555/a}b", URL: DOIURL("doi:10.5555/a}b"),
	}
	for got, want := range map[string]string{
		c.Text(): "Family, G.; Dust and Ice Team (2021). 50% of {dust} & \\ice. urn:nasa:pds:b:c:scan_1::1.0. The\nArchive. " +
			"https://doi.org/10.5555/a%7Db",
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
