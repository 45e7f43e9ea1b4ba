package readback

import (
	"context"
	"crypto/md5"
	"errors"
	"strings"
	"unique"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/record"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/store"
)

// Products returns a site's products in the order of its records, as the first phase
// of its build left them. Without related, they have no members and no context.
func Products(
	ctx context.Context, ix *index.Index, site index.Store, stated map[*archive.Product]*record.Stated,
) (products []*archive.Product, related bool, err error) {
	levels := map[*archive.Product][]string{}
	for len(products) < ix.Len() {
		hits := make([]index.Hit, min(rowsAtOnce, ix.Len()-len(products)))
		for i := range hits {
			hits[i].Number = len(products) + i
		}
		rows, err := ix.Rows(ctx, hits)
		if err != nil {
			return nil, false, err
		}
		for _, row := range rows {
			product := productOf(row)
			for i := 0; product.IsDataSet() && i < len(row.Values(field.ProcessingLevel)); i++ {
				levels[product] = append(levels[product], strings.Clone(row.Values(field.ProcessingLevel)[i]))
			}
			products = append(products, product)
		}
	}
	data, err := fetch(ctx, site)
	if data == nil {
		return products, false, err
	}
	if err := apply(data, products, stated); err != nil {
		return nil, false, fault.Input("%w", &index.DamagedError{Path: layout.Relations, Err: err})
	}
	for product, own := range levels {
		if stated[product] != nil {
			stated[product].Levels = own
		}
	}
	return products, true, nil
}

// rowsAtOnce bounds the memory that reading a site's rows takes.
const rowsAtOnce = 2000

func productOf(row field.Record) *archive.Product {
	// Copies, or each value would keep its whole shard in memory.
	text := func(name string) string { return strings.Clone(row.First(name)) }
	product := &archive.Product{Name: archive.Name{
		ID:    lidvid.ID{LID: text(field.LID), VID: unique.Make(row.First(field.VID)).Value()},
		Class: unique.Make(row.First(field.ProductClass)).Value(), Title: text(field.Title),
	}}
	product.Start, product.Stop = text(field.StartTime), text(field.StopTime)
	switch row.First(field.External) {
	case "label":
		product.Origin = archive.ContextLabel
	case "reference":
		product.Origin = archive.ContextReference
	default:
		// The path only decides between duplicates, as it does in a build.
		product.KnowBy(strings.Clone(exchange.UnescapePath(row.First(field.LabelURL))))
	}
	return product
}

// fetch returns a site's file, or nil for a site that has none. Unlike a shard it is
// not named by its content, so it is checked against the site's list of checksums.
func fetch(ctx context.Context, site index.Store) ([]byte, error) {
	list, err := site.Open(ctx, layout.ChecksumsFile)
	if err != nil {
		return nil, err
	}
	defer list.Close()
	var listed *layout.Checksum
	for file, err := range layout.ReadChecksums(list) {
		if err != nil && !errors.Is(err, layout.ErrChecksumLine) {
			return nil, err
		}
		if err == nil && file.Path == layout.Relations {
			listed = &file
			break
		}
	}
	files, err := site.Fetch(ctx, []string{layout.Relations})
	if _, missing := errors.AsType[*store.MissingError](err); missing && listed == nil {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	if listed == nil || listed.MD5 != md5.Sum(files[0]) {
		return nil, fault.Input("%w", &index.DamagedError{
			Path: layout.Relations, Err: errors.New("it is not what " + layout.ChecksumsFile + " lists"),
		})
	}
	return files[0], nil
}
