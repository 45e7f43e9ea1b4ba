package page

import (
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/catalog"
	"github.com/pdssite/pdssite/generator/internal/votables"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

// Tools is the view of the page that leads to the precomputed tables.
type Tools struct {
	Frame
	Groups []TableGroup
	// Catalog is empty in a portal.
	Catalog []CatalogGroup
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

// Tools writes the page that lists the tables, and says how programs can query the site.
func (s *Writer) Tools(written []votables.Table, groups []catalog.Group) error {
	v := &Tools{Frame: s.frame(toolsPath, "Tools")}
	v.Script = "product"
	for _, kind := range []votables.Kind{votables.Collection, votables.Target, votables.Instrument} {
		group := TableGroup{Heading: "Products by " + string(kind)}
		for _, each := range written {
			if each.Kind != kind || len(each.Paths) == 0 {
				continue
			}
			table := Table{Link: Link{Text: each.Name, URL: v.Root + each.Paths[0], Note: counted(each.Rows, "row")}}
			for i, path := range each.Paths[1:] {
				table.Parts = append(table.Parts, Link{Text: number(i + 2), URL: v.Root + path})
			}
			group.Tables = append(group.Tables, table)
		}
		if group.Tables != nil {
			v.Groups = append(v.Groups, group)
		}
	}
	for _, group := range groups {
		v.Catalog = append(v.Catalog, s.catalogGroup(v.Root, group))
	}
	return s.render("tools", v)
}

func (s *Writer) catalogGroup(root string, group catalog.Group) CatalogGroup {
	shown, rows := CatalogGroup{Anchor: catalog.Anchor(group.LID), Title: group.Title}, 0
	list := func(format string, files []catalog.File) {
		for i, file := range files {
			words := []string{format, file.Body}
			if slices.ContainsFunc(files, func(other catalog.File) bool { return other.Body == file.Body && other != file }) {
				words = append(words, number(i+1))
			}
			shown.Files = append(shown.Files, Link{Text: strings.Join(strings.Fields(strings.Join(words, " ")), " "), URL: root + file.Path})
		}
	}
	list("Parquet", group.Parquet)
	list("EPNCore", group.EPNCore)
	for _, file := range group.Parquet {
		rows += file.Rows
	}
	if set := s.archive.Find(lidvid.ID{LID: group.LID}); set != nil && set.IsDataSet() && set.Searchable() {
		shown.Files = append(shown.Files, Link{Text: "Download script", URL: root + layout.DownloadScript(set.ID)})
	}
	shown.Note = counted(rows, "row")
	return shown
}
