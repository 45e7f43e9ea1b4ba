package page

import (
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/credit"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

func TestAVersionThatNothingListsKeepsItsHome(t *testing.T) {
	version := func(id string) *archive.Product { return &archive.Product{Name: archive.Name{ID: lidvid.Split(id)}} }
	bundle, old, listed := version("urn:x:y:b::2.0"), version("urn:x:y:b:c::1.0"), version("urn:x:y:b:c::2.0")
	listed.Parents = []archive.Parent{{Product: bundle}}
	archive.LinkVersions([]*archive.Product{old, listed})
	if listedVersion(old).Home() != bundle {
		t.Error("it has none")
	}
}

func TestADOIIsFoundBehindAnyPrefix(t *testing.T) {
	for written, want := range map[string]string{
		"10.1/x": "10.1/x", "https://doi.org/10.1/x": "10.1/x", "DOI: 10.1/x": "10.1/x", "N/A": "", "10.1": "",
	} {
		if got := credit.BareDOI(written); got != want {
			t.Errorf("%s gives %q", written, got)
		}
	}
}

func TestAProductWithoutAuthorsIsAPartOfTheirWork(t *testing.T) {
	doc, err := label.Parse([]byte(`<Product_Bundle xmlns="` + label.PDS + `"><Identification_Area><Citation_Information>
		<author_list>Lee, A.</author_list><doi>10.1/b</doi><publication_year>2020</publication_year>
		</Citation_Information></Identification_Area></Product_Bundle>`))
	if err != nil {
		t.Fatal(err)
	}
	bundle := credit.Own(&archive.Name{Title: "Bundle"}, doc.Root)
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
