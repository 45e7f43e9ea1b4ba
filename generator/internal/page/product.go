package page

import (
	"cmp"
	"html/template"
	"path"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/credit"
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/page/markup"
	"github.com/pdssite/pdssite/generator/internal/record"
	"github.com/pdssite/pdssite/generator/internal/wording"
	"github.com/pdssite/pdssite/internal/pds3"
	"github.com/pdssite/pdssite/internal/search/field"
)

// Limits that keep a product's page quick to load, whatever its label holds.
const (
	maxInlineTree     = 200 << 10 // bytes; a larger tree gets a page of its own
	maxInlineFindings = 30
	maxInlineFiles    = 100
	maxDescription    = 6000
)

// Product is the view of one version of a product.
type Product struct {
	Frame
	Kind, Identifier string
	Notices          []Link
	Summary          []wording.Paragraph
	Facts            []Fact
	Versions         []Version
	AllVersions      Link
	Findings         []Finding
	MoreFindings     int
	Files            []File
	AllFiles         Link
	// Related has the lists of references from and to the product.
	Related []Fact
	// Supplements has what supplemental tables say of the product.
	Supplements []Fact
	Citation    *credit.Citation
	Tree        template.HTML
	TreeURL     string
	// DataSet is set for a bundle or collection.
	DataSet *DataSet
	// Previews is nil for a product that has no data to show.
	Previews *Previews

	// Pager leads to the other parts of a long label.
	Pager Pager

	// treeApart says that the previews have left no room for Tree.
	treeApart bool
	// trees has all the parts of the label, and detail its files.
	trees  []template.HTML
	detail *archive.Detail
}

