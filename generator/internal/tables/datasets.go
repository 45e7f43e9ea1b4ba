package tables

import (
	"bufio"
	"context"

	"github.com/cespare/xxhash/v2"

	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
	"github.com/pdssite/pdssite/internal/search/dialect"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/search/pdap"
	"github.com/pdssite/pdssite/internal/search/query"
	"github.com/pdssite/pdssite/internal/search/render"
)

func (w *writer) each(ctx context.Context, condition query.Node, full bool, visit func(field.Record) error) error {
	matches, err := w.ix.Match(ctx, condition)
	if err != nil {
		return err
	}
	results, err := dialect.Read(ctx, w.ix, matches, index.Page{Sort: dialect.LIDVIDOrder(), Limit: matches.Count()}, full)
	if err != nil {
		return err
	}
	return results.Each(ctx, func(_ index.Hit, record field.Record) error { return visit(record) })
}

func (w *writer) dataSets(ctx context.Context) error {
	return w.each(ctx, dialect.Is(field.ResourceClass, pdap.DataSet), false, func(record field.Record) error {
		id := lidvid.ID{LID: record.First(field.LID), VID: record.First(field.VID)}
		title := record.First(field.Title)
		if record.First(field.ProductClass) == "Product_Collection" && record.First(field.Latest) != "" {
			table := Table{Kind: Collection, Name: title, LID: id.LID}
			if err := w.products(ctx, table, layout.Stem(id.Name(), id.LID), dialect.Is(field.DataSet, id.LID)); err != nil {
				return err
			}
		}
		return w.fileList(ctx, id, title)
	})
}

// fileList names the labels and files of a data set and of all within it, one
// URL to a line, as `wget -i` reads them.
func (w *writer) fileList(ctx context.Context, id lidvid.ID, title string) error {
	table := Table{Kind: FileList, Name: title, LID: id.LID, VID: id.VID, Paths: []string{layout.FileList(id)}}
	err := w.file(table.Paths[0], func(out *bufio.Writer, call *dialect.Call) error {
		// Versions of a product often share a file. Hashes keep a million of them small.
		listed := map[uint64]bool{}
		return w.each(ctx, dialect.Is(field.DataSet, id.String()), true, func(record field.Record) error {
			for _, name := range [...]string{field.LabelURL, field.DataURL} {
				for _, url := range record.Values(name) {
					if hash := xxhash.Sum64String(url); !listed[hash] {
						listed[hash] = true
						render.Raw(out, call.Request.Link(url), "\n")
					}
				}
			}
			table.Rows = len(listed)
			return nil
		})
	})
	w.written = append(w.written, table)
	return err
}
