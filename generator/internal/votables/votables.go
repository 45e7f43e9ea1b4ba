// Package votables precomputes the answers that TOPCAT and curl can fetch from a
// static host: VOTables at fixed paths.
//
// The tables are written by the engine's own PDAP code, from the finished shards.
package votables

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
	"github.com/pdssite/pdssite/internal/render"
	"github.com/pdssite/pdssite/internal/search/api"
	"github.com/pdssite/pdssite/internal/search/dialect"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/search/pdap"
	"github.com/pdssite/pdssite/internal/search/query"
	"github.com/pdssite/pdssite/internal/search/text"
	"github.com/pdssite/pdssite/internal/spill"
)

// The files that every site has.
const (
	MetadataPath = layout.TablesDir + "/metadata.xml"
	DataSetsPath = layout.TablesDir + "/data-sets.xml"
	OpenAPIPath  = api.Root + "openapi.json"
)

// maxPageRows is the most rows in one file of products. A table that has no more is one file.
const maxPageRows = 5000

// A longer table has shorter pages, so that a release rewrites little, until it would have too many of them.
const shortening, mostShortPages = 16, 100

// Kind says what a table lists.
type Kind string

// The kinds, in the order in which Write returns them.
const (
	Metadata   Kind = "metadata"
	DataSets   Kind = "data-sets"
	Collection Kind = "collection"
	Target     Kind = "target"
	Instrument Kind = "instrument"
)

// Table is something that was written.
type Table struct {
	Kind Kind
	// Name is a data set's title, or the name of a target or instrument.
	Name string
	Rows int
	// Paths has one for each page, below the site's root.
	Paths []string
}

// Destination stores the tables. It must not keep the bytes that it is given.
type Destination struct {
	Write func(path string, data []byte) error
	// Jobs is how many calls of Page may run at once.
	Jobs int
	// LID returns that of a record, by its number.
	LID func(number int) string
	// Page stores one file of a table as fill streams it, or not at all if its head and rows
	// are as they were the last time.
	Page func(path string, head render.Resource, rows []index.Hit, fill func(io.Writer) error) error
}

type writer struct {
	Destination
	ix       *index.Index
	pageRows int
	written  []Table
	pages    *errgroup.Group
	rows     rowStore
}

// Write writes every table of the site in store, which must already have its
// site.json. Where the site's address is not known, URLs are relative to the
// file that holds them.
func Write(ctx context.Context, store index.Store, to Destination) ([]Table, error) {
	return writeAll(ctx, store, to, maxPageRows)
}

func writeAll(ctx context.Context, store index.Store, to Destination, pageRows int) ([]Table, error) {
	ix, err := index.Open(ctx, store)
	if err != nil {
		return nil, err
	}
	file, err := spill.New("")
	if err != nil {
		return nil, err
	}
	defer file.Close()
	w := &writer{Destination: to, ix: ix, pageRows: pageRows, rows: rowStore{file: file, places: make([]place, ix.Len())}}
	w.pages, ctx = errgroup.WithContext(ctx)
	w.pages.SetLimit(max(to.Jobs, 1))
	for _, step := range []func(context.Context) error{w.service, w.collections, w.targetsAndInstruments} {
		if err = step(ctx); err != nil {
			break
		}
	}
	return w.written, cmp.Or(w.pages.Wait(), err)
}

// callFrom returns the call of a client that has fetched the file at path.
func (w *writer) callFrom(path string) *dialect.Call {
	base := cmp.Or(w.ix.Site.BaseURL, strings.Repeat("../", strings.Count(path, "/")))
	return &dialect.Call{Index: w.ix, Request: &exchange.Request{BaseURL: base}}
}

// writeTo names the file in an error.
func writeTo(out io.Writer, path string, fill func(*bufio.Writer) error) error {
	buffered := bufio.NewWriterSize(out, 64<<10)
	if err := cmp.Or(fill(buffered), buffered.Flush()); err != nil {
		return fmt.Errorf("making %s: %w", path, err)
	}
	return nil
}

func (w *writer) service(ctx context.Context) error {
	if err := w.Write(OpenAPIPath, []byte(api.OpenAPI)); err != nil {
		return err
	}
	var metadata bytes.Buffer
	describe := func(out *bufio.Writer) error { return pdap.WriteMetadata(out, w.callFrom(MetadataPath)) }
	if err := writeTo(&metadata, MetadataPath, describe); err != nil {
		return err
	}
	if err := w.Write(MetadataPath, metadata.Bytes()); err != nil {
		return err
	}
	matches, err := w.ix.Match(ctx, dialect.Visible(dialect.Is(field.ResourceClass, pdap.DataSet), dialect.ByLIDVID))
	if err != nil {
		return err
	}
	w.written = append(w.written,
		Table{Kind: Metadata, Name: "Service description", Paths: []string{MetadataPath}},
		Table{Kind: DataSets, Name: "Data sets", Rows: matches.Count(), Paths: []string{DataSetsPath}})
	rows, err := allRows(ctx, matches)
	if err == nil {
		w.page(ctx, DataSetsPath, pdap.Resource(w.ix, len(rows), max(len(rows), 1), 1), pdap.DataSet, rows)
	}
	return err
}

