package page

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/page/coverage"
	"github.com/pdssite/pdssite/generator/internal/wording"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
	"github.com/pdssite/pdssite/internal/search/field"
)

const (
	shownMembers   = 20
	shownDocuments = 12
)

// DataSet is what a bundle or collection shows beyond any product.
type DataSet struct {
	Members   *Excerpt
	Documents *Excerpt
	// Lists are a target's, instrument's, host's or investigation's.
	Lists    []*Excerpt
	Timeline *coverage.Timeline
	Maps     []coverage.Map
	// Actions lead to a search within it, its folder and its list of files.
	Actions []Link
}

// SumsUp reports whether a product's page sums up others: those that a bundle or
// collection holds, or those that name a context product.
func (s *Writer) SumsUp(product *archive.Product) bool {
	t := s.topics.StoodForBy(product)
	return product.IsDataSet() || t != nil && t.Context[0] == product
}

// Summary writes the pages of such a product. Cover must have seen all the others,
// and no rebuild reuses them.
func (s *Writer) Summary(product *archive.Product, c *Content) error {
	v := s.productView(c)
	if !product.IsDataSet() {
		if err := cmp.Or(s.addTopic(v, s.topics.StoodForBy(product)), s.addPreviews(v, c.Product, c.Previews)); err != nil {
			return err
		}
		return s.writeProduct(v)
	}
	v.DataSet = s.dataSetView(&v.Frame, product, c.Record)
	if product.FailedMembers > 0 && !v.HidesFindings {
		if err := s.addFailedMembers(v, product); err != nil {
			return err
		}
	}
	if members, listed := s.memberList(product); members.count > 0 {
		members.trail = func(f *Frame) []Link { return []Link{f.linkTo(&s.wholes[product].name)} }
		members.key = func(item int) string { return listed[item].ID().LID }
		err := writeList(s, members, func(item int) memberSummary { return memberSummaryOf(listed[item]) }, (*Listing).addMember)
		if err != nil {
			return err
		}
	}
	(*factList)(&v.Facts).add("Manifests", s.manifests(&v.Frame, product)...)
	if err := s.landing(product, c, *v); err != nil {
		return err
	}
	return s.writeProduct(v)
}

// memberList returns the list of a data set's members. Where an old version has more
// than a page of them, it has only those that the next lacks: every member is then
// still a link away, and hundreds of releases do not each repeat the whole archive.
func (s *Writer) memberList(product *archive.Product) (list, []archive.Member) {
	l, members := list{title: "Products", noun: "product"}, product.Members
	if product.Class == "Product_Bundle" {
		l.title, l.noun = "Collections", "collection"
	}
	l.stem = layout.ListsDir + "/" + strings.TrimSuffix(path.Base(s.wholes[product].name.Page()), ".html")
	l.title += " of " + product.Heading()
	if isAbridged(product) {
		next := product.Versions()[slices.Index(product.Versions(), product)+1]
		kept := make(map[lidvid.ID]bool, len(next.Members))
		for _, member := range next.Members {
			kept[member.ID()] = true
		}
		members = slices.DeleteFunc(slices.Clone(members), func(member archive.Member) bool { return kept[member.ID()] })
		l.title += " that version " + next.ID.VID + " does not list"
	}
	if int(product.MemberLIDs) < len(product.Members) {
		l.noun += " version"
	}
	l.count = len(members)
	return l, members
}

func isAbridged(product *archive.Product) bool {
	return !product.Latest() && len(product.Members) > rowsPerPage
}

func (s *Writer) dataSetView(f *Frame, product *archive.Product, rec field.Record) *DataSet {
	v := &DataSet{}
	if members, _ := s.memberList(product); len(product.Members) > 0 {
		heading, _, _ := strings.Cut(members.title, " ")
		v.Members = &Excerpt{
			Heading: heading, All: Link{Text: "List of " + wording.Counted(members.count, members.noun), URL: f.Root + members.pagePath(1)},
		}
		if noun, repeats := strings.CutSuffix(members.noun, " version"); repeats {
			distinct := wording.Counted(int(product.MemberLIDs), noun)
			v.Members.All.Text = "List of " + distinct + ", in " + wording.Counted(members.count, "version")
		}
		if isAbridged(product) {
			v.Members.All = Link{
				Text: "Find all " + wording.Counted(len(product.Members), members.noun), URL: f.search(field.DataSet, product.ID.String()),
				Note: "its inventory, below, lists them too",
			}
			if members.count > 0 {
				v.Actions = append(v.Actions, Link{Text: "Members that the next version lacks", URL: f.Root + members.pagePath(1)})
			}
		}
		for _, member := range product.Members[:min(len(product.Members), shownMembers)] {
			v.Members.Rows = append(v.Members.Rows, f.memberRow(memberSummaryOf(member)))
		}
	}
	if covered := s.Coverage[product]; covered != nil {
		v.Timeline, v.Maps = covered.Timeline(), covered.Maps(rec.Values(field.Target))
	}
	if documents := s.documentsOf(product, rec); len(documents) > 0 {
		v.Documents = &Excerpt{Heading: "Documents"}
		for _, document := range documents[:min(len(documents), shownDocuments)] {
			v.Documents.Rows = append(v.Documents.Rows, f.row(document))
		}
		if len(documents) > shownDocuments {
			v.Documents.All = Link{Text: "Search all documents", URL: f.search(field.ProductClass, "Product_Document")}
		}
	}
	v.Actions = append(v.Actions, Link{
		Text: "Browse its folder", URL: f.Root + folderList(path.Dir(s.archive.LabelPath(product))).pagePath(1),
	})
	if product.Searchable() {
		v.Actions = slices.Insert(v.Actions, 0, Link{Text: "Search within", URL: f.search(field.DataSet, product.ID.LID)})
		script := f.Root + layout.DownloadScript(product.ID)
		if !product.Latest() { // a file for each release would repeat the whole archive
			script = f.search(field.DataSet, product.ID.String()) + "&return-type=sh"
		}
		v.Actions = append(v.Actions, Link{Text: "List of all file URLs", URL: f.Root + layout.FileList(product.ID)},
			Link{Text: "Download script", URL: script},
			Link{Text: "Catalogue", URL: f.Root + toolsList(0).pagePath(s.catalogPage(product.ID.LID)) + "#" + layout.CatalogName(product.ID.LID)})
	}
	return v
}

// documentsOf returns the documents that a data set refers to, and those in a
// bundle's collections.
func (s *Writer) documentsOf(product *archive.Product, rec field.Record) (documents []*archive.Product) {
	seen := map[string]bool{}
	add := func(candidate *archive.Product) {
		if candidate != nil && candidate.Class == "Product_Document" && !seen[candidate.ID.LID] {
			seen[candidate.ID.LID], documents = true, append(documents, s.archive.Find(lidvid.ID{LID: candidate.ID.LID}))
		}
	}
	for _, lid := range rec.Values(field.RefersTo) {
		add(s.archive.Find(lidvid.ID{LID: lid}))
	}
	for _, collection := range product.Members {
		if collection.Product != nil {
			for _, member := range collection.Product.Members {
				add(member.Product)
			}
		}
	}
	return documents
}
