package protocol

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/render"
	"github.com/pdssite/pdssite/internal/search/dialect"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/search/query"
)

var (
	exportColumns = []string{
		field.LID, field.LIDVID, field.Title, field.ProductClass, field.Collection, field.Investigation, field.Host, field.Instrument,
		field.Target, field.StartTime, field.StopTime, field.ProcessingLevel, field.AccessURL, field.LabelURL, field.PageURL, dialect.Score,
	}
	htmlColumns = []string{field.Title, field.LIDVID, field.ProductClass, field.Target, field.Instrument, field.StartTime, field.PageURL}
)

// selection reads fl, whose names are parted by commas or spaces.
func (r *request) selection(ctx context.Context, defaults []string) ([]dialect.Selection, error) {
	names := strings.Fields(strings.Join(r.Params.List("fl"), " "))
	if len(names) == 0 {
		names = defaults
	}
	canonical, err := r.Fields(ctx, "fl", names, selectableNames)
	var selection []dialect.Selection
	for i := range canonical {
		if selected := (dialect.Selection{Name: names[i], Field: canonical[i]}); !slices.Contains(selection, selected) {
			selection = append(selection, selected)
		}
	}
	return selection, err
}

func (r *request) read(ctx context.Context, matches *index.Matches, selection []dialect.Selection) (*dialect.Results, error) {
	full := slices.ContainsFunc(selection, func(each dialect.Selection) bool {
		inRow := field.InRow(each.Field) || each.Field == field.Identifier || slices.Contains(dialect.SolrExtras, each.Field)
		return !inRow || each.Field == dialect.AllFields
	})
	return dialect.Read(ctx, r.Index, matches, r.page, full)
}

func (r *request) writeSolr(ctx context.Context, condition query.Node) error {
	selection, err := r.selection(ctx, nil)
	if err != nil {
		return err
	}
	facets, err := r.readFacets(ctx)
	if err != nil {
		return err
	}
	matches, err := r.Search(ctx, condition)
	if err != nil {
		return err
	}
	// Rows and facets are in different shards, which can load in the same rounds.
	counted := make(chan error, 1)
	if facets.wanted {
		go func() { counted <- facets.count(ctx, matches) }()
	} else {
		counted <- nil
	}
	results, err := r.read(ctx, matches, selection)
	if facetErr := <-counted; err == nil {
		err = facetErr
	}
	if err != nil {
		return err
	}
	highlight, err := r.Params.Choice("hl", "false", "true")
	var matched []string
	if highlight == "true" {
		matched, err = matchedWords(ctx, condition, results)
	}
	if err != nil {
		return err
	}
	syntax := render.JSON
	if r.format == "xml" {
		syntax = render.SolrXML
	}
	tree := r.BeginSolr(exchange.StatusOK, syntax)
	if err := r.WriteSolrResults(ctx, tree, results, matches.MaxScore(), selection); err != nil {
		return err
	}
	facets.write(tree)
	if highlight == "true" {
		tree.Strings("matchedWords", matched)
	}
	r.writeServices(tree)
	tree.End()
	return nil
}

// services returns the other search services, with this request's conditions.
func (r *request) services() []render.Link {
	if len(r.Index.Site.Services) == 0 {
		return nil
	}
	var criteria exchange.Params
	for _, param := range r.Params.Without(lists...) {
		if param.Name == "q" || param.Name == "q.op" || param.Name == "term" || !slices.Contains(singles, param.Name) {
			criteria = append(criteria, param)
		}
	}
	// The protocol has no fq, so filters are passed on within q.
	if filters := r.Params.All("fq"); len(filters) > 0 {
		criteria = criteria.With("q", "("+strings.Join(append(r.Params.All("q"), filters...), ") AND (")+")")
	}
	var links []render.Link
	for _, service := range r.Index.Site.Services {
		separator := "?"
		if strings.Contains(service.URL, "?") {
			separator = "&"
		}
		links = append(links, render.Link{Text: service.Name, URL: strings.TrimRight(service.URL+separator+criteria.Encode(), "?&")})
	}
	return links
}

