package publish

import (
	"context"
	"strconv"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/output"
	"github.com/pdssite/pdssite/generator/internal/page"
	"github.com/pdssite/pdssite/generator/internal/page/coverage"
	"github.com/pdssite/pdssite/generator/internal/reuse"
	"github.com/pdssite/pdssite/internal/indexer"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/search/shard"
)

// made is what a batch leaves for the steps that need all products.
type made struct {
	parts []*indexer.Part
	kept
}

// kept is the part of that which the cache holds with the batch's files.
type kept struct {
	// Shares has one for each product.
	Shares []coverage.Share
	Faults []finding.Finding
}

// writeProducts writes the pages of basic products, and gives their records to the indexer.
func (p *publisher) writeProducts(ctx context.Context, _ output.Files) error {
	stale := 0
	for _, each := range p.batches {
		if !p.site.Cache.Has(p.batchKey(each)) {
			stale++
		}
	}
	// Where too few stale batches lie close together to keep the cores busy, each uses several.
	jobs := 2 * p.Jobs / max(stale, 1)
	if stale < len(p.batches)/2 {
		jobs = max(jobs, p.Jobs)
	}
	if segment, merged := output.Recall[shard.Segment](p.site, p.indexKey()); merged {
		p.segment = &segment
	}
	p.site.Cache.Keep(p.lastIndexKey())
	return inOrder(ctx, p.Jobs, len(p.batches), func(i int) (made, error) {
		return p.batch(ctx, p.batches[i], jobs, p.indexer, p.segment == nil)
	}, func(i int, result made) error {
		for j, share := range result.Shares {
			p.pages.Coverage.Add(p.archive.Products[p.batches[i].first+j], share)
		}
		p.Progress("Writing pages", p.batches[i].end, len(p.archive.Products))
		p.indexer.Add(result.parts)
		return p.noteFaults(result.Faults)
	})
}

func (p *publisher) writeIndex(ctx context.Context, files output.Files) error {
	p.Progress("Writing the index and lists", 0, 0)
	if p.segment == nil {
		segment, err := p.mergeIndex(ctx)
		if err != nil {
			return err
		}
		p.segment = &segment
	}
	if err := p.writeManifest(files, *p.segment); err != nil {
		return err
	}
	return p.warnOfUnusedFootprints(ctx)
}

func (p *publisher) indexKey() reuse.Key {
	var all reuse.Digest
	for _, each := range p.batches {
		all.Key(each.record)
	}
	return p.site.Key("index", all.Sum())
}

// mergeIndex compresses only the shards that the site lacks. A shard is named by
// its bytes, so a twin that this program wrote under the same name is the same.
func (p *publisher) mergeIndex(ctx context.Context) (shard.Segment, error) {
	return output.Revise(p.site, p.indexKey(), p.lastIndexKey(), func(write output.WriteFunc, keep func(string) bool) (shard.Segment, error) {
		return p.indexer.Finish(func(path string, data []byte) error {
			if err := ctx.Err(); err != nil {
				return err
			}
			if p.Offline && keep(layout.TwinPath(path)) {
				return write(path, data)
			}
			return p.withTwin(write)(path, data)
		})
	})
}

func (p *publisher) lastIndexKey() reuse.Key {
	return p.site.Key("last index", reuse.Key{})
}

// batch reuses a batch's work or does it. Its parts of the index are large, so they
// are kept apart and read only if needed.
func (p *publisher) batch(ctx context.Context, b batch, jobs int, index *indexer.Indexer, needsParts bool) (result made, err error) {
	key := p.batchKey(b)
	var recalled bool
	if result.parts, recalled = p.recallParts(b, index, needsParts); recalled {
		if result.kept, recalled = output.Recall[kept](p.site, key); recalled {
			return result, nil
		}
	}
	result.kept, err = output.Remember(p.site, key, func(write output.WriteFunc) (k kept, err error) {
		products, pages := p.archive.Products[b.first:b.end], p.pages.WritingTo(write)
		records := index.NewBatch(p.withTwin(write), func(nth int, part *indexer.Part) { p.site.Cache.Store(p.partKey(b, nth), part) })
		err = inOrder(ctx, jobs, len(products), func(i int) (outcome, error) {
			return p.product(products[i], write, func(c *page.Content) error {
				if p.pages.SumsUp(products[i]) {
					return nil // its page must wait for the others
				}
				return pages.Product(c)
			})
		}, func(_ int, each outcome) error {
			k.Shares, k.Faults = append(k.Shares, coverage.ShareOf(each.record)), append(k.Faults, each.faults...)
			if each.record == nil {
				return nil
			}
			return records.Add(each.record)
		})
		if err == nil {
			result.parts, err = records.Finish()
		}
		return k, err
	})
	if err == nil {
		p.site.Cache.Store(p.site.Key("parts", b.record), len(result.parts))
	}
	return result, err
}

func (p *publisher) batchKey(b batch) reuse.Key {
	return p.site.Key("batch", b.page)
}

func (p *publisher) partKey(b batch, nth int) reuse.Key {
	return p.site.Key("part "+strconv.Itoa(nth), b.record)
}

func (p *publisher) recallParts(b batch, index *indexer.Indexer, needed bool) (parts []*indexer.Part, ok bool) {
	count := 0
	ok = p.site.Cache.Load(p.site.Key("parts", b.record), &count)
	for nth := range count {
		p.site.Cache.Keep(p.partKey(b, nth))
		if needed {
			parts = append(parts, new(indexer.Part))
			ok = ok && p.site.Cache.Load(p.partKey(b, nth), parts[nth]) && index.Shelve(parts[nth]) == nil
		}
	}
	return parts, ok || !needed
}

// withTwin writes with each file the script through which a page on disk reads it.
func (p *Options) withTwin(write output.WriteFunc) output.WriteFunc {
	return func(path string, data []byte) error {
		if err := write(path, data); err != nil || !p.Offline {
			return err
		}
		return write(layout.Twin(path, data))
	}
}
