package publish

import (
	"context"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/page"
	"github.com/pdssite/pdssite/generator/internal/reuse"
	"github.com/pdssite/pdssite/internal/indexer"
	"github.com/pdssite/pdssite/internal/offline"
	"github.com/pdssite/pdssite/internal/search/shard"
)

// made is what a batch leaves for the steps that need all products.
type made struct {
	part *indexer.Part
	kept
}

// kept is the part of that which the cache holds with the batch's files.
type kept struct {
	// Shares has one for each product.
	Shares []page.Share
	Faults []finding.Finding
}

// writeProducts writes the pages of basic products, and returns what will write their index.
func (p *publisher) writeProducts(ctx context.Context, index *indexer.Indexer) (func(context.Context) (shard.Segment, error), error) {
	var all reuse.Digest
	for _, each := range p.batches {
		all.Key(each.record)
	}
	key := p.site.Key("index", all.Sum())
	segment, merged := reuse.Recall[shard.Segment](p.site, key)
	p.site.Cache.Keep(p.lastIndexKey())
	err := inOrder(ctx, p.Jobs, len(p.batches), func(i int) (made, error) {
		return p.batch(ctx, p.batches[i], !merged)
	}, func(i int, result made) error {
		for j, share := range result.Shares {
			p.pages.Cover(p.archive.Products[p.batches[i].first+j], share)
		}
		p.Progress("Writing pages", p.batches[i].end, len(p.archive.Products))
		if err := p.noteFaults(result.Faults); err != nil || merged {
			return err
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
	key, partKey := p.site.Key("batch", b.page), p.site.Key("part", b.record)
	p.site.Cache.Keep(partKey)
	if !needsPart || p.site.Cache.Load(partKey, &result.part) {
		var recalled bool
		if result.kept, recalled = reuse.Recall[kept](p.site, key); recalled {
			return result, nil
		}
	}
	result.kept, err = reuse.Remember(p.site, key, func(write reuse.WriteFunc) (k kept, err error) {
		products, pages := p.archive.Products[b.first:b.end], p.pages.WritingTo(write)
		records := indexer.NewBatch(p.withTwin(write), indexer.Options{})
		// Where there are too few batches to keep the cores busy, each uses several.
		err = inOrder(ctx, 2*p.Jobs/len(p.batches), len(products), func(i int) (outcome, error) {
			return p.product(products[i], write, func(c *page.Content) error {
				if p.pages.SumsUp(products[i]) {
					return nil // its page must wait for the others
				}
				return pages.Product(c)
			})
		}, func(_ int, each outcome) error {
			k.Shares, k.Faults = append(k.Shares, page.ShareOf(each.record)), append(k.Faults, each.faults...)
			if each.record == nil {
				return nil
			}
			return records.Add(each.record)
		})
		if err == nil {
			result.part, err = records.Finish()
		}
		return k, err
	})
	if err == nil {
		p.site.Cache.Store(partKey, result.part)
	}
	return result, err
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
