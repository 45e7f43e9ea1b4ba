package page

import (
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/wording"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

// Tools is the view of a page that leads to the precomputed tables.
type Tools struct {
	Frame
	Groups []TableGroup
	// Catalog is empty in a portal.
	Catalog []CatalogGroup
	Pager   Pager
}

// CatalogGroup leads to the catalogue's files for one bundle or collection.
type CatalogGroup struct {
	Anchor, Title, Note string
	Files               []Link
}

// TableGroup is the tables of one kind.
type TableGroup struct {
	Heading string
	Tables  []Table
}

// Table leads to a table's first file, and Parts to its others.
type Table struct {
	Link
	Parts []Link
}

// WrittenTable is a precomputed table of the products of one collection, target or instrument, as By says.
type WrittenTable struct {
	By, Name string
	Rows     int
	// Paths has one for each of its pages.
	Paths []string
}

// WrittenCatalog is the catalogue's files for one bundle or collection.
type WrittenCatalog struct {
	LID, Title       string
	Parquet, EPNCore []WrittenFile
}

// WrittenFile is one of those, with the body that its footprints are on.
type WrittenFile struct {
	Path string
	Rows int
	Body string
}

// A page of tools has the catalogues of so many data sets, with at most catalogLinks
// among them, and then tables until its rows take about toolsRoom bytes.
const (
	catalogsPerPage = 100
	catalogLinks    = 1500
	toolsRoom       = 250_000
)

func toolsList(pages int) list {
	return list{stem: strings.TrimSuffix(toolsPath, ".html"), count: pages, perPage: 1, flat: true}
}

// catalogPage returns the number of the page that has a data set's catalogue.
func (s *Writer) catalogPage(lid string) int {
	at, _ := slices.BinarySearch(s.dataSetLIDs, lid)
	return at/catalogsPerPage + 1
}

// Tools writes the pages that list the tables, and say how programs can query the site.
func (s *Writer) Tools(written []WrittenTable, groups []WrittenCatalog) error {
	var pages []*Tools
	var v *Tools
	var used int
	turn := func() {
		v, used = &Tools{Frame: s.frame(toolsList(0).pagePath(len(pages)+1), "Tools")}, 0
		v.Script, pages = "product", append(pages, v)
	}
	turn()
	for _, group := range groups {
		for len(pages) < s.catalogPage(group.LID) {
			turn()
		}
		shown := s.catalogGroup(v.Root, group, catalogLinks/min(len(groups), catalogsPerPage))
		v.Catalog, used = append(v.Catalog, shown), used+rowSize(Link{Text: shown.Title}, shown.Files)
	}
	for _, each := range written {
		table, heading := v.table(each), "Products by "+each.By
		size := rowSize(table.Link, table.Parts)
		if used+size > toolsRoom {
			turn()
		}
		if len(v.Groups) == 0 || v.Groups[len(v.Groups)-1].Heading != heading {
			v.Groups = append(v.Groups, TableGroup{Heading: heading})
		}
		last := &v.Groups[len(v.Groups)-1]
		last.Tables, used = append(last.Tables, table), used+size
	}
	for i, v := range pages {
		if len(pages) > 1 {
			v.Pager = toolsList(len(pages)).pager(v.Root, i+1)
		}
		if err := s.render("tools", v); err != nil {
			return err
		}
	}
	return nil
}

// rowSize estimates the bytes of a row of links.
func rowSize(first Link, others []Link) int {
	const rowTags, linkTags = 100, 20
	size := rowTags + len(first.Text) + len(first.URL)
	for _, link := range others {
		size += linkTags + len(link.Text) + len(link.URL)
	}
	return size
}

func (f *Frame) table(written WrittenTable) Table {
	table := Table{Link: Link{
		Text: wording.Shorten(written.Name, maxLinkText), URL: f.Root + written.Paths[0], Note: wording.Counted(written.Rows, "row"),
	}}
	for i, path := range written.Paths[1:] {
		table.Parts = append(table.Parts, Link{Text: wording.Number(i + 2), URL: f.Root + path})
	}
	return table
}

func (s *Writer) catalogGroup(root string, group WrittenCatalog, mostLinks int) CatalogGroup {
	shown, rows := CatalogGroup{Anchor: layout.CatalogName(group.LID), Title: wording.Shorten(group.Title, maxLinkText)}, 0
	list := func(format string, files []WrittenFile) {
		for i, file := range files {
			words := []string{format, file.Body}
			if slices.ContainsFunc(files, func(other WrittenFile) bool { return other.Body == file.Body && other != file }) {
				words = append(words, wording.Number(i+1))
			}
			shown.Files = append(shown.Files, Link{Text: strings.Join(strings.Fields(strings.Join(words, " ")), " "), URL: root + file.Path})
		}
	}
	list("Parquet", group.Parquet)
	list("EPNCore", group.EPNCore)
	if more := len(shown.Files) - mostLinks; more > 0 {
		shown.Files = append(shown.Files[:mostLinks], Link{Text: wording.Number(more) + " more in index.json", URL: root + layout.Catalog})
	}
	for _, file := range group.Parquet {
		rows += file.Rows
	}
	if set := s.archive.Find(lidvid.ID{LID: group.LID}); set != nil && set.IsDataSet() && set.Searchable() {
		shown.Files = append(shown.Files, Link{Text: "Download script", URL: root + layout.DownloadScript(set.ID)})
	}
	shown.Note = wording.Counted(rows, "row")
	return shown
}
