package page

import (
	"html/template"
	"path"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/credit"
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/record"
	"github.com/pdssite/pdssite/generator/internal/topic"
	"github.com/pdssite/pdssite/generator/internal/wording"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/search/field"
)

const shownOnHome = 50

// Home is the view of index.html.
type Home struct {
	Frame
	Kind    string
	Summary []wording.Paragraph
	// Main is the one bundle or collection that the site is of, if there is one.
	Main     Link
	Facts    []Fact
	DataSet  *DataSet
	Lists    []*Excerpt
	Readme   template.HTML
	Citation *credit.Citation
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

// Home writes the home page.
func (s *Writer) Home() error {
	v := &Home{Frame: s.frame(homePath, s.About.Title), Checks: s.archive.Summary}
	v.OwnSearch, v.Script, v.Description = true, "product", wording.Shorten(s.About.Description, 200)
	v.Kind = "PDS4 products"
	if v.HidesFindings {
		v.Checks = finding.Summary{}
	}
	if main := Main(s.archive); main != nil {
		if err := s.describeMain(v, main); err != nil {
			return err
		}
	} else if bundles := filter(filter(s.archive.Products, isLatestDataSet), isBundle); bundles != nil {
		v.Kind = wording.Counted(len(bundles), "PDS4 bundle")
	}
	v.Facts = append(v.Facts, s.topicFacts(&v.Frame)...)
	var facts factList
	basic := 0
	for _, product := range s.archive.Products {
		if isBasic(product) {
			basic++
		}
	}
	facts.addText("Products", wording.Number(basic))
	var folders []Link
	for _, folder := range s.archive.Folders {
		folders = append(folders, Link{Text: folder.Name + "/", URL: folderList(folder.Name).pagePath(1)})
	}
	facts = append(facts, v.Facts...)
	facts.add("Files", folders...)
	withheld := 0
	for range s.archive.Withheld() {
		withheld++
	}
	if withheld > 0 {
		facts.addText("Not published", wording.Counted(withheld, "file")+" that no label describes")
	}
	v.Facts = facts
	v.Examples = s.examples(&v.Frame)
	if err := s.addHomeLists(v); err != nil {
		return err
	}
	return s.render("home", v)
}

func isBasic(product *archive.Product) bool {
	return product.Origin == archive.Labelled && product.Latest() && !product.IsDataSet()
}

func (s *Writer) describeMain(v *Home, main *archive.Product) error {
	detail, err := s.archive.Load(main)
	if err != nil {
		return err
	}
	c := &Content{Product: &main.Name, Detail: detail}
	if c.Given, err = s.Given(main, detail.References); err != nil {
		return err
	}
	rec := record.Make(c.Product, detail, &c.Inherited, nil, record.URLs{Data: s.Hosts})
	c.Record = rec
	v.Main = v.link(main.ID.String(), c.Product)
	if text := record.Description(detail.Root()); text != nil {
		v.Summary = wording.Prose(wording.Shorten(text.Text, maxDescription))
	}
	var facts factList
	facts.addText("Time", wording.Dates(rec.First(field.StartTime), rec.First(field.StopTime)))
	v.Facts, v.Kind = facts, "PDS4 "+strings.ToLower(wording.KindOf(main.Class))
	v.DataSet = s.dataSetView(&v.Frame, main, rec)
	v.Citation = s.citation(c)
	v.Metadata = s.metadata(c, v.Citation)
	v.Readme, err = s.readme(&v.Frame, path.Dir(detail.LabelFile.Path), detail.Files)
	return err
}

// topicFacts names the largest few of each kind, and leaves the rest to their own page.
func (s *Writer) topicFacts(f *Frame) (facts factList) {
	const most = 4
	for _, role := range roles {
		all, name := largest(s.topics, role), roleNames[role].many
		var links []Link
		for _, each := range all[:min(len(all), most)] {
			links = append(links, Link{Text: each.Name, URL: f.Root + each.Page})
		}
		if len(all) > most {
			links = append(links, Link{Text: "All " + wording.Number(len(all)), URL: f.Root + contextPath})
		} else if len(all) == 1 {
			name = roleNames[role].one
		}
		facts.add(name, links...)
	}
	return facts
}

// examples suggests searches that are sure to find something.
func (s *Writer) examples(f *Frame) (links []Link) {
	for _, role := range []archive.Role{archive.Target, archive.Instrument} {
		for _, each := range largest(s.topics, role) {
			if name, found := latestName(s.topics, each); found && len(name) < 40 {
				q := luceneClause(string(role), name)
				links = append(links, Link{Text: q, URL: f.query(q)})
				break
			}
		}
	}
	return links
}

// latestName returns a name that the latest version of some product gives a topic, since searches find only those.
func latestName(topics *topic.Topics, t *topic.Topic) (name string, found bool) {
	for product := range t.Products() {
		for _, r := range product.Context {
			if product.Latest() && r.Name != "" && r.Role == t.Role && topics.Of(r.Role, r.Name, r.Type, r.Product.Named()) == t {
				return r.Name, true
			}
		}
	}
	return "", false
}

// addBundles gives each of several bundles its description, span, size and picture.
func (s *Writer) addBundles(v *Home, bundles []*archive.Product) error {
	descriptions, spans := make([]string, len(bundles)), make([]string, len(bundles))
	for i, bundle := range bundles {
		detail, err := s.archive.Load(bundle)
		if err != nil {
			return err
		}
		given, err := s.Given(bundle, detail.References)
		if err != nil {
			return err
		}
		descriptions[i] = wording.Shorten(record.Description(detail.Root()).Value(), 300)
		spans[i] = wording.Dates(given.Inherited.Start, given.Inherited.Stop)
	}
	l := list{stem: layout.ListsDir + "/bundles", title: "Bundles", noun: "bundle", count: len(bundles)}
	excerpt, err := s.excerptOf(&v.Frame, l, shownOnHome, func(f *Frame, i int) Row {
		row := f.row(bundles[i])
		row.Description = descriptions[i]
		row.Dates = spans[i]
		row.Members = 0
		row.Kind = wording.Counted(int(bundles[i].MemberLIDs), "collection")
		if covered := s.Coverage[bundles[i]]; covered != nil {
			row.Size, row.Picture = wording.ByteSize(covered.Bytes), covered.Picture
			if row.Picture != "" && !strings.Contains(row.Picture, "://") {
				row.Picture = f.Root + row.Picture
			}
		}
		return row
	})
	if excerpt != nil {
		v.Lists = append(v.Lists, excerpt)
	}
	return err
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
	other := list{stem: layout.ListsDir + "/other", title: "Products", noun: "label"}
	if len(sets) > 0 {
		other.title = "Labels outside any collection"
	}
	if err := s.addBundles(v, bundles); err != nil {
		return err
	}
	for _, each := range []struct {
		list
		products []*archive.Product
	}{
		{list{stem: layout.ListsDir + "/collections", title: "Collections", noun: "collection"}, collections},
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
