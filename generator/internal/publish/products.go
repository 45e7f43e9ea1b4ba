package publish

import (
	"context"

	"github.com/pdssite/pdssite/generator/internal/output"
	"github.com/pdssite/pdssite/generator/internal/reuse"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/search/shard"
)

// writeProducts writes the pages of basic products, and gives their records to the indexer.
func (p *publisher) writeProducts(ctx context.Context, _ output.Files) error {
	stale := 0
	for _, each := range p.batches {
		if !p.site.Cache.Has(p.pagesKey(each)) || !p.site.Cache.Has(p.recordsKey(each)) {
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
		return p.batch(ctx, p.batches[i], jobs)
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
		all.Key(each.records)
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

// withTwin writes with each file the script through which a page on disk reads it.
func (p *Options) withTwin(write output.WriteFunc) output.WriteFunc {
	return func(path string, data []byte) error {
		if err := write(path, data); err != nil || !p.Offline {
			return err
		}
		return write(layout.Twin(path, data))
	}
}
