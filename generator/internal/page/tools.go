package page

import (
	"github.com/pdssite/pdssite/generator/internal/votables"
)

// Tools is the view of the page that leads to the precomputed tables.
type Tools struct {
	Frame
	Groups []TableGroup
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
func (s *Writer) Tools(written []votables.Table) error {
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
	return s.render("tools", v)
}
