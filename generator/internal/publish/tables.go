package publish

import (
	"context"
	"io"

	"github.com/pdssite/pdssite/generator/internal/catalog"
	"github.com/pdssite/pdssite/generator/internal/output"
	"github.com/pdssite/pdssite/generator/internal/page"
	"github.com/pdssite/pdssite/generator/internal/reuse"
	"github.com/pdssite/pdssite/generator/internal/votables"
	"github.com/pdssite/pdssite/generator/internal/wording"
	"github.com/pdssite/pdssite/internal/render"
	"github.com/pdssite/pdssite/internal/search/index"
)

func (p *publisher) writeTables(ctx context.Context, files output.Files) (err error) {
	p.tables, err = votables.Write(ctx, p.site.Update,
		votables.Destination{Write: files.Write, Jobs: p.Jobs, LID: p.lidOf, Page: p.makeTablePage})
	return err
}

func (p *publisher) lidOf(number int) string {
	if p.portal != nil {
		return p.portal.Products[number].ID.LID
	}
	return p.archive.Products[number].ID.LID
}

func (p *publisher) makeTablePage(path string, head render.Resource, rows []index.Hit, fill func(io.Writer) error) error {
	if p.portal != nil { // its records have no keys
		_, err := p.site.Update.Stream(path, fill)
		return err
	}
	var digest reuse.Digest
	digest.Text(path)
	digest.Value(head)
	for _, row := range rows {
		digest.Key(p.ownKeys[row.Number]) // a row has no lineage, and the products that have records come first
	}
	return p.site.Stream(digest.Sum(), path, fill)
}

func (p *publisher) writeCatalog(ctx context.Context, _ output.Files) (err error) {
	p.catalogs, err = catalog.Write(ctx, catalog.Source{Site: p.site, Products: p.archive.Products, Keys: p.recordKeys, Jobs: p.Jobs})
	unclassed := 0
	for _, group := range p.catalogs {
		unclassed += group.Unclassed
	}
	if unclassed > 0 {
		p.Warn("the EPNCore tables leave out %s whose target has no known class: give Target_Identification a type that PDS4 lists",
			wording.Counted(unclassed, "product"))
	}
	return err
}

// writeTools writes the pages that list the tables and the catalogue's files.
func (p *publisher) writeTools(context.Context, output.Files) error {
	var tables []page.WrittenTable
	for _, kind := range []votables.Kind{votables.Collection, votables.Target, votables.Instrument} {
		for _, each := range p.tables {
			if each.Kind == kind && len(each.Paths) > 0 {
				tables = append(tables, page.WrittenTable{By: string(kind), Name: each.Name, Rows: each.Rows, Paths: each.Paths})
			}
		}
	}
	var catalogs []page.WrittenCatalog
	for _, each := range p.catalogs {
		catalogs = append(catalogs, page.WrittenCatalog{
			LID: each.LID, Title: each.Title, Parquet: written(each.Parquet), EPNCore: written(each.EPNCore),
		})
	}
	return p.pages.Tools(tables, catalogs)
}

func written(files []catalog.File) (all []page.WrittenFile) {
	for _, file := range files {
		all = append(all, page.WrittenFile(file))
	}
	return all
}