// Finding is a finding with the place where its rule is explained.
type Finding struct {
	finding.Finding
	// ID is its anchor on its own label's page.
	ID               string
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

// writeProduct gives a long label and a long list of files pages of their own.
func (r *Renderer) writeProduct(v *Product) error {
	trail := func(f *Frame) []Link {
		above := slices.Clone(v.Trail)
		for i := range above {
			above[i].URL = f.Root + strings.TrimPrefix(above[i].URL, v.Root)
		}
		return append(above, Link{Text: v.Title, URL: f.Root + v.path})
	}
	stem := strings.TrimSuffix(v.path, ".html")
	if v.treeApart || len(v.trees) > 1 || len(v.Tree) > maxInlineTree {
		l := list{stem: stem + "-label", count: len(v.trees), perPage: 1, flat: true}
		for i, tree := range v.trees {
			part := &Product{Frame: r.frame(l.pagePath(i+1), "Label of "+v.Title), Tree: tree}
			part.Script, part.Trail = v.Script, trail(&part.Frame)
			if l.count > 1 {
				part.Pager = l.pager(part.Root, i+1)
			}
			if err := r.render("label", part); err != nil {
				return err
			}
		}
		v.Tree, v.TreeURL = "", path.Base(l.pagePath(1))
	}
	if files := v.detail.Files; len(files) > maxInlineFiles {
		l := list{stem: stem + "-files", title: "Files of " + v.Title, noun: "file", count: len(files), trail: trail}
		for number := 1; number <= l.pages(); number++ {
			page, from, to := r.page(l, number)
			for _, file := range files[from:to] {
				page.Files = append(page.Files, page.fileRow(file))
			}
			if err := r.render("listing", page); err != nil {
				return err
			}
		}
		v.AllFiles = Link{Text: "All " + wording.Counted(l.count, l.noun), URL: v.Root + l.pagePath(1)}
	}
	return r.render("product", v)
}

func (r *Renderer) productView(c *Content) *Product {
	product, detail, rec := c.Product, c.Detail, c.Record
	v := &Product{
		Frame: r.frame(product.Page(), wording.Shorten(product.Heading(), maxTitle)), Kind: wording.KindOf(product.Class),
		Identifier: wording.Shorten(product.ID.Shown(), maxTitle), detail: detail,
	}
	v.Script, v.Description = "product", wording.Shorten(rec.First(field.Description), 200)
	for _, home := range slices.Backward(c.homes) {
		v.Trail = append(v.Trail, v.linkTo(home.Name))
	}
	root := detail.Root()
	if root != nil {
		v.trees = markup.Tree(root)
		v.Tree = v.trees[0]
		if text := record.Description(root); text != nil {
			v.Summary = wording.Prose(wording.Shorten(text.Text, maxDescription))
		}
	}
	if role, named := c.Inherited.Subject(); named {
		v.Kind, v.Trail = roleNames[role].one, contextTrail(&v.Frame)
	}
	if product.ID.IsPDS3() && !strings.Contains(v.Kind, "PDS3") {
		v.Kind += ", PDS3"
	}
	v.Notices = notices(&v.Frame, c)
	v.Facts = facts(&v.Frame, c)
	v.Versions = versions(&v.Frame, c)
	if c.moreVersions {
		v.AllVersions = Link{Text: "All versions", URL: v.Root + versionList(product).pagePath(1)}
	}
	for _, file := range detail.Files[:min(len(detail.Files), maxInlineFiles)] {
		v.Files = append(v.Files, v.fileRow(file))
	}
	isAttached := slices.ContainsFunc(detail.Files, func(file archive.File) bool { return file.Path == detail.LabelFile.Path })
	if detail.LabelFile.Path != "" && !isAttached {
		v.Files = append(v.Files, v.labelRow(detail.LabelFile))
	}
	v.Related = related(&v.Frame, c)
	v.Supplements = supplements(&v.Frame, c)
	findings := detail.Findings
	if v.HidesFindings {
		findings = nil
	}
	for nth, each := range findings[:min(len(findings), maxInlineFindings)] {
		rule := v.Root + validationPath + "#" + anchorOf(each.Code, each.Severity)
		v.Findings = append(v.Findings, Finding{Finding: each, ID: findingID(nth), RuleURL: rule})
	}
	for _, each := range findings[len(v.Findings):] {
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
		note("This label could not be read, so searches do not find it.", Link{})
	case archive.Duplicate:
		note("Another label has the same identifier, and searches find only that one.", f.link("See the other label", c.keeper))
	case archive.ContextReference:
		note("This product’s own label is not part of the archive. This page gives what other labels say of it.", Link{})
	case archive.ContextLabel:
		note("This context product is kept outside the archive, which refers to it.", Link{})
	}
	if c.topic.URL != "" && !c.sumsUp {
		note("One page has all that the archive holds of it, under any name or identifier.",
			Link{Text: "Go to " + c.topic.Text, URL: f.Root + c.topic.URL})
	}
	if !c.Inherited.Latest {
		latest := c.versions[len(c.versions)-1]
		note("This is version "+product.ID.VID+", which has been superseded.", f.link("Go to version "+latest.ID.VID, latest))
	}
	if root := c.Detail.Root(); pds3.IsTranslation(root) && pds3.Written(root) == "" {
		note("This page gives what the volume’s index says of the product. Its own label was not read.", Link{})
	}
	if explanation := classNotes[product.Class]; explanation != "" {
		note(explanation, Link{})
	}
	return notices
}

var classNotes = map[string]string{
	"Product_External": "This product describes data that lie outside the Planetary Data System’s archive and have not " +
		"had its peer review.",
	"Product_Composite": "This product combines other products, which its references list.",
	"Product_Metadata_Supplemental": "This table adds to or corrects the labels of other products. Searches use its columns as " +
		"attributes of those products.",
}

func (f *Frame) fileRow(file archive.File) File {
	row := File{
		Link: Link{Text: wording.Shorten(file.Name, maxLinkText), Note: "missing"}, Role: fileRole(file.Area), MD5: wording.Shorten(file.MD5, 64),
	}
	if file.Linked() {
		row.URL, row.Note, row.Size = f.file(file.Path), "", wording.ByteSize(file.Size)
	}
	return row
}

func (f *Frame) labelRow(own archive.File) File {
	row := File{Link: Link{Text: path.Base(own.Path)}, Role: "Label", Size: wording.ByteSize(own.Size), MD5: own.MD5}
	if own.MD5 != "" || own.Unread { // otherwise it could not be read, and is not published
		row.URL = f.file(own.Path)
	}
	return row
}

func fileRole(area string) string {
	roles := map[string]string{
		"File_Area_Observational": "Data", "File_Area_Observational_Supplemental": "Supplement", "File_Area_SPICE_Kernel": "Kernel",
	}
	if strings.HasPrefix(area, "Document") {
		return "Document"
	}
	return cmp.Or(roles[area], wording.Spaced(strings.TrimPrefix(area, "File_Area_")))
}
