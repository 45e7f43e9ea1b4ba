//go:build !lean

package protocol

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/object"
	"github.com/pdssite/pdssite/internal/pds4/stack"
	"github.com/pdssite/pdssite/internal/search/dialect"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/holding"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/search/query"
)

// Found are the matches of a request, ready to be made one table.
type Found struct {
	Products []*stack.Product
	// Options has the request's columns.
	Options stack.Options
}

// Find returns every match of a call's conditions, with the attributes that its columns name.
func Find(ctx context.Context, call *dialect.Call) (*Found, error) {
	r := &request{Call: call}
	condition, err := r.condition(ctx)
	if err != nil {
		return nil, err
	}
	return r.find(ctx, condition)
}

func (r *request) find(ctx context.Context, condition query.Node) (*Found, error) {
	found := &Found{Options: stack.Options{Columns: r.Params.All(columnParameter)}}
	attributes, hints := map[string]index.FieldInfo{}, map[string]string{}
	for _, name := range found.Options.Columns {
		canonical, err := r.Field(ctx, name, common)
		if err == nil {
			attributes[name], err = r.Index.Field(ctx, canonical)
		}
		if err != nil && exchange.Describe(err).Status != exchange.StatusBadRequest {
			return nil, err
		}
		if err != nil && strings.HasSuffix(exchange.Describe(err).Fix, "?") {
			hints[name] = exchange.Describe(err).Fix
		}
	}
	found.Options.Suggest = func(name string, columns []string) string { return cmp.Or(dialect.Suggest(name, columns), hints[name]) }
	matches, err := r.Search(ctx, condition)
	if err != nil || matches.Count() == 0 {
		return found, err
	}
	hits, err := matches.Page(ctx, index.Page{Limit: matches.Count(), Sort: dialect.LIDVIDOrder()})
	if err != nil {
		return nil, err
	}
	const atOnce = 500
	for batch := range slices.Chunk(hits, atOnce) {
		records, err := r.Index.Properties(ctx, batch)
		if err != nil {
			return nil, err
		}
		for _, record := range records {
			product := r.productOf(record)
			product.Attributes = attributesOf(record, attributes)
			found.Products = append(found.Products, product)
		}
	}
	return found, nil
}

func (r *request) files() holding.Files { return holding.Files{Store: r.Store, Site: r.Index.Site} }

// productOf copies its texts, which would otherwise keep their shards in memory.
func (r *request) productOf(record field.Record) *stack.Product {
	first := func(name string) string { return strings.Clone(record.First(name)) }
	product := &stack.Product{ID: first(field.LIDVID), Start: first(field.StartTime), Stop: first(field.StopTime)}
	files, labels, data := r.files(), cloned(holding.Label(record)), cloned(holding.Data(record))
	withoutData := []string{"Product_Bundle", "Product_Collection", "Product_Context"}
	if len(labels) == 0 || slices.Contains(withoutData, record.First(field.ProductClass)) {
		return product
	}
	product.Label = func(ctx context.Context) (*label.Node, error) { return files.ReadLabel(ctx, labels[0], data) }
	product.File = func(o object.Object) (stack.File, error) {
		at := holding.Named(data, o.File)
		if at < 0 {
			return stack.File{}, fmt.Errorf("the site does not have its file %q: leave the product out of the search", o.File)
		}
		open := func(ctx context.Context) (io.ReadCloser, error) { return files.Open(ctx, data[at]) }
		return stack.File{Name: files.Name(data[at].URL), Size: data[at].Size, MD5: data[at].MD5, Open: open}, files.Reach(data[at])
	}
	return product
}

func cloned(files []holding.File) []holding.File {
	for i, file := range files {
		files[i].URL, files[i].MD5 = strings.Clone(file.URL), strings.Clone(file.MD5)
	}
	return files
}

var dataTypes = map[string]string{"integer": "ASCII_Integer", "float": "ASCII_Real", "timestamp": "ASCII_Date_Time_YMD"}

// attributesOf gives values in the units of search. Several values of one label are joined as text.
func attributesOf(record field.Record, wanted map[string]index.FieldInfo) (attributes map[string]stack.Attribute) {
	for name, info := range wanted {
		at, has := record.Find(info.Name)
		if !has {
			continue
		}
		unit := cmp.Or(info.Unit, field.UnitOf(info.Name))
		record.EachDeclaration(func(place int, _ field.Type, units string) {
			if place == at {
				unit = strings.Join(dialect.Distinct(record[at].UnitsOf(units)), field.UnitSeparator)
			}
		})
		if attributes == nil {
			attributes = map[string]stack.Attribute{}
		}
		attributes[name] = stack.Attribute{
			DataType: cmp.Or(dataTypes[info.Type], "UTF8_String"), Unit: strings.Clone(unit),
			Value: strings.Clone(strings.Join(dialect.Distinct(record[at].Values), "; ")),
		}
	}
	return attributes
}
