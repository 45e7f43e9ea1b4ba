package page

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/credit"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/search/field"
)

// Citation is how to cite a product. One that lacks authors or a DOI is cited
// as a part of the collection or bundle that has them.
type Citation struct {
	Year, Title, Publisher string
	Identifier             string
	DOI, URL               string
	// Caveat says why it may not be cited, if so.
	Caveat  string
	Licence Link

	authors, editors credit.List
	// within has the data sets that it is cited as a part of, nearest first.
	within []*Citation
	// borrowsDOI says that DOI is that of one of those.
	borrowsDOI bool
	// page is the product's own address, if the site's is known.
	page string
}

// Authors returns the authors' names, or where there are none the editors'.
func (c *Citation) Authors() []string {
	if c.authors.Names == nil {
		return c.editors.Texts()
	}
	return c.authors.Texts()
}

// maxCredited is how many authors or editors a citation names before "et al.".
const maxCredited = 100

func credited(role string, credits ...*label.Node) (list credit.List) {
	for _, each := range credits {
		if list.Names == nil {
			list = credit.Of(each, role)
		}
	}
	if len(list.Names) > maxCredited {
		list = credit.List{Names: list.Names[:maxCredited], Others: true}
	}
	shortenNames(list.Names)
	return list
}

func shortenNames(names []credit.Name) {
	for i := range names {
		name := &names[i]
		name.Text, name.Family, name.Given = shorten(name.Text, maxName), shorten(name.Family, maxName), shorten(name.Given, maxName)
		shortenNames(name.Affiliations)
	}
}

// authorities names the publisher for each start of a LID.
var authorities = map[string]string{
	"urn:nasa:pds": "NASA Planetary Data System", "urn:esa:psa": "ESA Planetary Science Archive", "urn:jaxa:darts": "JAXA DARTS",
	"urn:isro:isda": "ISRO Science Data Archive", "urn:kari:kpds": "KARI Planetary Data System", "urn:ros:rssa": "Russian Space Science Archive",
}

func authorityOf(lid string) string {
	fields := strings.SplitN(lid, ":", 4)
	return authorities[strings.Join(fields[:min(len(fields), 3)], ":")]
}

func ownCitation(product *archive.Name, root *label.Node) *Citation {
	cited, document := root.Child("Identification_Area").Child("Citation_Information"), root.Child("Document")
	c := &Citation{
		Title: shorten(product.Heading(), maxTitle), Identifier: shorten(product.ID.String(), maxTitle), Year: shorten(cited.Get("publication_year"), maxName),
		DOI: bareDOI(cmp.Or(cited.Get("doi"), document.Get("doi"))),
	}
	c.authors, c.editors = credited("Author", cited, document), credited("Editor", cited, document)
	if all := licences(root); all != nil {
		c.Licence = Link{Text: shorten(all[0].Text, maxLinkText), URL: all[0].URL}
	}
	return c
}

func (s *Writer) loadCitations() error {
	s.citations = map[*archive.Product]*Citation{}
	for _, product := range s.archive.Products {
		if !product.IsDataSet() {
			continue
		}
		detail, err := s.archive.Load(product)
		if err != nil {
			return err
		}
		s.citations[product] = ownCitation(&product.Name, detail.Root())
	}
	return nil
}

func (r *Renderer) citation(content *Content) *Citation {
	product, rec := content.Product, content.Record
	c := ownCitation(product, content.Detail.Root())
	onlyBorrowed := !slices.ContainsFunc(content.parents, func(p parent) bool { return !p.secondary })
	if date := rec.First(field.PublicationDate); date != "" {
		c.Year = cmp.Or(c.Year, date[:4])
	}
	isCredited := c.Authors() != nil
	for _, home := range content.homes {
		above := home.cited
		// A data set that only borrows the product is not its author.
		if above == nil || !strings.HasPrefix(product.ID.LID, home.ID.LID+":") && onlyBorrowed {
			continue
		}
		c.Year, c.Licence = cmp.Or(c.Year, above.Year), cmp.Or(c.Licence, above.Licence)
		givesCredit, givesDOI := !isCredited && above.Authors() != nil, c.DOI == "" && above.DOI != ""
		if givesCredit || givesDOI {
			whole := &Citation{Title: above.Title}
			if givesCredit {
				whole, isCredited = above, true
			}
			c.within = append(c.within, whole)
		}
		if givesDOI {
			c.DOI, c.borrowsDOI = above.DOI, true
		}
	}
	if r.Theme.Review {
		c.Caveat = "In peer review: not yet citable"
	}
	if r.About.BaseURL != "" {
		c.page = r.About.BaseURL + product.Page()
	}
	c.Publisher, c.URL = cmp.Or(r.About.Publisher, authorityOf(product.ID.LID)), cmp.Or(doiURL(c.DOI), c.page)
	return c
}
