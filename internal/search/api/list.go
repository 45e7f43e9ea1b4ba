package api

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/render"
	"github.com/pdssite/pdssite/internal/search/dialect"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/filter"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/search/lucene"
	"github.com/pdssite/pdssite/internal/search/query"
	"github.com/pdssite/pdssite/internal/search/small"
)

const (
	namespace         = "http://pds.nasa.gov/api"
	defaultFacetLimit = 10
)

// htmlFields are a page's columns where the request names none.
var htmlFields = []string{field.LIDVID, field.Title, field.ProductClass, field.StartTime, field.StopTime, field.PageURL, field.LabelURL}

// listing is a page of products with all that its summary says.
type listing struct {
	page        index.Page
	fields      []string // those asked for
	facetFields []string
	facetLimit  int

	results *dialect.Results
	facets  [][]index.Count
}

// list answers with the products within a route that match the request. A
// search sees only latest versions, while a relation sees all that it names.
func (r *request) list(ctx context.Context, within query.Node, isSearch bool) error {
	l, err := r.readListing(ctx)
	if err != nil {
		return err
	}
	condition, err := r.condition(ctx, within)
	if err != nil {
		return err
	}
	if isSearch {
		condition = dialect.Visible(condition, dialect.ByIdentifier)
	} else {
		condition = dialect.ForMembers(condition)
	}
	matches, err := r.Index.Match(ctx, asWritten(condition))
	if err != nil {
		return exchange.Blame("q", err)
	}
	if l.facets, err = matches.Facets(ctx, l.writtenFacets(), l.facetLimit); err != nil {
		return err
	}
	rowsSuffice := len(l.fields) > 0 && !dialect.BeyondRow(l.fields) && (r.format.tabular || r.format.shape != labelled)
	if l.results, err = dialect.Read(ctx, r.Index, matches, l.writtenPage(), !rowsSuffice); err != nil {
		return exchange.Blame("search-after", err)
	}
	l.results.AsWritten = true
	return r.writeListing(ctx, l)
}

func (r *request) condition(ctx context.Context, within query.Node) (query.Node, error) {
	conditions := query.And{within}
	for _, text := range r.Params.All("q") {
		node, err := filter.Parse(text, r.Vocabulary(ctx, nil))
		if err != nil {
			return nil, exchange.Blame("q", err)
		}
		conditions = append(conditions, node)
	}
	if keywords := r.Params.List("keywords"); len(keywords) > 0 {
		terms, err := lucene.Terms(strings.Join(keywords, " "), r.Vocabulary(ctx, nil))
		if err != nil {
			return nil, exchange.Blame("keywords", err)
		}
		conditions = append(conditions, query.AnyOf(terms))
	}
	return conditions, nil
}

func (r *request) wantedFields(ctx context.Context) ([]string, error) {
	fields, err := r.Fields(ctx, "fields", r.Params.List("fields"), nil)
	if len(fields) == 0 && r.format.mediaType == typeHTML {
		fields = slices.Clone(htmlFields)
	}
	small.Sort(fields, strings.Compare)
	return slices.Compact(fields), err
}

func (r *request) readListing(ctx context.Context) (l *listing, err error) {
	l = &listing{}
	if l.page, err = r.readPage(ctx); err != nil {
		return nil, err
	}
	if l.fields, err = r.wantedFields(ctx); err != nil {
		return nil, err
	}
	if l.facetLimit, err = r.Params.Number("facet-limit", defaultFacetLimit, 0); err != nil {
		return nil, err
	}
	l.facetFields, err = r.FacetFields(ctx, "facet-fields", dialect.Distinct(r.Params.List("facet-fields")), nil)
	return l, err
}

func (r *request) readPage(ctx context.Context) (page index.Page, err error) {
	if page.Start, err = r.Params.Number("start", 0, 0); err != nil {
		return page, err
	}
	if page.Limit, err = r.Params.Number("limit", r.defaultLimit, 0); err != nil {
		return page, err
	}
	if !strings.HasSuffix(r.format.mediaType, "csv") {
		if err = dialect.CheckPageSize("limit", page.Limit, "Accept: text/csv"); err != nil {
			return page, err
		}
	}
	if page.Sort, err = r.Sort(ctx, "sort", nil); err != nil {
		return page, err
	}
	// Values are repeated or comma-joined, and one may have a comma of its own.
	page.After = r.Params.All("search-after")
	if len(page.After) != len(page.Sort) {
		page.After = r.Params.List("search-after")
	}
	if len(page.After) > 0 && len(page.After) != len(page.Sort) {
		return page, exchange.BadParameter("search-after",
			"its values number "+strconv.Itoa(len(page.After))+" and the fields in sort "+strconv.Itoa(len(page.Sort)),
			"give the last product's value of each field in sort")
	}
	if len(page.Sort) == 0 && len(r.Params.List("keywords")) == 0 {
		page.Sort = dialect.LIDVIDOrder()
	}
	return page, nil
}

func (r *request) writeListing(ctx context.Context, l *listing) (err error) {
	names := l.fields
	if len(names) == 0 {
		if names, err = l.results.FieldNames(ctx); err != nil {
			return err
		}
	}
	each := func(visit func(field.Record) error) error {
		return l.results.Each(ctx, func(_ index.Hit, record field.Record) error { return visit(record) })
	}
	if r.format.tabular {
		return r.writeTable(render.Page{Notes: []string{l.results.Caption()}}, r.tabulate(names, each))
	}
	tree := r.beginTree()
	tree.Element("", "products", false, "xmlns", namespace)
	r.writeSummary(tree, l, names)
	tree.List("data")
	if err := each(func(record field.Record) error { return r.writeProduct(ctx, tree, record, l.fields) }); err != nil {
		return err
	}
	tree.End()
	tree.End()
	return nil
}

func (r *request) writeSummary(tree *render.Tree, l *listing, names []string) {
	tree.Object("summary")
	tree.String("q", r.Params.First("q"))
	tree.Int("hits", l.results.Total)
	tree.Int("took", r.Milliseconds())
	tree.Int("start", l.page.Start)
	tree.Int("limit", l.page.Limit)
	tree.Strings("sort", r.Params.List("sort"))
	tree.Strings("search_after", l.page.After)
	tree.Strings("properties", names)
	tree.List("facets")
	for i, name := range l.facetFields {
		tree.Object("facet")
		tree.String("property", name)
		tree.String("type", "terms")
		tree.Map("counts")
		for _, count := range l.facets[i] {
			tree.Int(count.Value, count.Count)
		}
		tree.End()
		tree.End()
	}
	tree.End()
	tree.End()
}
