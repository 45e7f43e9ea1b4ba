package dialect

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/search/small"
)

// batchSize is how many records are in memory at once, and load in one round.
const batchSize = 1000

// Results is one page of matches. Its records are read a batch at a time, so a
// page of any length streams.
type Results struct {
	Total, Start int
	Hits         []index.Hit
	// AsWritten gives numbers as the labels write them, and not in fixed units.
	AsWritten bool

	full  bool
	load  func(context.Context, []index.Hit) ([]field.Record, error)
	first []field.Record
}

// Read selects a page and loads its first batch, so that most faults show
// before an answer begins. Records have all their fields if full is set, and
// otherwise those of a row.
func Read(ctx context.Context, ix *index.Index, matches *index.Matches, page index.Page, full bool) (*Results, error) {
	results := &Results{Total: matches.Count(), Start: page.Start, full: full, load: ix.Rows}
	if full {
		results.load = ix.Properties
	}
	page.Limit = min(page.Limit, results.Total-page.Start)
	if page.Limit <= 0 {
		return results, nil
	}
	var err error
	if results.Hits, err = matches.Page(ctx, page); err != nil {
		return nil, err
	}
	results.first, err = results.load(ctx, results.Hits[:min(len(results.Hits), batchSize)])
	// A portal's answer must know all its members before it begins.
	for start := batchSize; err == nil && start < len(results.Hits) && index.NotesSources(ctx); start += batchSize {
		_, err = ix.Rows(ctx, results.Hits[start:min(len(results.Hits), start+batchSize)])
	}
	return results, err
}

// Each visits the page's records in order. It may be called more than once.
func (r *Results) Each(ctx context.Context, visit func(index.Hit, field.Record) error) error {
	for start := 0; start < len(r.Hits); start += batchSize {
		hits, records := r.Hits[start:min(len(r.Hits), start+batchSize)], r.first
		err := ctx.Err()
		if err == nil && start > 0 {
			records, err = r.load(ctx, hits)
		}
		for i := 0; err == nil && i < len(hits); i++ {
			err = visit(hits[i], records[i].Shown(r.AsWritten))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// BeyondRow reports whether any of the fields is missing from a record's row.
func BeyondRow(names []string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return !field.InRow(name) })
}

// LIDVIDOrder is the order of the index itself.
func LIDVIDOrder() []index.Order {
	return []index.Order{{Field: field.LIDVID}}
}

// Sort reads a parameter such as "title asc, start_time desc".
func (c *Call) Sort(ctx context.Context, parameter string, aliases map[string]string) ([]index.Order, error) {
	items := c.Params.List(parameter)
	if len(items) > index.MaxSortFields {
		return nil, exchange.BadParameter(parameter, "it has more than "+strconv.Itoa(index.MaxSortFields)+" fields", "keep the first few")
	}
	var orders []index.Order
	for _, item := range items {
		words := strings.Fields(item)
		name, err := c.Field(ctx, words[0], aliases)
		if err != nil {
			return nil, exchange.Blame(parameter, err)
		}
		direction := strings.ToLower(strings.Join(words[1:], " "))
		if direction != "" && direction != "asc" && direction != "desc" {
			return nil, exchange.BadParameter(parameter, exchange.Quote(direction)+" is not a direction",
				"follow a field with asc or desc, and part fields with commas")
		}
		orders = append(orders, index.Order{Field: name, Descending: direction == "desc"})
	}
	return orders, nil
}

// Values returns a field's values as a client should see them, with URLs that
// it can follow.
func Values(request *exchange.Request, record field.Record, name string) []string {
	return linked(request, name, record.Values(name))
}

func linked(request *exchange.Request, name string, values []string) []string {
	switch name {
	case field.PageURL, field.ThumbnailURL, field.AccessURL, field.LabelURL, field.DataURL:
		link := request.Link
		if name == field.LabelURL || name == field.DataURL {
			link = request.FileLink
		}
		values = slices.Clone(values)
		for i, url := range values {
			values[i] = link(url)
		}
	}
	return values
}

// FieldNames returns, in order, the name of each field that any record of the page has.
func (r *Results) FieldNames(ctx context.Context) ([]string, error) {
	seen := map[string]bool{}
	err := r.Each(ctx, func(_ index.Hit, record field.Record) error {
		for _, each := range record {
			seen[each.Name] = true
		}
		return nil
	})
	return small.Keys(seen), err
}
