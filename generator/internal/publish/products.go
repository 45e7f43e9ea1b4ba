package publish

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/page"
	"github.com/pdssite/pdssite/generator/internal/reuse"
	"github.com/pdssite/pdssite/internal/indexer"
	"github.com/pdssite/pdssite/internal/offline"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/shard"
)

// made is what a batch leaves for the steps that need all products.
type made struct {
	part *indexer.Part
	// footprints has one for each product.
	footprints []page.Footprint
}

// writeProducts writes the pages of basic products, and returns what will write their index.
func (p *publisher) writeProducts(ctx context.Context, index *indexer.Indexer) (func(context.Context) (shard.Segment, error), error) {
	var all reuse.Digest
	for _, each := range p.batches {
		all.Key(each.key)
	}
	key := p.site.Key("index", all.Sum())
	segment, merged := reuse.Recall[shard.Segment](p.site, key)
	p.site.Cache.Keep(p.lastIndexKey())
	err := inOrder(ctx, p.Jobs, len(p.batches), func(i int) (made, error) {
		return p.batch(ctx, p.batches[i], !merged)
	}, func(i int, result made) error {
		for j, footprint := range result.footprints {
			p.pages.Cover(p.archive.Products[p.batches[i].first+j], footprint)
		}
		p.Progress("Writing pages", p.batches[i].end, len(p.archive.Products))
		if merged {
			return nil
		}
		return index.Add(result.part)
	})
	return func(ctx context.Context) (shard.Segment, error) {
		if merged {
			return segment, nil
		}
		return p.writeIndex(ctx, key, index)
	}, err
}

// writeIndex compresses only the shards that the site lacks. A shard is named by
// its bytes, so a twin that this program wrote under the same name is the same.
func (p *publisher) writeIndex(ctx context.Context, key reuse.Key, index *indexer.Indexer) (shard.Segment, error) {
	return reuse.Revise(p.site, key, p.lastIndexKey(), func(write reuse.WriteFunc, keep func(string) bool) (shard.Segment, error) {
		return index.Finish(func(path string, data []byte) error {
			if err := ctx.Err(); err != nil {
				return err
			}
			if p.Offline && keep(offline.TwinPath(path)) {
				return write(path, data)
			}
			return p.withTwin(write)(path, data)
		})
	})
}

func (p *publisher) lastIndexKey() reuse.Key {
	return p.site.Key("last index", reuse.Key{})
}

// batch reuses a batch's work or does it. Its part of the index is large, so it
// is kept apart and read only if needed.
func (p *publisher) batch(ctx context.Context, b batch, needsPart bool) (result made, err error) {
	key, partKey := p.site.Key("batch", b.key), p.site.Key("part", b.key)
	p.site.Cache.Keep(partKey)
	if !needsPart || p.site.Cache.Load(partKey, &result.part) {
		var recalled bool
		if result.footprints, recalled = reuse.Recall[[]page.Footprint](p.site, key); recalled {
			return result, nil
		}
	}
	result.footprints, err = reuse.Remember(p.site, key, func(write reuse.WriteFunc) (footprints []page.Footprint, err error) {
		products, pages := p.archive.Products[b.first:b.end], p.pages.WritingTo(write)
		records := indexer.NewBatch(p.withTwin(write), indexer.Options{})
		// Where there are too few batches to keep the cores busy, each uses several.
		err = inOrder(ctx, 2*p.Jobs/len(p.batches), len(products), func(i int) (field.Record, error) {
			return p.product(pages, products[i])
		}, func(_ int, record field.Record) error {
			if footprints = append(footprints, page.FootprintOf(record)); record == nil {
				return nil
			}
			return records.Add(record)
		})
		if err == nil {
			result.part, err = records.Finish()
		}
		return footprints, err
	})
	if err == nil {
		p.site.Cache.Store(partKey, result.part)
	}
	return result, err
}

var arenas = sync.Pool{New: func() any { return new(label.Arena) }}

// product writes a product's page, and returns its record if it has one.
func (p *publisher) product(pages *page.Writer, product *archive.Product) (field.Record, error) {
	arena := arenas.Get().(*label.Arena)
	defer arenas.Put(arena)
	detail, err := p.archive.LoadInto(arena, product)
	if err != nil {
		return nil, err
	}
	return withoutTreeOnPanic(detail, func(detail *archive.Detail) (field.Record, error) { return p.describe(pages, product, detail) })
}

// withoutTreeOnPanic keeps a defect that one label exposes from stopping the build.
// The product then gets a page and a record without its label's content, which say so.
func withoutTreeOnPanic(detail *archive.Detail, describe func(*archive.Detail) (field.Record, error)) (record field.Record, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			detail.Label = nil
			detail.Findings = slices.Insert(detail.Findings, 0, finding.NotShown.Of(finding.Finding{
				File:    detail.LabelFile.Path,
				Message: fmt.Sprintf("the label's content could not be shown or indexed: %v", cause),
				Fix:     "please report this to pdssite's maintainers, with the label",
			}))
			record, err = describe(detail)
		}
	}()
	return describe(detail)
}

func (p *publisher) describe(pages *page.Writer, product *archive.Product, detail *archive.Detail) (field.Record, error) {
	record, err := p.records.Make(product, detail)
	if err != nil {
		return nil, err
	}
	thumbnail, err := pages.Product(product, detail, record)
	if thumbnail != "" && record != nil {
		at, _ := record.Find(field.ThumbnailURL)
		record = slices.Insert(record, at, field.Field{Name: field.ThumbnailURL, Values: []string{thumbnail}})
	}
	return record, err
}

// withTwin writes with each file the script through which a page on disk reads it.
func (p *Options) withTwin(write reuse.WriteFunc) reuse.WriteFunc {
	return func(path string, data []byte) error {
		if err := write(path, data); err != nil || !p.Offline {
			return err
		}
		return write(offline.Twin(path, data))
	}
}
