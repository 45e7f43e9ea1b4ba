// Package catalog writes every record of a site as tables that scripts read from
// a static host: GeoParquet with all attributes, and EPNCore as VOTables.
//
// Both come from the finished index, since only that knows each attribute's type,
// and whether any label repeats it.
package catalog

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/cespare/xxhash/v2"
	"golang.org/x/sync/errgroup"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/output"
	"github.com/pdssite/pdssite/generator/internal/reuse"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/search/shard"
)

// Source is a site whose site.json has been written.
type Source struct {
	Site *output.Builder
	// Products starts with those that have records, in their order. Keys stand for the records.
	Products []*archive.Product
	Keys     []reuse.Key
	Jobs     int
}

// Group is the files of the products that one bundle or collection is home to.
type Group struct {
	// LID is empty for products that have no home.
	LID, Title       string
	Parquet, EPNCore []File
	// Unclassed counts the products that EPNCore lacks, as their target has no known class.
	Unclassed int
}

// File is one table. Path is below the site's root.
type File struct {
	Path string
	Rows int
	// Body is the one that its footprints are on, if that is known.
	Body string
}

// A part is consecutive products of a group, whose files are made and reused together.
type part struct {
	group *Group
	// stem starts the names of its files.
	stem string
	hits []index.Hit
	// home is the group's bundle or collection, or nil.
	home  *archive.Product
	above inherited
	made  Group
}

// A group of up to partRows is one part. A larger one has shorter parts, so that a release
// rewrites little, until it would have too many of them, and then parts of about partRows.
const partRows, shortPartRows, mostShortParts = 4096, 1024, 64

// Write writes the catalogue, and returns its groups in the order of their LIDs.
func Write(ctx context.Context, source Source) ([]Group, error) {
	ix, err := index.Open(ctx, source.Site.Update)
	if err != nil {
		return nil, err
	}
	fields, err := ix.Stored(ctx)
	if err != nil {
		return nil, err
	}
	columns, parts := schemaOf(fields), divide(source.Products[:ix.Len()])
	if err := inherit(ctx, ix, source.Products[:ix.Len()], parts); err != nil {
		return nil, err
	}
	schemaKey := reuse.KeyOf(columns.all)
	workers, ctx := errgroup.WithContext(ctx)
	workers.SetLimit(source.Jobs)
	for _, p := range parts {
		workers.Go(func() (err error) {
			var digest reuse.Digest
			digest.Text(p.stem, p.group.Title, p.above.TargetClass, p.above.Published)
			digest.Key(schemaKey)
			for _, hit := range p.hits {
				digest.Key(source.Keys[hit.Number])
			}
			key := source.Site.Key("catalogue", digest.Sum())
			var recalled bool
			if p.made, recalled = output.Recall[Group](source.Site, key); !recalled {
				p.made, err = output.Remember(source.Site, key, func(write output.WriteFunc) (Group, error) {
					return p.write(ctx, ix, columns, write)
				})
			}
			return err
		})
	}
	if err := workers.Wait(); err != nil {
		return nil, err
	}
	var groups []Group
	for i, p := range parts {
		if i == 0 || p.group != parts[i-1].group {
			groups = append(groups, *p.group)
		}
		last := &groups[len(groups)-1]
		last.Parquet, last.EPNCore = append(last.Parquet, p.made.Parquet...), append(last.EPNCore, p.made.EPNCore...)
		last.Unclassed += p.made.Unclassed
	}
	return groups, listingOf(groups, columns).Write(source.Site.Update.Write)
}

