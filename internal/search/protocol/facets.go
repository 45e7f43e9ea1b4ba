package protocol

import (
	"context"
	"slices"
	"strconv"

	"github.com/pdssite/pdssite/internal/render"
	"github.com/pdssite/pdssite/internal/search/dialect"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/search/pdap"
	"github.com/pdssite/pdssite/internal/search/query"
)

const (
	defaultFacetLimit = 100
	// maxFacetQueries bounds a request's work, as each is a search of its own. The
	// search page asks for up to 750, and the values that are ticked.
	maxFacetQueries = 1000
)

var topical = []string{field.Target, field.Instrument, field.Host, field.Investigation}

// facets are the counts that a request asks for.
type facets struct {
	wanted        bool
	names, fields []string
	limit         int
	texts         []string
	queries       []query.Node
	// The map's bands of latitude, from the north, and of longitude, from 0° east.
	rows, columns []query.Node

	values        [][]index.Count
	counts, cells []int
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
	if len(f.texts) > maxFacetQueries {
		return nil,
			exchange.BadParameter("facet.query", "the request has more than "+strconv.Itoa(maxFacetQueries), "ask for them in several requests")
	}
	if f.limit, err = r.Params.Number("facet.limit", defaultFacetLimit, -1); err != nil {
		return nil, err
	}
	if f.fields, err = r.FacetFields(ctx, "facet.field", f.names, common); err != nil {
		return nil, err
	}
	if err := r.readMap(f); err != nil {
		return nil, err
	}
	if len(f.names)+len(f.texts)+len(f.rows) == 0 {
		f.names = []string{"facet_class", "facet_target", "facet_mission", "facet_instrument"}
		f.fields = []string{field.ProductClass, field.Target, field.Investigation, field.Instrument}
	}
	for i, name := range f.fields {
		// Under a short name, each thing counts once, however labels spell it.
		if f.names[i] != name && slices.Contains(topical, name) {
			f.fields[i] = field.Topics(name)
		}
	}
	for _, text := range f.texts {
		node, err := r.lucene(ctx, text)
		if err != nil {
			return nil, exchange.Blame("facet.query", err)
		}
		f.queries = append(f.queries, dialect.ForMembers(node))
	}
	return f, nil
}

// readMap reads facet.map, the side of a cell in degrees.
func (r *request) readMap(f *facets) error {
	if r.Params.First("facet.map") == "" {
		return nil
	}
	written, err := r.Params.Choice("facet.map", "5", "10", "15", "30", "45", "90")
	side, _ := strconv.Atoi(written)
	band := func(bands *[]query.Node, isLongitude bool, from int) {
		if err == nil {
			var node query.Node
			node, err = pdap.Region(r.Call, isLongitude, strconv.Itoa(from)+"/"+strconv.Itoa(from+side))
			*bands = append(*bands, node)
		}
	}
	for south := 90 - side; south >= -90; south -= side {
		band(&f.rows, false, south)
	}
	for west := 0; west < 360; west += side {
		band(&f.columns, true, west)
	}
	return err
}

func (f *facets) count(ctx context.Context, matches *index.Matches) (err error) {
	if f.values, err = matches.Facets(ctx, f.fields, f.limit); err != nil {
		return err
	}
	if f.cells, err = matches.CountPairs(ctx, f.rows, f.columns); err != nil {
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
	if len(f.cells) > 0 {
		tree.List("facet_map")
		for _, count := range f.cells {
			tree.Int("", count)
		}
		tree.End()
	}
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