func allRows(ctx context.Context, matches *index.Matches) ([]index.Hit, error) {
	return matches.Page(ctx, index.Page{Sort: dialect.LIDVIDOrder(), Limit: matches.Count()})
}

// page starts to write one of a table's files.
func (w *writer) page(ctx context.Context, path string, resource render.Resource, class string, rows []index.Hit) {
	call := w.callFrom(path)
	resource.Infos = append(resource.Infos, call.ReviewInfos()...)
	tableOf := func(hits []index.Hit) render.Table { return pdap.Table(ctx, call, class, hits) }
	w.pages.Go(func() error {
		return w.Page(path, resource, rows, func(file io.Writer) (err error) {
			table := tableOf(rows)
			// All tables of products lie at one depth, so a row has the same links in each.
			if class == pdap.Product {
				if table, err = w.rows.table(rows, tableOf); err != nil {
					return err
				}
			}
			return writeTo(file, path, func(out *bufio.Writer) error { return render.VOTable(out, resource, table) })
		})
	})
}

func (w *writer) collections(ctx context.Context) error {
	matches, err := w.ix.Match(ctx, dialect.Visible(dialect.Is(field.ProductClass, "Product_Collection"), dialect.ByLIDVID))
	if err != nil {
		return err
	}
	results, err := dialect.Read(ctx, w.ix, matches, index.Page{Sort: dialect.LIDVIDOrder(), Limit: matches.Count()}, false)
	if err != nil {
		return err
	}
	return results.Each(ctx, func(_ index.Hit, record field.Record) error {
		id := lidvid.ID{LID: record.First(field.LID)}
		table := Table{Kind: Collection, Name: record.First(field.Title)}
		return w.products(ctx, table, layout.Stem(id.Name(), id.LID), dialect.Is(field.DataSet, id.LID))
	})
}

func (w *writer) matchProducts(ctx context.Context, condition query.Node) (*index.Matches, error) {
	return w.ix.Match(ctx, dialect.Visible(query.And{dialect.Is(field.ResourceClass, pdap.Product), condition}, dialect.ByLIDVID))
}

// products writes votable/KINDs/STEM-1.xml, which alone gives the total, and any further
// pages. Each names the next, for clients that follow.
func (w *writer) products(ctx context.Context, table Table, stem string, condition query.Node) error {
	matches, err := w.matchProducts(ctx, condition)
	if err != nil {
		return err
	}
	rows, err := allRows(ctx, matches)
	if err != nil {
		return err
	}
	table.Rows = len(rows)
	pages := w.paginate(rows)
	for _, each := range pages {
		table.Paths = append(table.Paths, fmt.Sprintf("%s/%ss/%s-%s.xml", layout.TablesDir, table.Kind, stem, cmp.Or(each.Name, "1")))
	}
	for number, each := range pages {
		size := w.pageRows
		if len(pages) > 1 {
			size = each.To - each.From
		}
		resource := pdap.Resource(w.ix, table.Rows, size, 1)
		if number > 0 {
			resource.Params = nil
		}
		if number+1 < len(pages) {
			next := w.callFrom(table.Paths[number]).Request.Link(table.Paths[number+1])
			resource.Infos = append(resource.Infos, render.Info{Name: "NEXT_PAGE", Value: next})
		}
		w.page(ctx, table.Paths[number], resource, pdap.Product, rows[each.From:each.To])
	}
	w.written = append(w.written, table)
	return nil
}

func (w *writer) paginate(rows []index.Hit) []layout.Page {
	if len(rows) <= w.pageRows {
		return []layout.Page{{To: len(rows)}}
	}
	most := max(w.pageRows/shortening, 1)
	for most < w.pageRows && len(rows) > most*mostShortPages {
		most = min(4*most, w.pageRows)
	}
	return layout.Paginate(len(rows), most, func(i int) string { return w.LID(rows[i].Number) })
}

// maxNames bounds the tables of targets, and those of instruments. A survey
// may have a target for each product; the commonest ones get a table.
const maxNames = 1000

func (w *writer) targetsAndInstruments(ctx context.Context) error {
	all, err := w.matchProducts(ctx, query.And{})
	if err != nil {
		return err
	}
	kinds, fields := []Kind{Target, Instrument}, []string{field.Target, field.Instrument}
	facets, err := all.Facets(ctx, fields, maxNames)
	if err != nil {
		return err
	}
	for i, kind := range kinds {
		for _, name := range facets[i] {
			stem := layout.Stem(name.Value, text.Fold(name.Value))
			if err := w.products(ctx, Table{Kind: kind, Name: name.Value}, stem, dialect.Is(fields[i], name.Value)); err != nil {
				return err
			}
		}
	}
	return nil
}