// divide lets a product's own LID decide whether a part starts with it, so that
// adding or removing products leaves the other parts as they were.
func divide(products []*archive.Product) (all []*part) {
	groups, sizes := map[string][]*part{}, map[string]int{}
	for _, product := range products {
		if product.Origin == archive.Labelled {
			sizes[groupOf(product).ID.LID]++
		}
	}
	for number, product := range products {
		if product.Origin != archive.Labelled {
			continue
		}
		home := groupOf(product)
		parts := groups[home.ID.LID]
		if parts == nil {
			parts = []*part{{group: &Group{LID: home.ID.LID}, stem: layout.CatalogName(home.ID.LID) + "/0"}}
		} else if startsPart(product, len(parts[len(parts)-1].hits), sizes[home.ID.LID]) {
			parts = append(parts, &part{
				group: parts[0].group, stem: fmt.Sprintf("%s/%016x", layout.CatalogName(home.ID.LID), xxhash.Sum64String(product.ID.String())),
			})
		}
		last := parts[len(parts)-1]
		if last.home == nil || home.Latest() {
			last.home = product.Home()
		}
		last.hits = append(last.hits, index.Hit{Number: number})
		if home.Latest() || last.group.Title == "" {
			last.group.Title = cmp.Or(home.Title, home.ID.LID, "Products outside any collection")
		}
		groups[home.ID.LID] = parts
		if product.IsDataSet() && groups[product.ID.LID] == nil {
			// Its page leads to its group, though it may be home to nothing.
			groups[product.ID.LID] = []*part{{
				group: &Group{LID: product.ID.LID, Title: cmp.Or(product.Title, product.ID.LID)}, stem: layout.CatalogName(product.ID.LID) + "/0",
			}}
		}
	}
	for _, lid := range slices.Sorted(maps.Keys(groups)) {
		all = append(all, groups[lid]...)
	}
	return all
}

// homeless stands for the home of the products that have none.
var homeless archive.Product

// groupOf returns the bundle or collection in whose files a product is.
func groupOf(product *archive.Product) *archive.Product {
	home := cmp.Or(product.Home(), &homeless)
	if home.ID.LID == "" && product.IsDataSet() {
		return product
	}
	return home
}

// startsPart takes the rows of the part before a product, and those of its whole group.
func startsPart(product *archive.Product, rows, groupRows int) bool {
	usual := partRows
	if groupRows <= shortPartRows*mostShortParts {
		usual = shortPartRows
	}
	chosen := xxhash.Sum64String(product.ID.LID)%uint64(usual/2) == 0
	return groupRows > partRows && (rows >= usual/2 && chosen || rows >= 4*usual)
}

// inherit gives each part what its collection says, or else its bundle.
func inherit(ctx context.Context, ix *index.Index, products []*archive.Product, parts []*part) error {
	for _, p := range parts {
		if p.home == nil {
			continue
		}
		var hits []index.Hit
		for _, set := range []*archive.Product{p.home, cmp.Or(p.home.Home(), p.home)} {
			if number, found := slices.BinarySearchFunc(products, set, archive.CompareIDs); found {
				hits = append(hits, index.Hit{Number: number})
			}
		}
		rows, err := ix.Rows(ctx, hits)
		if err != nil {
			return err
		}
		for _, row := range rows {
			p.above.include(row)
		}
	}
	return nil
}

func (p *part) write(ctx context.Context, ix *index.Index, columns *schema, write output.WriteFunc) (made Group, err error) {
	tables, written := map[*body]*table{}, map[*body]int{}
	flush := func(on *body) error {
		file := File{Path: layout.CatalogDir + "/" + p.stem, Rows: tables[on].rows}
		if on != nil {
			file.Path, file.Body = file.Path+"-"+layout.Slug(on.name), on.name
		}
		written[on]++
		if written[on] > 1 {
			file.Path += fmt.Sprint(".", written[on])
		}
		file.Path += ".parquet"
		data, err := tables[on].encode(on)
		delete(tables, on)
		if err != nil {
			return fmt.Errorf("making %s: %w", file.Path, err)
		}
		made.Parquet = append(made.Parquet, file)
		return write(file.Path, data)
	}
	core, links := newEPNTable(columns, ix.Site, p.above), &exchange.Request{BaseURL: ix.Site.BaseURL}
	err = ix.Stream(ctx, shard.Properties, p.hits, func(record field.Record) error {
		core.add(record)
		on := bodyOf(record)
		if tables[on] == nil {
			tables[on] = newTable(columns)
		}
		tables[on].add(record, links)
		if tables[on].isFull() {
			return flush(on)
		}
		return nil
	})
	if err != nil {
		return made, err
	}
	for on := range tables {
		if err := flush(on); err != nil {
			return made, err
		}
	}
	slices.SortFunc(made.Parquet, func(a, b File) int { return strings.Compare(a.Path, b.Path) })
	made.Unclassed = core.unclassed
	if core.rows == 0 {
		return made, nil
	}
	made.EPNCore = []File{{Path: epnDir + strings.Replace(p.stem, "/", "-", 1) + ".xml", Rows: core.rows}}
	return made, write(made.EPNCore[0].Path, core.encode(p.group.Title))
}

func isLatest(record field.Record) bool {
	return record.First(field.Latest) != ""
}
