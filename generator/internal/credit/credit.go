// Package credit reads who a label names as its authors and editors.
package credit

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/label"
)

// Name is a person or an organisation.
type Name struct {
	// Text is how the name is shown: as the label writes it, or "Family, Given".
	Text string
	// Family and Given are a person's, where they can be told apart.
	Family, Given  string
	IsOrganisation bool
	// isEditor says that "Ed." or the like follows it.
	isEditor bool
	// ID is the URL of an ORCID or ROR.
	ID           string
	Affiliations []Name
}

// List is the names in one role.
type List struct {
	Names []Name
	// Others says that the label ends them with "et al.".
	Others bool
}

// Texts returns the names as they are shown.
func (l List) Texts() (texts []string) {
	for _, name := range l.Names {
		texts = append(texts, name.Text)
	}
	return texts
}

// Of returns those of a citation or document in one role, "Author" or "Editor",
// from either form of list.
func Of(credits *label.Node, role string) (list List) {
	var members []*label.Node
	for _, each := range credits.All("List_" + role) {
		members = append(members, each.Children...)
	}
	slices.SortStableFunc(members, func(x, y *label.Node) int { return cmp.Compare(sequenceOf(x), sequenceOf(y)) })
	for _, member := range members {
		if name := nameOf(member); name.Text != "" {
			list.Names = append(list.Names, name)
		}
	}
	if list.Names != nil {
		return list
	}
	// Labels also put editors among the authors, and mark them.
	authors := Parse(credits.Get("author_list"))
	if role == "Author" {
		authors.Names = slices.DeleteFunc(authors.Names, func(name Name) bool { return name.isEditor })
		if len(authors.Names) == 0 {
			return List{}
		}
		return authors
	}
	list = Parse(credits.Get("editor_list"))
	for _, name := range authors.Names {
		if name.isEditor && !slices.Contains(list.Texts(), name.Text) {
			list.Names = append(list.Names, name)
		}
	}
	return list
}

func sequenceOf(member *label.Node) int {
	if number, err := strconv.Atoi(member.Get("sequence_number")); err == nil {
		return number
	}
	return math.MaxInt
}

func nameOf(member *label.Node) Name {
	if organisation := member.Get("organization_name"); organisation != "" {
		return Name{Text: organisation, IsOrganisation: true, ID: address("https://ror.org/", ror, member.Get("organization_rorid"))}
	}
	name := Name{
		Family: member.Get("family_name"), Given: member.Get("given_name"), ID: address("https://orcid.org/", orcid, member.Get("person_orcid")),
	}
	name.Text = cmp.Or(strings.Trim(name.Family+", "+name.Given, ", "), member.Get("display_full_name"))
	for _, affiliation := range member.All("Affiliation") {
		if each := nameOf(affiliation); each.IsOrganisation {
			name.Affiliations = append(name.Affiliations, each)
		}
	}
	return name
}

var (
	orcid = regexp.MustCompile(`\d{4}-\d{4}-\d{4}-\d{3}[\dX]`)
	ror   = regexp.MustCompile(`\b0[a-z0-9]{6}\d\d\b`)
)

// address makes the URL anew, so that a label can lead nowhere else with it.
func address(registry string, form *regexp.Regexp, written string) string {
	if id := form.FindString(written); id != "" {
		return registry + id
	}
	return ""
}
