package portal

import (
	"context"
	"slices"
	"sync"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/record"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/index"
)

// source is where a product's record is stored.
type source struct {
	member, number int32
}

// reader makes a portal's records from its members'.
type reader struct {
	members  []*member
	products []*archive.Product
	sources  map[*archive.Product]source
	joiner   *record.Joiner
	// types joins those of all members.
	types     map[string]field.Type
	typesOnce sync.Once
}

func (r *reader) read(ctx context.Context, first, end int) ([]field.Record, error) {
	products := r.products[first:end]
	records, err := r.stored(ctx, products)
	if err != nil {
		return nil, err
	}
	for i, product := range products {
		m := r.members[r.sources[product].member]
		if records[i], err = r.adopt(m, product, records[i]); err != nil {
			return nil, m.blame(err)
		}
	}
	return records, nil
}

// stored returns the records of some products as their own sites have them.
func (r *reader) stored(ctx context.Context, products []*archive.Product) ([]field.Record, error) {
	hits, places := make([][]index.Hit, len(r.members)), make([][]int, len(r.members))
	for i, product := range products {
		from := r.sources[product]
		hits[from.member] = append(hits[from.member], index.Hit{Number: int(from.number)})
		places[from.member] = append(places[from.member], i)
	}
	records := make([]field.Record, len(products))
	for i, m := range r.members {
		stored, err := m.properties(ctx, hits[i])
		if err != nil {
			return nil, m.blame(err)
		}
		for j, at := range places[i] {
			records[at] = stored[j]
		}
	}
	return records, nil
}

// properties opens the index anew, since a cache for each of many members would
// fill the memory with blocks that are read only once.
func (m *member) properties(ctx context.Context, hits []index.Hit) ([]field.Record, error) {
	if len(hits) == 0 {
		return nil, nil
	}
	ix, err := index.Open(ctx, m)
	if err != nil {
		return nil, err
	}
	return ix.Properties(ctx, hits)
}

func (r *reader) adopt(m *member, product *archive.Product, stored field.Record) (made field.Record, err error) {
	if m.related {
		made, err = r.joiner.Relate(product, stored)
	} else {
		made = record.WithLatest(product, stored)
	}
	for i := range made {
		made[i].Unit = m.units[made[i].Name]
		switch made[i].Name {
		case field.PageURL, field.ThumbnailURL, field.AccessURL, field.LabelURL, field.DataURL:
			made[i].Values = m.links(made[i].Values)
		}
	}
	r.declare(made)
	return made, err
}

// declare gives a record's attributes their types. Where its own site had no schema,
// they take what the other sites' dictionaries agree on.
func (r *reader) declare(made field.Record) {
	r.typesOnce.Do(func() {
		r.types = map[string]field.Type{}
		for _, m := range r.members {
			for name, declared := range m.types {
				r.types[name] = r.types[name].Join(declared)
			}
		}
	})
	for i, each := range made {
		// Text that was taken for a time is no longer as written, and is found only as a time.
		rewritten := func(value string) bool { return field.IsTime(each.Name, value) }
		if declared := r.types[each.Name]; declared != field.TextType || !slices.ContainsFunc(each.Values, rewritten) {
			made[i].Type = declared
		}
	}
	made.EachDeclaration(func(at int, own field.Type, _ string) {
		if own != field.Undeclared {
			made[at].Type = own
		}
	})
}

func (m *member) links(urls []string) []string {
	links := make([]string, len(urls))
	for i, url := range urls {
		links[i] = url
		if !exchange.IsAbsolute(url) {
			links[i] = m.root + url
		}
	}
	return links
}
