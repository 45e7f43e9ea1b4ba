package protocol

import (
	"context"

	"github.com/pdssite/pdssite/internal/search/dialect"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/search/query"
	"github.com/pdssite/pdssite/internal/search/render"
)

const defaultFacetLimit = 100

// facets are the counts that a request asks for.
type facets struct {
	wanted        bool
	names, fields []string
	limit         int
	texts         []string
	queries       []query.Node

	values [][]index.Count
	counts []int
}

// readFacets gives the four facets of the protocol's example to a request that
// names none of its own.
func (r *request) readFacets(ctx context.Context) (*facets, error) {
	wanted, err := r.Params.Choice("facet", "true", "on", "false", "off")
	f := &facets{
		wanted: wanted == "true" || wanted == "on",
		names:  dialect.Distinct(r.Params.List("facet.field")), texts: dialect.Distinct(r.Params.All("facet.query")),
	}
	if err != nil || !f.wanted {
		return f, err
	}
	if f.limit, err = r.Params.Number("facet.limit", defaultFacetLimit, -1); err != nil {
		return nil, err
	}
	if f.fields, err = r.FacetFields(ctx, "facet.field", f.names, common); err != nil {
		return nil, err
	}
	if len(f.names)+len(f.texts) == 0 {
		f.names = []string{"facet_class", "facet_target", "facet_mission", "facet_instrument"}
		f.fields = []string{field.ProductClass, field.Target, field.Investigation, field.Instrument}
	}
	for _, text := range f.texts {
		node, err := r.lucene(ctx, text)
		if err != nil {
			return nil, exchange.Blame("facet.query", err)
		}
		f.queries = append(f.queries, node)
	}
	return f, nil
}

func (f *facets) count(ctx context.Context, matches *index.Matches) (err error) {
	if !f.wanted {
		return nil
	}
	if f.values, err = matches.Facets(ctx, f.fields, f.limit); err != nil {
		return err
	}
	f.counts, err = matches.CountEach(ctx, f.queries)
	return exchange.Blame("facet.query", err)
}

func (f *facets) write(tree *render.Tree) {
	if !f.wanted {
		return
	}
	tree.Object("facet_counts")
	tree.Object("facet_queries")
	for i, text := range f.texts {
		tree.Int(text, f.counts[i])
	}
	tree.End()
	tree.Object("facet_fields")
	for i, name := range f.names {
		writeCounts(tree, name, f.values[i])
	}
	tree.End()
	for _, unused := range [...]string{"facet_dates", "facet_ranges"} {
		tree.Object(unused)
		tree.End()
	}
	tree.End()
}

// writeCounts follows Solr, whose JSON has one flat list of values and counts.
func writeCounts(tree *render.Tree, name string, counts []index.Count) {
	flat := tree.Syntax() == render.JSON
	tree.Element("lst", name, flat)
	for _, count := range counts {
		if flat {
			tree.String("", count.Value)
		}
		tree.Int(count.Value, count.Count)
	}
	tree.End()
}
