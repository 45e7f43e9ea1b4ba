package publish

import (
	"context"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/pdssite/pdssite/generator/internal/bundle"
	"github.com/pdssite/pdssite/internal/indexer"
	"github.com/pdssite/pdssite/internal/search/field"
)

// chunkSize is how many products a worker takes at a time.
const chunkSize = 32

// made is what a product's page leaves for the steps that need products in order.
type made struct {
	record field.Record
	files  []bundle.File
}

// writeProducts writes pages on all cores, and indexes their records in order.
func (p *publisher) writeProducts(ctx context.Context, index *indexer.Indexer) error {
	group, ctx := errgroup.WithContext(ctx)
	// Each chunk's place in this queue is taken before its work starts, which
	// both keeps the order and bounds the work under way.
	queue := make(chan chan []made, p.Jobs)
	group.Go(func() error {
		defer close(queue)
		for chunk := range slices.Chunk(p.archive.Products, chunkSize) {
			result := make(chan []made, 1)
			select {
			case queue <- result:
			case <-ctx.Done():
				return ctx.Err()
			}
			group.Go(func() error {
				list, err := p.writeChunk(chunk)
				result <- list
				return err
			})
		}
		return nil
	})
	group.Go(func() error {
		done := 0
		for result := range queue {
			for _, each := range <-result {
				p.checked.note(each.files)
				if each.record != nil {
					if err := index.Add(each.record); err != nil {
						return err
					}
				}
				done++
			}
			p.Progress("Writing pages", done, len(p.archive.Products))
		}
		return nil
	})
	return group.Wait()
}

func (p *publisher) writeChunk(products []*bundle.Product) ([]made, error) {
	list := make([]made, len(products))
	for i, product := range products {
		detail, err := p.archive.Load(product)
		if err != nil {
			return nil, err
		}
		if list[i].record, err = p.records.Make(product, detail); err != nil {
			return nil, err
		}
		if err := p.pages.Product(product, detail, list[i].record); err != nil {
			return nil, err
		}
		if p.DataURL == "" {
			list[i].files = append(detail.Files, detail.LabelFile)
		}
	}
	return list, nil
}
