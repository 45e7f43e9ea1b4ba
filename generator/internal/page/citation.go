package page

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/record"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
	"github.com/pdssite/pdssite/internal/search/field"
)

// Citation is how to cite a product. What its own label lacks comes from its
// collection or bundle.
type Citation struct {
	Authors                []string
	Year, Title, Publisher string
	Identifier             string
	// Within is the title of the data set whose DOI this is, if not the product's.
	Within   string
	DOI, URL string
	// Caveat says why it may not be cited, if so.
	Caveat string
}

func ownCitation(product *archive.Name, root *label.Node) *Citation {
	cited, document := root.Child("Identification_Area").Child("Citation_Information"), root.Child("Document")
	c := &Citation{
		Title: product.Heading(), Identifier: product.ID.String(), Year: cited.Get("publication_year"),
		DOI: bareDOI(cmp.Or(cited.Get("doi"), document.Get("doi"))),
	}
	for _, role := range []string{"Author", "Editor"} {
		for _, credits := range []*label.Node{cited, document} {
			if c.Authors == nil {
				c.Authors = record.Credited(credits, role)
			}
		}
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
	for _, home := range content.homes {
		above := home.cited
		// A data set that only borrows the product is not its author.
		if above == nil || !strings.HasPrefix(product.ID.LID, home.ID.LID+":") && onlyBorrowed {
			continue
		}
		if c.Year = cmp.Or(c.Year, above.Year); c.Authors == nil {
			c.Authors = above.Authors
		}
		if c.DOI == "" && above.DOI != "" {
			c.DOI, c.Within = above.DOI, above.Title
		}
	}
	if r.Theme.Review {
		c.Caveat = "In peer review: not yet citable"
	}
	if c.Publisher, c.URL = r.About.Publisher, doiURL(c.DOI); c.URL == "" && r.About.BaseURL != "" {
		c.URL = r.About.BaseURL + product.Page()
	}
	return c
}

// Text returns the citation as a sentence.
func (c *Citation) Text() string {
	lead := strings.Join(c.Authors, "; ")
	if lead != "" && c.Year != "" {
		lead += " (" + c.Year + ")"
	}
	parts := []string{lead, c.Title, c.Identifier, "", c.Publisher, c.Caveat}
	if lead == "" && c.Year != "" {
		parts[1] += " (" + c.Year + ")"
	}
	if c.Within != "" {
		parts[3] = "In " + c.Within
	}
	var text strings.Builder
	for _, part := range parts {
		if part != "" {
			text.WriteString(strings.TrimSuffix(part, ".") + ". ")
		}
	}
	return strings.TrimSpace(text.String() + c.URL)
}

var texEscaper = strings.NewReplacer(
	`\`, `\textbackslash{}`, "{", `\textbraceleft{}`, "}", `\textbraceright{}`, "~", `\textasciitilde{}`, "^", `\textasciicircum{}`,
	"&", `\&`, "%", `\%`, "$", `\$`, "#", `\#`, "_", `\_`,
)

var braceEscaper = strings.NewReplacer("{", "%7B", "}", "%7D", `\`, "%5C")

// BibTeX returns the citation as a BibTeX entry.
func (c *Citation) BibTeX() string {
	authors := make([]string, len(c.Authors))
	for i, author := range c.Authors {
		// Only "Family, Given" can be taken apart safely; braces keep any other name whole.
		if authors[i] = texEscaper.Replace(author); strings.Count(author, ",") != 1 || strings.Contains(author, " and ") {
			authors[i] = "{" + authors[i] + "}"
		}
	}
	entry := "@misc{" + layout.Slug(lidvid.Split(c.Identifier).Name())
	for _, item := range [][2]string{
		{"author", strings.Join(authors, " and ")}, {"title", "{" + texEscaper.Replace(c.Title) + "}"}, {"year", texEscaper.Replace(c.Year)},
		{"publisher", texEscaper.Replace(c.Publisher)}, {"note", texEscaper.Replace(strings.TrimSuffix(c.Identifier+". "+c.Caveat, ". "))},
		{"doi", braceEscaper.Replace(c.DOI)}, {"url", braceEscaper.Replace(c.URL)},
	} {
		if item[1] != "" {
			entry += ",\n  " + item[0] + " = {" + item[1] + "}"
		}
	}
	return entry + "\n}"
}

// RIS returns the citation as a RIS record. Label values have no line breaks.
func (c *Citation) RIS() string {
	items := [][2]string{{"TY", "DATA"}}
	for _, author := range c.Authors {
		items = append(items, [2]string{"AU", author})
	}
	items = append(items, [][2]string{
		{"TI", c.Title}, {"T2", c.Within}, {"PY", c.Year}, {"PB", label.Collapse(c.Publisher)}, {"AN", c.Identifier}, {"DO", c.DOI}, {"UR", c.URL}, {"N1", c.Caveat},
	}...)
	var text strings.Builder
	for _, item := range items {
		if item[1] != "" {
			text.WriteString(item[0] + "  - " + item[1] + "\n")
		}
	}
	return text.String() + "ER  - "
}
