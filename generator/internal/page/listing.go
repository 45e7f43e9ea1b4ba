package page

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/output"
	"github.com/pdssite/pdssite/generator/internal/reuse"
	"github.com/pdssite/pdssite/generator/internal/wording"
	"github.com/pdssite/pdssite/internal/layout"
)

const (
	rowsPerPage    = 250
	pagesPerFolder = 1000
)

// Listing is one page of a long list, of whichever kind of item is set.
type Listing struct {
	Frame
	Range    string
	Rows     []Row
	Files    []File
	Findings []Finding
	Pager    Pager
}

// Pager leads to a list's other pages.
type Pager struct {
	Previous, Next string
	Pages          []Link
}

// list describes a paged list.
type list struct {
	// stem is the list's path, without the page number.
	stem        string
	title, noun string
	count       int
	trail       func(*Frame) []Link
	// perPage is how many items a page has, if not rowsPerPage.
	perPage int
	// key, if set, tells an item from the others, and gives the list keyedPages.
	key func(item int) string
	// flat keeps a short list's pages in one folder, so that they can share relative links.
	flat bool
}

// pagePath returns the path of a page, counted from 1. Most lists have one page,
// and then need no folder.
func (l list) pagePath(number int) string {
	if number == 1 {
		return l.stem + ".html"
	} else if l.flat {
		return fmt.Sprintf("%s-%d.html", l.stem, number)
	}
	return fmt.Sprintf("%s/%d/%d.html", l.stem, number/pagesPerFolder, number)
}

func (l list) pages() int {
	size := cmp.Or(l.perPage, rowsPerPage)
	return max((l.count+size-1)/size, 1)
}

// span returns which of the items belong on a page.
func (l list) span(number int) (from, to int) {
	size := cmp.Or(l.perPage, rowsPerPage)
	return (number - 1) * size, min(number*size, l.count)
}

// page returns an empty page of a list, and which of the items belong on it.
func (r *Renderer) page(l list, number int) (v *Listing, from, to int) {
	from, to = l.span(number)
	v = &Listing{Frame: r.frame(l.pagePath(number), l.title), Range: wording.Counted(l.count, l.noun)}
	if l.trail != nil {
		v.Trail = l.trail(&v.Frame)
	}
	if l.pages() > 1 {
		v.Range = fmt.Sprintf("%s to %s of %s", wording.Number(from+1), wording.Number(to), v.Range)
		v.Pager = l.pager(v.Root, number)
	}
	return v, from, to
}

// pager links ever further away, so that any page of thousands is a few clicks off.
func (l list) pager(root string, current int) (pager Pager) {
	numbers := []int{1, current, l.pages()}
	for _, step := range []int{1, 2, 10, 100, 1000} {
		numbers = append(numbers, max(current-step, 1), min(current+step, l.pages()))
	}
	slices.Sort(numbers)
	for _, each := range slices.Compact(numbers) {
		pager.Pages = append(pager.Pages, Link{Text: wording.Number(each), URL: root + l.pagePath(each), Current: each == current})
	}
	if current > 1 {
		pager.Previous = root + l.pagePath(current-1)
	}
	if current < l.pages() {
		pager.Next = root + l.pagePath(current+1)
	}
	return pager
}

// writeList writes every page of a list. A rebuild goes by a page's items, so show must go by nothing but its arguments.
func writeList[Item any](s *Writer, l list, item func(number int) Item, show func(*Listing, Item)) error {
	var items []Item
	return s.eachPage(l, func(v *Listing, from, to int) error {
		items = items[:0]
		for number := from; number < to; number++ {
			items = append(items, item(number))
		}
		return writePage(s, v, items, show)
	})
}

func writePage[Item any](s *Writer, v *Listing, items []Item, show func(*Listing, Item)) error {
	return s.Files.Make(reuse.KeyOf([]any{v, items}), func(files output.Files) error {
		for _, each := range items {
			show(v, each)
		}
		return s.WritingTo(files.Write).render("listing", v)
	})
}

func (v *Listing) addRow(row Row)                 { v.Rows = append(v.Rows, row) }
func (v *Listing) addProduct(product summary)     { v.addRow(v.summaryRow(product)) }
func (v *Listing) addMember(member memberSummary) { v.addRow(v.memberRow(member)) }

// eachPage passes on each page of a list, empty, with the items that belong on it.
func (s *Writer) eachPage(l list, write func(v *Listing, from, to int) error) error {
	if l.key != nil && l.pages() > 1 {
		keyed := keyedPages{l, layout.Paginate(l.count, cmp.Or(l.perPage, rowsPerPage), l.key)}
		for number, each := range keyed.all {
			if err := write(s.keyedPage(keyed, number), each.From, each.To); err != nil {
				return err
			}
		}
		return nil
	}
	for number := 1; number <= l.pages(); number++ {
		if err := write(s.page(l, number)); err != nil {
			return err
		}
	}
	return nil
}

// Excerpt is the start of a list, with a link to all of it if there is more.
type Excerpt struct {
	Heading string
	Rows    []Row
	All     Link
}

// excerpt shows up to limit products on a page, and writes their list if there are more.
func (s *Writer) excerpt(f *Frame, l list, limit int, products []*archive.Product) (*Excerpt, error) {
	l.count = len(products)
	l.key = func(i int) string { return products[i].ID.LID }
	e := l.excerpt(f, limit, func(f *Frame, i int) Row { return f.row(products[i]) })
	if l.count <= limit {
		return e, nil
	}
	return e, writeList(s, l, func(i int) summary { return summaryOf(products[i]) }, (*Listing).addProduct)
}

// excerptOf is excerpt for rows of any kind.
func (s *Writer) excerptOf(f *Frame, l list, limit int, row func(f *Frame, item int) Row) (*Excerpt, error) {
	e := l.excerpt(f, limit, row)
	if l.count <= limit {
		return e, nil
	}
	return e, s.eachPage(l, func(v *Listing, from, to int) error {
		var rows []Row
		for item := from; item < to; item++ {
			rows = append(rows, row(&v.Frame, item))
		}
		return writePage(s, v, rows, (*Listing).addRow)
	})
}

// excerpt returns nil for an empty list.
func (l list) excerpt(f *Frame, limit int, row func(f *Frame, item int) Row) *Excerpt {
	if l.count == 0 {
		return nil
	}
	e := &Excerpt{Heading: l.title}
	for item := range min(l.count, limit) {
		e.Rows = append(e.Rows, row(f, item))
	}
	if l.count > limit {
		e.All = Link{Text: "All " + wording.Counted(l.count, l.noun), URL: f.Root + l.pagePath(1)}
	}
	return e
}

func filter(products []*archive.Product, keep func(*archive.Product) bool) (kept []*archive.Product) {
	for _, product := range products {
		if keep(product) {
			kept = append(kept, product)
		}
	}
	return kept
}

func isLatestDataSet(product *archive.Product) bool {
	return product.IsDataSet() && product.Origin == archive.Labelled && product.Latest()
}