func (r *request) writeServices(tree *render.Tree) {
	services := r.services()
	if len(services) == 0 {
		return
	}
	tree.List("services")
	for _, service := range services {
		tree.Object("")
		tree.String("name", service.Text)
		tree.String("url", service.URL)
		tree.End()
	}
	tree.End()
}

func (r *request) table(ctx context.Context, condition query.Node, defaults []string) (render.Table, *dialect.Results, error) {
	selection, err := r.selection(ctx, defaults)
	if err != nil {
		return render.Table{}, nil, err
	}
	matches, err := r.Search(ctx, condition)
	if err != nil {
		return render.Table{}, nil, err
	}
	results, err := r.read(ctx, matches, selection)
	if err == nil && slices.Contains(selection, dialect.Selection{Name: dialect.AllFields, Field: dialect.AllFields}) {
		var names []string
		names, err = results.FieldNames(ctx)
		selection = nil
		for _, name := range names {
			selection = append(selection, dialect.Selection{Name: name, Field: name})
		}
	}
	if err != nil {
		return render.Table{}, nil, err
	}
	units, err := r.Units(ctx, selection)
	table := render.Table{Rows: func(visit func([]string) error) error {
		cells := make([]string, len(selection))
		return results.Each(ctx, func(hit index.Hit, record field.Record) error {
			for i, selected := range selection {
				cells[i] = strings.Join(r.SolrValues(record, selected.Field), "|")
				if selected.Field == dialect.Score {
					cells[i] = render.Score(hit.Score)
				}
			}
			return visit(cells)
		})
	}}
	for i, selected := range selection {
		isLink := selected.Field == field.PageURL || selected.Field == field.AccessURL || selected.Field == field.LabelURL
		table.Columns = append(table.Columns, render.Column{
			Name: selected.Name, Unit: units[i], Numeric: selected.Field == dialect.Score, Link: isLink,
		})
	}
	return table, results, err
}

func (r *request) writeExport(ctx context.Context, condition query.Node) error {
	table, results, err := r.table(ctx, condition, exportColumns)
	if err != nil {
		return err
	}
	if r.format == "csv" {
		return render.CSV(r.Response.Begin(exchange.StatusOK, render.TypeCSV), table)
	}
	resource := render.Resource{
		Description: r.Index.Site.Title,
		Infos:       append([]render.Info{{Name: "QUERY_STATUS", Value: "OK"}}, r.ReviewInfos()...),
		Params: []render.Param{
			{Name: "TOTAL_RECORDS", Value: strconv.Itoa(results.Total), Integer: true},
			{Name: "START", Value: strconv.Itoa(results.Start), Integer: true},
		},
	}
	return render.VOTable(r.Response.Begin(exchange.StatusOK, render.TypeVOTable), resource, table)
}

func (r *request) writeHTML(ctx context.Context, condition query.Node) error {
	table, results, err := r.table(ctx, condition, htmlColumns)
	if err != nil {
		return err
	}
	page := render.Page{Title: strings.TrimSpace("Search " + r.Index.Site.Title), Notes: []string{results.Caption()}}
	link := func(text string, params exchange.Params) {
		page.Links = append(page.Links, render.Link{Text: text, URL: r.Link("search", params)})
	}
	if r.page.Start > 0 {
		link("Previous page", r.Params.With("start", strconv.Itoa(max(r.page.Start-r.page.Limit, 0))))
	}
	if next := results.Start + len(results.Hits); len(results.Hits) > 0 && next < results.Total {
		link("Next page", r.Params.With("start", strconv.Itoa(next)))
	}
	page.Links = append(page.Links, render.Link{
		Text: "Refine this search", URL: r.Request.Link("search/index.html?") + r.Params.Without(returnType, "start", "rows").Encode(),
	})
	for _, service := range r.services() {
		page.Links = append(page.Links, render.Link{Text: "Search " + service.Text, URL: service.URL})
	}
	return render.HTML(r.Response.Begin(exchange.StatusOK, render.TypeHTML), r.WithReview(page), table)
}
