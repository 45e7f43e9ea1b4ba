package page

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/pdssite/pdssite/generator/internal/credit"
	"github.com/pdssite/pdssite/generator/internal/wording"
	"github.com/pdssite/pdssite/internal/search/field"
)

// thing is a schema.org item, with the properties that data set catalogues read.
type thing struct {
	Context      string   `json:"@context,omitempty"`
	Type         string   `json:"@type"`
	Name         string   `json:"name,omitempty"`
	Description  string   `json:"description,omitempty"`
	Identifier   []string `json:"identifier,omitempty"`
	URL          string   `json:"url,omitempty"`
	Version      string   `json:"version,omitempty"`
	Published    string   `json:"datePublished,omitempty"`
	Status       string   `json:"creativeWorkStatus,omitempty"`
	Coverage     string   `json:"temporalCoverage,omitempty"`
	Keywords     []string `json:"keywords,omitempty"`
	Creators     []thing  `json:"creator,omitempty"`
	Editors      []thing  `json:"editor,omitempty"`
	Affiliations []thing  `json:"affiliation,omitempty"`
	ID           string   `json:"@id,omitempty"`
	GivenName    string   `json:"givenName,omitempty"`
	FamilyName   string   `json:"familyName,omitempty"`
	Licence      string   `json:"license,omitempty"`
	Publisher    *thing   `json:"publisher,omitempty"`
	Rights       string   `json:"copyrightNotice,omitempty"`
	PartOf       string   `json:"isPartOf,omitempty"`
	Distribution []thing  `json:"distribution,omitempty"`
	ContentURL   string   `json:"contentUrl,omitempty"`
	Format       string   `json:"encodingFormat,omitempty"`
}

// minDescription is the fewest characters with which Google's Dataset Search takes a page.
const minDescription = 50

func (r *Renderer) metadata(c *Content, cited *credit.Citation) *thing {
	product, rec := c.Product, c.Record
	item := &thing{
		Context: "https://schema.org", Type: "Dataset", Name: cited.Title, Version: product.ID.VID, Published: cited.Year,
		Description: wording.Shorten(cmp.Or(rec.First(field.Description), cited.Title), 1000),
		Identifier:  []string{cited.Identifier}, Rights: r.About.Rights, Status: cited.Caveat,
	}
	if utf8.RuneCountInString(item.Description) < minDescription {
		item.Description = strings.TrimSuffix(item.Description, ".") + ". It is archived under the standards of the Planetary Data System."
	}
	if product.Class == "Product_Document" {
		item.Type = "DigitalDocument"
	}
	if cited.OwnDOI() != "" {
		item.Identifier = append(item.Identifier, credit.DOIURL(cited.DOI))
	}
	if start, stop := rec.First(field.StartTime), rec.First(field.StopTime); start != "" || stop != "" {
		item.Coverage = cmp.Or(start, "..") + "/" + cmp.Or(stop, "..")
	}
	keywords := slices.Concat(rec.Values("pds:Citation_Information.pds:keyword"), rec.Values(field.Investigation),
		rec.Values(field.Instrument), rec.Values(field.Target))
	for _, keyword := range keywords[:min(len(keywords), maxFactValues)] {
		item.Keywords = append(item.Keywords, wording.Shorten(keyword, maxName))
	}
	authors, editors := cited.People()
	item.Creators, item.Editors, item.Licence = agents(authors), agents(editors), cited.Licence.URL
	if cited.Publisher != "" {
		item.Publisher = &thing{Type: "Organization", Name: cited.Publisher}
	}
	if base := r.About.BaseURL; base != "" {
		item.URL = base + product.Page()
		if len(c.homes) > 0 {
			item.PartOf = base + c.homes[0].Page()
		}
		if access := rec.First(field.AccessURL); item.Type == "Dataset" {
			if !strings.Contains(access, "://") {
				access = base + access
			}
			item.Distribution = []thing{{Type: "DataDownload", ContentURL: access, Format: rec.First(field.AccessFormat)}}
		}
	}
	return item
}

func agents(names []credit.Name) (all []thing) {
	for _, name := range names {
		agent := thing{
			Type: "Person", ID: name.ID, Name: name.Text, GivenName: name.Given, FamilyName: name.Family, Affiliations: agents(name.Affiliations),
		}
		if name.IsOrganisation {
			agent.Type = "Organization"
		}
		all = append(all, agent)
	}
	return all
}
