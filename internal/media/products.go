package media

import (
	"context"
	"slices"

	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/store"
)

// products returns, for each archived file that has a product, all the files of
// that product. The site's index knows them.
func (s *site) products(ctx context.Context) (map[*file][]*file, error) {
	ix, err := index.Open(ctx, store.Folder(s.dir))
	if err != nil {
		return nil, err
	}
	products := map[*file][]*file{}
	err = ix.EachRecord(ctx, func(record field.Record) error {
		var files []*file
		for _, url := range slices.Concat(record.Values(field.DataURL), record.Values(field.LabelURL)) {
			if found := s.find(exchange.UnescapePath(url)); found != nil && !slices.Contains(files, found) {
				files = append(files, found)
			}
		}
		for _, each := range files {
			if products[each] == nil {
				products[each] = files
			}
		}
		return nil
	})
	return products, err
}
