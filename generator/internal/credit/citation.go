package credit

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/wording"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

// Citation is how to cite a product. One that lacks authors or a DOI is cited
// as a part of the collection or bundle that has them.
type Citation struct {
	Year, Title, Publisher string
	Identifier             string
	DOI, URL               string
	// Caveat says why it may not be cited, if so.
	Caveat  string
	Licence wording.Link

	authors, editors List
	// within has the data sets that it is cited as a part of, nearest first.
	within []*Citation
	// borrowsDOI says that DOI is that of one of those.
	borrowsDOI bool
	// page is the product's own address, if the site's is known.
	page string
}

// Sound labels stay far below these, which keep any from filling a page.
const (
	maxName     = 255
	maxLinkText = 400
	maxTitle    = 1000
)

// People returns the product's own authors and editors.
func (c *Citation) People() (authors, editors []Name) { return c.authors.Names, c.editors.Names }

// OwnDOI is empty where the product has none, or only that of a data set.
func (c *Citation) OwnDOI() string {
	if c.borrowsDOI {
		return ""
	}
	return c.DOI
}

// Within adds what the product lacks from a data set that holds it. The nearest must come first.
func (c *Citation) Within(above *Citation) {
	c.Year, c.Licence = cmp.Or(c.Year, above.Year), cmp.Or(c.Licence, above.Licence)
	isCredited := c.Authors() != nil || slices.ContainsFunc(c.within, func(whole *Citation) bool { return whole.Authors() != nil })
	givesDOI := c.DOI == "" && above.DOI != ""
	if !isCredited && above.Authors() != nil {
		c.within = append(c.within, above)
	} else if givesDOI {
		c.within = append(c.within, &Citation{Title: above.Title})
	}
	if givesDOI {
		c.DOI, c.borrowsDOI = above.DOI, true
	}
}

// Locate gives the address of the product's page, which may be "". A DOI comes before it.
func (c *Citation) Locate(page string) { c.page, c.URL = page, cmp.Or(DOIURL(c.DOI), page) }

// Authors returns the authors' names, or where there are none the editors'.
func (c *Citation) Authors() []string {
	if c.authors.Names == nil {
		return c.editors.Texts()
	}
	return c.authors.Texts()
}

// maxCredited is how many authors or editors a citation names before "et al.".
const maxCredited = 100

func credited(role string, credits ...*label.Node) (list List) {
	for _, each := range credits {
		if list.Names == nil {
			list = Of(each, role)
		}
	}
	if len(list.Names) > maxCredited {
		list = List{Names: list.Names[:maxCredited], Others: true}
	}
	shortenNames(list.Names)
	return list
}

func shortenNames(names []Name) {
	for i := range names {
		name := &names[i]
		name.Text = wording.Shorten(name.Text, maxName)
		name.Family = wording.Shorten(name.Family, maxName)
		name.Given = wording.Shorten(name.Given, maxName)
		shortenNames(name.Affiliations)
	}
}

// authorities names the publisher for each start of a LID.
var authorities = map[string]string{
	"urn:nasa:pds": "NASA Planetary Data System", "urn:esa:psa": "ESA Planetary Science Archive", "urn:jaxa:darts": "JAXA DARTS",
	"urn:isro:isda": "ISRO Science Data Archive", "urn:kari:kpds": "KARI Planetary Data System",
	"urn:ros:rssa": "Russian Space Science Archive",
}

// AuthorityOf returns the agency that a LID names, if it is known.
func AuthorityOf(lid string) string {
	fields := strings.SplitN(lid, ":", 4)
	return authorities[strings.Join(fields[:min(len(fields), 3)], ":")]
}

// Own returns what a product's own label says of how to cite it.
func Own(product *archive.Name, root *label.Node) *Citation {
	cited, document := root.Child("Identification_Area").Child("Citation_Information"), root.Child("Document")
	c := &Citation{
		Title: wording.Shorten(product.Heading(), maxTitle), Identifier: wording.Shorten(product.ID.Shown(), maxTitle),
		Year: wording.Shorten(cited.Get("publication_year"), maxName),
		DOI:  BareDOI(cmp.Or(cited.Get("doi"), document.Get("doi"))),
	}
	c.authors, c.editors = credited("Author", cited, document), credited("Editor", cited, document)
	if all := Licences(root); all != nil {
		c.Licence = wording.Link{Text: wording.Shorten(all[0].Text, maxLinkText), URL: all[0].URL}
	}
	return c
}
