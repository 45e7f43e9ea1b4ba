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
	"github.com/pdssite/pdssite/internal/search/query"
	"github.com/pdssite/pdssite/internal/search/small"
)

// standardClasses are routes on every site, whether or not it has such products.
var standardClasses = strings.Fields(`aip ancillary attribute-definition browse bundle class-definition collection context
	data-set-pds3 dip dip-deep-archive document external file-repository file-text instrument-host-pds3 instrument-pds3
	metadata-supplemental mission-pds3 native observational proxy-pds3 resource service sip sip-deep-archive software
	spice-kernel subscription-pds3 target-pds3 thumbnail update volume-pds3 volume-set-pds3 xml-schema zipped`)

func (r *request) classes(ctx context.Context) ([]string, error) {
	all, err := r.Index.Match(ctx, query.And{})
	if err != nil {
		return nil, err
	}
	facets, err := all.Facets(ctx, []string{field.ProductClass}, -1)
	if err != nil {
		return nil, err
	}
	names := slices.Clone(standardClasses)
	for _, class := range facets[0] {
		if name, ok := strings.CutPrefix(strings.ToLower(class.Value), "product_"); ok {
			names = append(names, strings.ReplaceAll(name, "_", "-"))
		}
	}
	small.Sort(names, strings.Compare)
	return slices.Compact(names), nil
}

// classCondition also reads the plural names of NASA's OpenAPI document.
func (r *request) classCondition(ctx context.Context, class string) (query.Node, error) {
	name := strings.ToLower(class)
	if singular := strings.TrimSuffix(name, "s"); slices.Contains(standardClasses, singular) {
		name = singular
	} else if name == "" || name == "any" || name == "products" {
		return query.And{}, nil
	} else if known, err := r.classes(ctx); err != nil {
		return nil, err
	} else if !slices.Contains(known, name) {
		return nil, notFound("there is no class "+exchange.Quote(class), dialect.SuggestOrList(name, known))
	}
	return dialect.Is(field.ProductClass, "product_"+strings.ReplaceAll(name, "-", "_")), nil
}

func (r *request) writeClasses(ctx context.Context) error {
	names, err := r.classes(ctx)
	if err != nil {
		return err
	}
	if r.format.tabular {
		rows := make([][]string, len(names))
		for i := range names {
			rows[i] = names[i : i+1]
		}
		return r.writeTable(render.Page{}, render.TableOf([]string{"class"}, rows))
	}
	tree := r.beginTree()
	tree.Strings("classes", names)
	return nil
}

// writeProperties lists the fields, with more than NASA's name and type: the
// unit that values are indexed in, their range in it, how many records have them,
// and the units that labels write where those differ.
func (r *request) writeProperties(ctx context.Context) error {
	fields, err := r.Index.Fields(ctx)
	if err != nil {
		return err
	}
	rows := make([][]string, len(fields))
	for i, info := range fields {
		rows[i] = []string{
			info.Name, strings.Replace(info.Type, "version", "string", 1), info.Unit, info.Min, info.Max, strconv.Itoa(info.Count), info.LabelUnit,
		}
	}
	columns := []string{"property", "type", "unit", "min", "max", "count", "label_unit"}
	if r.format.tabular {
		return r.writeTable(render.Page{}, render.TableOf(columns, rows))
	}
	tree := r.beginTree()
	tree.List("properties")
	for i, row := range rows {
		tree.Object("entry")
		for j, name := range columns[:len(columns)-2] {
			tree.Optional(name, row[j])
		}
		tree.Int("count", fields[i].Count)
		tree.Optional("label_unit", fields[i].LabelUnit)
		tree.End()
	}
	tree.End()
	return nil
}

// writeHealth answers only if a query can be evaluated.
func (r *request) writeHealth(ctx context.Context) error {
	matches, err := r.Search(ctx, query.And{})
	if err != nil {
		return err
	}
	tree := render.NewTree(r.Response.Begin(exchange.StatusOK, render.TypeJSON), render.JSON)
	tree.Object("")
	tree.String("status", "ok")
	tree.Int("products", matches.Count())
	tree.End()
	return nil
}
