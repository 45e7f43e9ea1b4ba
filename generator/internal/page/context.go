package page

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/record"
	"github.com/pdssite/pdssite/generator/internal/topic"
	"github.com/pdssite/pdssite/generator/internal/wording"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

const (
	shownContext = 100
	shownOfTopic = 25
)

// Context is the view of the list of targets, instruments, hosts and investigations.
type Context struct {
	Frame
	Lists []*Excerpt
}

// Context writes the lists of targets, instruments and the like, and the pages of those that have no product.
func (s *Writer) Context() error {
	v := &Context{Frame: s.frame(contextPath, "Context")}
	byRole := map[archive.Role][]*topic.Topic{}
	for _, each := range s.topics.All {
		byRole[each.Role] = append(byRole[each.Role], each)
		if len(each.Context) == 0 {
			if err := s.namedTopic(each); err != nil {
				return err
			}
		}
	}
	for _, role := range roles {
		all := byRole[role]
		l := list{
			stem: layout.ContextDir + "/" + string(role), title: roleNames[role].many, noun: strings.ToLower(roleNames[role].one), count: len(all),
			trail: contextTrail,
		}
		excerpt, err := s.excerptOf(&v.Frame, l, shownContext, func(f *Frame, i int) Row { return f.topicRow(all[i]) })
		if err != nil {
			return err
		}
		if excerpt != nil {
			v.Lists = append(v.Lists, excerpt)
		}
	}
	return s.render("context", v)
}

func contextTrail(f *Frame) []Link { return []Link{{Text: "Context", URL: f.Root + contextPath}} }

func (f *Frame) topicRow(t *topic.Topic) Row {
	row := Row{Link: Link{Text: wording.Shorten(t.Name, maxLinkText), URL: f.Root + t.Page}, Dates: wording.Dates(spanOf(t.Products()))}
	sets, basic := setsAndProducts(t)
	row.Kind = wording.Counted(len(basic), "product")
	if len(basic) == 0 {
		row.Kind = wording.Counted(len(sets), "data set")
	}
	if len(t.Context) > 0 {
		row.Identifier = wording.Shorten(lidvid.ID{LID: t.Context[0].ID.LID}.Shown(), maxLinkText)
	}
	return row
}

// setsAndProducts parts what names a topic, since a bundle or collection counts as a product on no page.
func setsAndProducts(t *topic.Topic) (sets, basic []*archive.Product) {
	for product := range t.Products() {
		if product.IsDataSet() {
			sets = append(sets, product)
		} else {
			basic = append(basic, product)
		}
	}
	return sets, basic
}

// spanOf returns the first and last times of some products. Those of data sets count only
// where no basic product has any, since a bundle spans more than each thing in it.
func spanOf(products iter.Seq[*archive.Product]) (start, stop string) {
	for _, dataSets := range []bool{false, true} {
		for each := range products {
			if each.IsDataSet() == dataSets {
				from, to := each.Start, each.Stop
				start, stop = min(cmp.Or(start, from), cmp.Or(from, start)), max(stop, to)
			}
		}
		if start != "" || stop != "" {
			break
		}
	}
	return start, stop
}

// namedTopic writes the page of a topic that labels only name.
func (s *Writer) namedTopic(t *topic.Topic) error {
	v := &Product{Frame: s.frame(t.Page, wording.Shorten(t.Name, maxTitle)), Kind: roleNames[t.Role].one}
	v.Trail = contextTrail(&v.Frame)
	v.Notices = []Link{{Note: "Labels give this name without a reference to a context product, so no more is known of it here."}}
	if err := s.addTopic(v, t); err != nil {
		return err
	}
	return s.render("product", v)
}

// addTopic adds to a topic's page all that the archive has of it.
func (s *Writer) addTopic(v *Product, t *topic.Topic) error {
	var facts factList
	sets, basic := setsAndProducts(t)
	facts.addText("Products", wording.Number(len(basic)))
	facts.addText("Time of its products", wording.Dates(spanOf(t.Products())))
	if len(t.Names) > 1 {
		facts.addText("Labels call it", t.Names...)
	}
	var others []Link
	for _, other := range t.Context[min(1, len(t.Context)):] {
		others = append(others, v.link(lidvid.ID{LID: other.ID.LID}.Shown(), &other.Name))
	}
	facts.add("Other identifiers", others...)
	v.Facts, v.DataSet = append(facts, v.Facts...), &DataSet{}
	if name := record.FieldsOf(t.Role).Name; name != "" {
		var clauses []string
		for _, spelling := range t.Names[:min(len(t.Names), maxFactValues)] {
			clause := luceneClause(name, spelling)
			if len(spelling) <= maxTitle && !slices.ContainsFunc(clauses, func(other string) bool { return strings.EqualFold(other, clause) }) {
				clauses = append(clauses, clause)
			}
		}
		if clauses != nil {
			v.DataSet.Actions = []Link{{Text: "Search by this name", URL: v.query(strings.Join(clauses, " OR "))}}
		}
	}
	trail := func(f *Frame) []Link { return append(contextTrail(f), Link{Text: v.Title, URL: f.Root + t.Page}) }
	for _, each := range []struct {
		heading  string
		list     list
		products []*archive.Product
	}{
		{"Bundles and collections", list{stem: t.Stem() + "-sets", noun: "data set"}, sets},
		{"Products", list{stem: t.Stem() + "-products", noun: "product"}, basic},
	} {
		each.list.title, each.list.trail = each.heading+" of "+v.Title, trail
		excerpt, err := s.excerpt(&v.Frame, each.list, shownOfTopic, each.products)
		if err != nil {
			return err
		}
		if excerpt != nil {
			excerpt.Heading, v.DataSet.Lists = each.heading, append(v.DataSet.Lists, excerpt)
		}
	}
	return nil
}
