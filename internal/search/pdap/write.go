package pdap

import (
	"context"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/lidvid"
	"github.com/pdssite/pdssite/internal/render"
	"github.com/pdssite/pdssite/internal/search/dialect"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/search/shard"
)

const version = "1.0"

func describe(ix *index.Index) string {
	return strings.TrimSpace(ix.Site.Title + " PDAP Query Service")
}

// The documents spell these names with an underscore in their text and with a
// space in their examples, and clients look for either.
func statusInfos(status, text string) []render.Info {
	return []render.Info{
		{Name: "QUERY_STATUS", Value: status, Text: text}, {Name: "QUERY STATUS", Value: status, Text: text},
		{Name: "PDAP_VERSION", Value: version}, {Name: "PDAP VERSION", Value: version},
	}
}

// Resource returns the status and paging of a successful answer.
func Resource(ix *index.Index, total, size, number int) render.Resource {
	resource := render.Resource{Description: describe(ix), Infos: statusInfos("OK", "")}
	values := [...]int{total, number, size}
	for i, name := range [...]string{"TOTAL_RECORDS", pageNumber, pageSize} {
		for _, spelling := range [...]string{name, strings.ReplaceAll(name, "_", " ")} {
			resource.Params = append(resource.Params, render.Param{Name: spelling, Value: strconv.Itoa(values[i]), Integer: true})
		}
	}
	return resource
}

// Table returns the columns of the class DataSet or Product, and the rows of some
// hits in record order. It is for a build: see index.Stream.
func Table(ctx context.Context, call *dialect.Call, class string, hits []index.Hit) render.Table {
	columns := productColumns(class)
	if class == DataSet {
		columns = dataSetColumns()
	}
	return tableOf(call, columns, func(visit func(field.Record) error) error {
		return call.Index.Stream(ctx, shard.Rows, hits, visit)
	})
}

func tabulate(ctx context.Context, call *dialect.Call, columns []column, results *dialect.Results) render.Table {
	return tableOf(call, columns, func(visit func(field.Record) error) error {
		return results.Each(ctx, func(_ index.Hit, record field.Record) error { return visit(record) })
	})
}

func tableOf(call *dialect.Call, columns []column, each func(visit func(field.Record) error) error) render.Table {
	table := render.Table{Rows: func(visit func([]string) error) error {
		row := make([]string, len(columns))
		return each(func(record field.Record) error { return visit(cells(row, call, columns, record)) })
	}}
	for _, each := range columns {
		table.Columns = append(table.Columns, each.Column)
	}
	return table
}

func cells(row []string, call *dialect.Call, columns []column, record field.Record) []string {
	for i := range columns {
		row[i] = columns[i].cell(call, record)
	}
	return row
}

// fileTable has ESA's columns, and a row for each label and data file.
func fileTable(ctx context.Context, call *dialect.Call, results *dialect.Results) render.Table {
	rows := func(visit func([]string) error) error {
		return results.Each(ctx, func(_ index.Hit, record field.Record) error {
			product := lidvid.ID{LID: record.First(field.LID)}
			for _, name := range [...]string{field.LabelURL, field.DataURL} {
				for _, url := range record.Values(name) {
					folder, file := splitPath(exchange.UnescapePath(call.Index.Site.InMember(url)))
					if err := visit([]string{call.Request.Link(url), record.First(field.Collection), product.Name(), folder, file}); err != nil {
						return err
					}
				}
			}
			return nil
		})
	}
	return render.Table{Rows: rows, Columns: []render.Column{
		{Name: "Reference", UCD: "meta.ref.url", Link: true}, {Name: "DataSetId"}, {Name: "ProductId"}, {Name: "RELATIVE_DIRECTORY"},
		{Name: "Filename"},
	}}
}

func splitPath(path string) (folder, file string) {
	if _, afterScheme, absolute := strings.Cut(path, "://"); absolute {
		path = afterScheme
	}
	// The first part is the archive's folder, or its host.
	_, path, _ = strings.Cut(strings.TrimPrefix(path, "/"), "/")
	slash := strings.LastIndexByte(path, '/')
	return path[:slash+1], path[slash+1:]
}

func (r *request) write(ctx context.Context, columns []column, results *dialect.Results, maxScore float64) error {
	table := tabulate(ctx, r.Call, columns, results)
	if r.listsFiles() {
		table = fileTable(ctx, r.Call, results)
	}
	resource := Resource(r.Index, results.Total, r.size, r.number)
	page := r.page(results)
	switch r.format {
	case "XML":
		tree := r.BeginSolr(exchange.StatusOK, render.SolrXML)
		if len(r.unknown) > 0 {
			tree.Strings("info", r.warnings())
		}
		if err := r.WriteSolrResults(ctx, tree, results, maxScore, nil); err != nil {
			return err
		}
		tree.End()
		return nil
	case "KML":
		return r.writeKML(ctx, page, columns, results)
	}
	return r.writeTable(resource, page, table)
}

func (r *request) writeTable(resource render.Resource, page render.Page, table render.Table) error {
	// Plain text has no place for a note, and an empty table alone would mislead.
	if len(r.unknown) > 0 && r.class != Metadata && (r.format == "CSV" || r.format == "ASCII") {
		return &exchange.Error{Status: exchange.StatusBadRequest, Message: r.unknown[0].Text}
	}
	switch r.format {
	case "CSV":
		return render.CSV(r.Response.Begin(exchange.StatusOK, render.TypeCSV), table)
	case "ASCII":
		return render.ASCII(r.Response.Begin(exchange.StatusOK, render.TypeText), table)
	case "HTML":
		return render.HTML(r.Response.Begin(exchange.StatusOK, render.TypeHTML), r.WithReview(page), table)
	}
	resource.Infos = append(append(resource.Infos, r.unknown...), r.ReviewInfos()...)
	return render.VOTable(r.Response.Begin(exchange.StatusOK, render.TypeVOTable), resource, table)
}

func (r *request) warnings() []string {
	var warnings []string
	for _, info := range r.unknown {
		warnings = append(warnings, info.Text)
	}
	return warnings
}

func (r *request) page(results *dialect.Results) render.Page {
	page := render.Page{Title: describe(r.Index), Notes: append(r.warnings(), results.Caption())}
	if r.followsESA() && !r.Request.Served {
		return page
	}
	link := func(text string, number int) {
		page.Links = append(page.Links, render.Link{Text: text, URL: r.Link(r.route, r.Params.With(pageNumber, strconv.Itoa(number)))})
	}
	if r.number > 1 {
		link("Previous page", r.number-1)
	}
	if results.Start+len(results.Hits) < results.Total {
		link("Next page", r.number+1)
	}
	return page
}

func (r *request) writeKML(ctx context.Context, page render.Page, columns []column, results *dialect.Results) error {
	page.Notes = append(r.Index.Site.ReviewNotices(r.Sources), page.Notes...)
	w := r.Response.Begin(exchange.StatusOK, render.TypeKML)
	return render.KML(w, page, tabulate(ctx, r.Call, columns, results).Columns, func(visit func(render.Placemark) error) error {
		return results.Each(ctx, func(_ index.Hit, record field.Record) error {
			return visit(render.Placemark{
				Name: record.First(field.LID), Description: record.First(field.Title),
				Begin: record.First(field.StartTime), End: record.First(field.StopTime),
				Box: footprint(record), Cells: cells(make([]string, len(columns)), r.Call, columns, record),
			})
		})
	})
}
