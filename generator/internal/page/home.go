package page

import (
	"html/template"
	"path"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/record"
	"github.com/pdssite/pdssite/internal/search/field"
)

const shownOnHome = 50

// Home is the view of index.html.
type Home struct {
	Frame
	Summary []Paragraph
	// Main is the one bundle or collection that the site is of, if there is one.
	Main     Link
	Facts    []Fact
	DataSet  *DataSet
	Lists    []*Excerpt
	Readme   template.HTML
	Citation *Citation
	Checks   finding.Summary
	Examples []Link
}

// Main returns the latest version of the archive's only bundle, or of its only
// collection if it has no bundle, or else nil.
func Main(a *archive.Archive) *archive.Product {
	candidates := filter(a.Products, isLatestDataSet)
	if bundles := filter(candidates, isBundle); len(bundles) > 0 {
		candidates = bundles
	}
	if len(candidates) != 1 {
		return nil
	}
	return candidates[0]
}

func isBundle(product *archive.Product) bool {
	return product.Class == "Product_Bundle"
}

func (s *Writer) home() error {
	v := &Home{Frame: s.frame(homePath, s.About.Title), Checks: s.archive.Summary}
	v.OwnSearch, v.Script, v.Description = true, "product", shorten(s.About.Description, 200)
	var references []record.Mention
	if main := Main(s.archive); main != nil {
		var err error
		if references, err = s.describeMain(v, main); err != nil {
			return err
		}
	} else {
		references = s.relatives.Mentions(s.allReferences())
		v.Facts = contextFacts(&v.Frame, references)
	}
	var facts factList
	facts.addText("Products", number(len(filter(s.archive.Products, isBasic))))
	var folders []Link
	for _, folder := range s.archive.Folders {
		folders = append(folders, Link{Text: folder.Name + "/", URL: folderList(folder.Name).pagePath(1)})
	}
	facts = append(facts, v.Facts...)
	facts.add("Files", folders...)
	v.Facts = facts
	v.Examples = examples(&v.Frame, references)
	if err := s.addHomeLists(v); err != nil {
		return err
	}
	return s.render("home", v)
}

func isBasic(product *archive.Product) bool {
	return product.Origin == archive.Labelled && product.Latest() && !product.IsDataSet()
}

// describeMain returns the context that the data set has.
func (s *Writer) describeMain(v *Home, main *archive.Product) ([]record.Mention, error) {
	detail, err := s.archive.Load(main)
	if err != nil {
		return nil, err
	}
	c := &Content{Product: &main.Name, Detail: detail}
	if c.Given, err = s.Given(main, detail.References); err != nil {
		return nil, err
	}
	rec := record.Make(c.Product, detail, &c.Inherited, record.URLs{Data: s.Hosts})
	c.Record = rec
	v.Main = v.link(main.ID.String(), c.Product)
	if text := record.Description(detail.Root()); text != nil {
		v.Summary = prose(shorten(text.Text, maxDescription))
	}
	var facts factList
	facts.addText("Time", dates(rec.First(field.StartTime), rec.First(field.StopTime)))
	v.Facts = append(facts, contextFacts(&v.Frame, c.Inherited.Context)...)
	v.DataSet = s.dataSetView(&v.Frame, main, rec)
	v.Citation = s.citation(c)
	v.Metadata = s.metadata(c, v.Citation)
	v.Readme, err = s.readme(&v.Frame, path.Dir(main.Path), detail.Files)
	return c.Inherited.Context, err
}

func (s *Writer) allReferences() (references []*archive.Reference) {
	seen := map[*archive.Reference]bool{}
	for _, product := range s.archive.Products {
		for _, reference := range product.Context {
			if !seen[reference] {
				seen[reference], references = true, append(references, reference)
			}
		}
	}
	return references
}

// examples suggests searches that are sure to find something.
func examples(f *Frame, references []record.Mention) (links []Link) {
	for _, each := range []struct {
		role  archive.Role
		field string
	}{{archive.Target, "target"}, {archive.Instrument, "instrument"}} {
		at := slices.IndexFunc(references, func(r record.Mention) bool { return r.Role == each.role && r.Name != "" && len(r.Name) < 40 })
		if at >= 0 {
			q := luceneClause(each.field, references[at].Name)
			links = append(links, Link{Text: q, URL: f.query(q)})
		}
	}
	return links
}

// addHomeLists makes every product reachable: through a data set's members, or
// else as one of the labels that nothing lists.
func (s *Writer) addHomeLists(v *Home) error {
	sets := filter(s.archive.Products, isLatestDataSet)
	bundles, collections := filter(sets, isBundle), filter(sets, func(p *archive.Product) bool { return !isBundle(p) })
	if main := Main(s.archive); main != nil {
		bundles = nil
		if !isBundle(main) {
			collections = nil
		} else {
			v.DataSet.Members = nil // the list of all collections takes its place
		}
	}
	unlisted := filter(s.archive.Products, func(p *archive.Product) bool {
		_, isContext := s.relatives.Subject(p)
		return !p.Searchable() || len(p.Parents) == 0 && !p.IsDataSet() && !isContext && p.Latest()
	})
	other := list{stem: "lists/other", title: "Products", noun: "label"}
	if len(sets) > 0 {
		other.title = "Labels outside any collection"
	}
	for _, each := range []struct {
		list
		products []*archive.Product
	}{
		{list{stem: "lists/bundles", title: "Bundles", noun: "bundle"}, bundles},
		{list{stem: "lists/collections", title: "Collections", noun: "collection"}, collections},
		{other, unlisted},
	} {
		excerpt, err := s.excerpt(&v.Frame, each.list, shownOnHome, each.products)
		if err != nil {
			return err
		}
		if excerpt != nil {
			v.Lists = append(v.Lists, excerpt)
		}
	}
	return nil
}

// About returns what a site says of itself where its settings say nothing.
func About(a *archive.Archive) (title, description, publisher string, err error) {
	title = a.Folders[0].Name
	if len(a.Folders) > 1 {
		title = "PDS4 archive"
	}
	main := Main(a)
	if main == nil {
		return title, "", "", nil
	}
	detail, err := a.Load(main)
	if err != nil {
		return "", "", "", err
	}
	// A LID starts with the authority that issued it.
	authorities := map[string]string{
		"urn:nasa:pds": "NASA Planetary Data System", "urn:esa:psa": "ESA Planetary Science Archive", "urn:jaxa:darts": "JAXA DARTS",
		"urn:isro:isda": "ISRO Science Data Archive", "urn:kari:kpds": "KARI Planetary Data System", "urn:ros:rssa": "Russian Space Science Archive",
	}
	fields := strings.SplitN(main.ID.LID, ":", 4)
	return main.Heading(), record.Description(detail.Root()).Value(), authorities[strings.Join(fields[:min(len(fields), 3)], ":")], nil
}
