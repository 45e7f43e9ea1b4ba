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
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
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

// Version is one version of a LID, with what its label's history says of it.
type Version struct {
	Link
	Date, Change string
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

// Product writes the page of a basic product, and returns the URL of its thumbnail,
// if any. Finish writes those of data sets. The record is nil for a product that has none.
func (s *Writer) Product(product *archive.Product, detail *archive.Detail, rec field.Record) (thumbnail string, err error) {
	if product.IsDataSet() {
		return "", nil
	}
	v := s.productView(product, detail, rec)
	if thumbnail, err = s.addPreviews(v, product, detail); err != nil {
		return "", err
	}
	return thumbnail, s.writeProduct(v)
}

func (s *Writer) writeProduct(v *Product) error {
	if v.treeApart || len(v.Tree) > maxInlineTree {
		whole := &Product{Frame: s.frame(strings.TrimSuffix(v.path, ".html")+"-label.html", "Label of "+v.Title), Tree: v.Tree}
		whole.Script, whole.Trail = v.Script, append(slices.Clone(v.Trail), Link{Text: v.Title, URL: path.Base(v.path)})
		if err := s.render("label", whole); err != nil {
			return err
		}
		v.Tree, v.TreeURL = "", path.Base(whole.path)
	}
	return s.render("product", v)
}

func (s *Writer) productView(product *archive.Product, detail *archive.Detail, rec field.Record) *Product {
	v := &Product{Frame: s.frame(product.Page(), titleOf(product)), Kind: kindOf(product.Class), Identifier: product.ID.String()}
	v.Script, v.Description = "product", shorten(rec.First(field.Description), 200)
	for home := product.Home(); home != nil && len(v.Trail) < 2; home = home.Home() {
		v.Trail = slices.Insert(v.Trail, 0, v.link(titleOf(home), home))
	}
	root := detail.Root()
	if root != nil {
		v.Tree = labelTree(root)
		if text := record.Description(root); text != nil {
			v.Summary = prose(shorten(text.Text, maxDescription))
		}
	}
	if role, named := s.records.Subject(product); named {
		v.Kind, v.Trail = roleNames[role].one, []Link{{Text: "Context", URL: v.Root + contextPath}}
	}
	v.Notices = s.notices(&v.Frame, product)
	v.Facts = s.facts(&v.Frame, product, root, rec)
	v.Versions = versions(&v.Frame, product, root)
	v.Files = files(&v.Frame, product, detail)
	v.Related = s.related(&v.Frame, product, root)
	v.Supplements = s.supplements(&v.Frame, rec)
	for _, each := range detail.Findings[:min(len(detail.Findings), maxInlineFindings)] {
		v.Findings = append(v.Findings, Finding{Finding: each, RuleURL: v.Root + validationPath + "#" + string(each.Code)})
	}
	v.MoreFindings = len(detail.Findings) - len(v.Findings)
	if product.Origin == archive.Labelled && product.Class != "Product_Context" {
		v.Citation = s.citation(product, root, rec)
		v.Metadata = s.metadata(product, rec, v.Citation)
	}
	return v
}

func (s *Writer) notices(f *Frame, product *archive.Product) (notices []Link) {
	note := func(sentence string, link Link) {
		link.Note = sentence
		notices = append(notices, link)
	}
	switch product.Origin {
	case archive.Unreadable:
		note("This label could not be read, so searches do not find it. Its findings say why.", Link{})
	case archive.Duplicate:
		note("Another label has the same identifier, and searches find only that one.", f.link("See the other label", s.archive.Find(product.ID)))
	case archive.ContextReference:
		note("This product’s own label is not part of the archive. This page gives what other labels say of it.", Link{})
	case archive.ContextLabel:
		note("This context product is kept outside the archive, which refers to it.", Link{})
	}
	if !product.Latest() {
		latest := product.Versions[len(product.Versions)-1]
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

// versions lists the versions newest first: those that have a page, and those
// that only the label's history names.
func versions(f *Frame, product *archive.Product, root *label.Node) (list []Version) {
	for _, each := range product.Versions {
		list = append(list, Version{Link: f.link(each.ID.VID, each)})
	}
	for _, change := range root.Child("Identification_Area").Child("Modification_History").All("Modification_Detail") {
		vid := change.Get("version_id")
		at := slices.IndexFunc(list, func(v Version) bool { return v.Text == vid })
		if at < 0 {
			at, list = len(list), append(list, Version{Link: Link{Text: vid}})
		}
		list[at].Date, list[at].Change = change.Get("modification_date"), shorten(change.Get("description"), 400)
	}
	for i := range list {
		if list[i].Text == product.ID.VID {
			list[i].URL, list[i].Current = "", true
		}
	}
	slices.SortStableFunc(list, func(a, b Version) int { return lidvid.CompareVersions(b.Text, a.Text) })
	return list
}

func files(f *Frame, product *archive.Product, detail *archive.Detail) (list []File) {
	for _, file := range detail.Files {
		row := File{Link: Link{Text: file.Name, Note: "missing"}, Role: fileRole(file.Area), MD5: file.MD5}
		if file.Present {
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
