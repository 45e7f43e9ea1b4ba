package page

import (
	"cmp"
	"html/template"
	"path"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/record"
	"github.com/pdssite/pdssite/internal/search/field"
)

// Limits that keep a product's page quick to load, whatever its label holds.
const (
	maxInlineTree     = 200 << 10 // bytes; a larger tree gets a page of its own
	maxInlineFindings = 50
	maxDescription    = 6000
)

// Product is the view of one version of a product.
type Product struct {
	Frame
	Kind, Identifier string
	Notices          []Link
	Summary          []Paragraph
	Facts            []Fact
	Versions         []Version
	AllVersions      Link
	Findings         []Finding
	MoreFindings     int
	Files            []File
	// Related has the lists of references from and to the product.
	Related []Fact
	// Supplements has what supplemental tables say of the product.
	Supplements []Fact
	Citation    *Citation
	Tree        template.HTML
	TreeURL     string
	// DataSet is set for a bundle or collection.
	DataSet *DataSet
	// Previews is nil for a product that has no data to show.
	Previews *Previews

	// treeApart says that the previews have left no room for Tree.
	treeApart bool
}

// Finding is a finding with the place where its rule is explained.
type Finding struct {
	finding.Finding
	RuleURL, PageURL string
}

// File is a row of a product's files.
type File struct {
	Link
	Role, Size, MD5 string
}

// Product writes the page of a basic product.
func (r *Renderer) Product(c *Content) error {
	v := r.productView(c)
	if err := r.addPreviews(v, c.Product, c.Previews); err != nil {
		return err
	}
	return r.writeProduct(v)
}

func (r *Renderer) writeProduct(v *Product) error {
	if v.treeApart || len(v.Tree) > maxInlineTree {
		whole := &Product{Frame: r.frame(strings.TrimSuffix(v.path, ".html")+"-label.html", "Label of "+v.Title), Tree: v.Tree}
		whole.Script, whole.Trail = v.Script, append(slices.Clone(v.Trail), Link{Text: v.Title, URL: path.Base(v.path)})
		if err := r.render("label", whole); err != nil {
			return err
		}
		v.Tree, v.TreeURL = "", path.Base(whole.path)
	}
	return r.render("product", v)
}

func (r *Renderer) productView(c *Content) *Product {
	product, detail, rec := c.Product, c.Detail, c.Record
	v := &Product{Frame: r.frame(product.Page(), product.Heading()), Kind: kindOf(product.Class), Identifier: product.ID.String()}
	v.Script, v.Description = "product", shorten(rec.First(field.Description), 200)
	for _, home := range slices.Backward(c.homes) {
		v.Trail = append(v.Trail, v.linkTo(home.Name))
	}
	root := detail.Root()
	if root != nil {
		v.Tree = labelTree(root)
		if text := record.Description(root); text != nil {
			v.Summary = prose(shorten(text.Text, maxDescription))
		}
	}
	if role, named := c.Inherited.Subject(); named {
		v.Kind, v.Trail = roleNames[role].one, []Link{{Text: "Context", URL: v.Root + contextPath}}
	}
	v.Notices = notices(&v.Frame, c)
	v.Facts = facts(&v.Frame, c)
	v.Versions = versions(&v.Frame, c)
	if c.moreVersions {
		v.AllVersions = Link{Text: "All versions", URL: v.Root + versionList(product).pagePath(1)}
	}
	v.Files = files(&v.Frame, product, detail)
	v.Related = related(&v.Frame, c)
	v.Supplements = supplements(&v.Frame, c)
	for _, each := range detail.Findings[:min(len(detail.Findings), maxInlineFindings)] {
		v.Findings = append(v.Findings, Finding{Finding: each, RuleURL: v.Root + validationPath + "#" + anchorOf(each.Code, each.Severity)})
	}
	for _, each := range detail.Findings[len(v.Findings):] {
		v.MoreFindings += int(each.Count())
	}
	if product.Origin == archive.Labelled && product.Class != "Product_Context" {
		v.Citation = r.citation(c)
		v.Metadata = r.metadata(c, v.Citation)
	}
	return v
}

func notices(f *Frame, c *Content) (notices []Link) {
	product := c.Product
	note := func(sentence string, link Link) {
		link.Note = sentence
		notices = append(notices, link)
	}
	switch product.Origin {
	case archive.Unreadable:
		note("This label could not be read, so searches do not find it. Its findings say why.", Link{})
	case archive.Duplicate:
		note("Another label has the same identifier, and searches find only that one.", f.link("See the other label", c.keeper))
	case archive.ContextReference:
		note("This product’s own label is not part of the archive. This page gives what other labels say of it.", Link{})
	case archive.ContextLabel:
		note("This context product is kept outside the archive, which refers to it.", Link{})
	}
	if !c.Inherited.Latest {
		latest := c.versions[len(c.versions)-1]
		note("This is version "+product.ID.VID+", which has been superseded.", f.link("Go to version "+latest.ID.VID, latest))
	}
	if explanation := classNotes[product.Class]; explanation != "" {
		note(explanation, Link{})
	}
	return notices
}

var classNotes = map[string]string{
	"Product_External":              "This product describes data that lie outside the Planetary Data System’s archive and have not had its peer review.",
	"Product_Composite":             "This product combines other products, which its references list.",
	"Product_Metadata_Supplemental": "This table adds to or corrects the labels of other products. Searches use its columns as attributes of those products.",
}

func files(f *Frame, product *archive.Name, detail *archive.Detail) (list []File) {
	for _, file := range detail.Files {
		row := File{Link: Link{Text: file.Name, Note: "missing"}, Role: fileRole(file.Area), MD5: file.MD5}
		if file.Linked() {
			row.Link, row.Size = Link{Text: file.Name, URL: f.file(file.Path)}, byteSize(file.Size)
		}
		list = append(list, row)
	}
	if own := detail.LabelFile; product.Path != "" {
		row := File{Link: Link{Text: path.Base(product.Path)}, Role: "Label", Size: byteSize(own.Size), MD5: own.MD5}
		if own.MD5 != "" { // otherwise it could not be read, and is not published
			row.URL = f.file(product.Path)
		}
		list = append(list, row)
	}
	return list
}

func fileRole(area string) string {
	roles := map[string]string{"File_Area_Observational": "Data", "File_Area_Observational_Supplemental": "Supplement", "File_Area_SPICE_Kernel": "Kernel"}
	if strings.HasPrefix(area, "Document") {
		return "Document"
	}
	return cmp.Or(roles[area], spaced(strings.TrimPrefix(area, "File_Area_")))
}
