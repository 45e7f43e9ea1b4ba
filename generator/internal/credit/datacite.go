package credit

import (
	"cmp"
	"encoding/json"
	"slices"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

// Registration is what a DOI's record says of a bundle or collection, beyond its Citation.
type Registration struct {
	Product *archive.Name
	Label   *label.Node
	// URL is its permanent page, and Prefix the archive's own for DOIs. Either may be unknown.
	URL, Prefix         string
	Description, Rights string
	Keywords            []string
	// Span is the time of its observations, as START/STOP.
	Span string
	// Parts and Wholes are the collections that it holds, and the bundles that hold it.
	Parts, Wholes []Related
}

// Related is another bundle or collection. It may have no DOI.
type Related struct {
	LID, DOI string
}

// object leaves out what is empty, since DataCite takes an empty value for a wrong one.
type object map[string]any

func (o object) with(name string, value any) object {
	if list, isList := value.([]object); value != "" && (!isList || len(list) > 0) {
		o[name] = value
	}
	return o
}

// DataCite returns the body of a request to DataCite's REST API, in version 4 of its schema. The
// mapping is that of NASA's doi-service. It names no event, so that sending it makes a draft.
func (c *Citation) DataCite(r Registration) ([]byte, error) {
	cited := r.Label.Child("Identification_Area").Child("Citation_Information")
	creators, editors := Of(cited, "Author").Names, Of(cited, "Editor").Names
	if creators == nil {
		creators = editors
	}
	if creators == nil { // the schema demands one
		creators = []Name{{Text: cmp.Or(c.Publisher, "(:unav)"), IsOrganisation: true}}
	}
	contributors := agents(editors)
	for _, each := range contributors {
		each["contributorType"] = "Editor"
	}
	identifiers := []object{{"identifier": r.Product.ID.String(), "identifierType": "URN"}}
	attributes := object{
		"creators": agents(creators), "titles": []object{{"title": r.Product.Heading()}}, "publisher": cmp.Or(c.Publisher, "(:unav)"),
		"types":         object{"resourceTypeGeneral": "Collection", "resourceType": c.resourceType(r.Product.Class)},
		"version":       r.Product.ID.VID,
		"identifiers":   identifiers,
		"schemaVersion": "http://datacite.org/schema/kernel-4",
	}
	attributes.with("doi", c.OwnDOI()).with("publicationYear", c.Year).with("url", r.URL).with("contributors", contributors)
	attributes.with("rightsList", c.rights(r)).with("relatedIdentifiers", relations(r))
	if c.OwnDOI() == "" {
		attributes.with("prefix", r.Prefix)
	}
	var subjects []object
	for _, keyword := range slices.Compact(slices.Sorted(slices.Values(r.Keywords))) {
		subjects = append(subjects, object{"subject": keyword})
	}
	attributes.with("subjects", subjects)
	if r.Description != "" {
		attributes["descriptions"] = []object{{"description": r.Description, "descriptionType": "Abstract"}}
	}
	if r.Span != "" {
		attributes["dates"] = []object{{"date": r.Span, "dateType": "Collected"}}
	}
	text, err := json.MarshalIndent(object{"data": object{"type": "dois", "attributes": attributes}.with("id", c.OwnDOI())}, "", "  ")
	return append(text, '\n'), err
}

func (c *Citation) resourceType(class string) string {
	kind := "Data Collection"
	if class == archive.BundleClass {
		kind = "Data Bundle"
	}
	if c.Caveat != "" {
		return "PDS4 " + kind
	}
	return "PDS4 Refereed " + kind
}

// agents has each name once, as the schema demands.
func agents(names []Name) (all []object) {
	seen := map[[2]string]bool{}
	for _, name := range names {
		if seen[[2]string{name.Text, name.ID}] {
			continue
		}
		seen[[2]string{name.Text, name.ID}] = true
		agent, scheme, home := object{"name": name.Text, "nameType": "Personal"}, "ORCID", "https://orcid.org"
		if name.IsOrganisation {
			agent["nameType"], scheme, home = "Organizational", "ROR", "https://ror.org"
		} else if name.Family != "" && name.Given != "" {
			agent.with("name", name.Family+", "+name.Given).with("familyName", name.Family).with("givenName", name.Given)
		}
		if name.ID != "" {
			agent["nameIdentifiers"] = []object{{"nameIdentifier": name.ID, "nameIdentifierScheme": scheme, "schemeUri": home}}
		}
		var affiliations []object
		for _, each := range name.Affiliations {
			affiliation := object{"name": each.Text}
			if each.ID != "" {
				affiliation.with("affiliationIdentifier", each.ID).with("affiliationIdentifierScheme", "ROR").with("schemeUri", "https://ror.org")
			}
			affiliations = append(affiliations, affiliation)
		}
		all = append(all, agent.with("affiliation", affiliations))
	}
	return all
}

func (c *Citation) rights(r Registration) []object {
	if text := cmp.Or(c.Licence.Text, r.Rights); text != "" {
		return []object{object{"rights": text}.with("rightsUri", c.Licence.URL)}
	}
	return nil
}

func relations(r Registration) []object {
	all := []object{{"relatedIdentifier": r.Product.ID.String(), "relatedIdentifierType": "URN", "relationType": "IsIdenticalTo"}}
	add := func(relation string, others []Related) {
		for _, other := range slices.Compact(others) {
			kind := "DOI"
			if other.DOI == "" {
				kind = "URN"
			}
			all = append(all, object{"relatedIdentifier": cmp.Or(other.DOI, other.LID), "relatedIdentifierType": kind, "relationType": relation})
		}
	}
	add("HasPart", r.Parts)
	add("IsPartOf", r.Wholes)
	return all
}
