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
	"github.com/pdssite/pdssite/internal/search/field"
)

// batch is consecutive products, whose pages are made and reused together, as are their records.
type batch struct {
	first, end     int
	records, pages reuse.Key
}

// made is what a batch leaves for the steps that need all products.
type made struct {
	parts []*indexer.Part
	shown
}

// shown is the part of that which the cache holds with the batch's pages.
type shown struct {
	// Shares and Thumbnails run beside the products.
	Shares     []coverage.Share
	Thumbnails []string
	// Work that met Faults is not reused, so that each build reports them.
	Faults []finding.Finding
}

// indexed is what the cache holds with the batch's shards.
type indexed struct {
	Parts, Faults int
}

func (p *publisher) pagesKey(b batch) reuse.Key   { return p.site.Key("pages", b.pages) }
func (p *publisher) recordsKey(b batch) reuse.Key { return p.site.Key("records", b.records) }

func (p *publisher) partKey(b batch, nth int) reuse.Key {
	return p.site.Key("part "+strconv.Itoa(nth), b.records)
}

// batch reuses a batch's work or does it. A new version of its collection changes only its records.
func (p *publisher) batch(ctx context.Context, b batch, jobs int) (result made, err error) {
	products := p.archive.Products[b.first:b.end]
	pages, hasPages := output.RecallIf(p.site, p.pagesKey(b), func(last shown) bool { return len(last.Faults) == 0 })
	if hasPages {
		if parts, hasRecords := p.recallRecords(b); hasRecords {
			return made{parts, pages}, nil
		}
		return p.index(ctx, b, jobs, func(i int) (outcome, error) { return p.recordAlone(products[i], pages.Thumbnails[i]) })
	}
	_, err = output.Remember(p.site, p.pagesKey(b), func(write output.WriteFunc) (_ shown, err error) {
		renderer := p.pages.WritingTo(write)
		result, err = p.index(ctx, b, jobs, func(i int) (outcome, error) {
			return p.product(products[i], write, func(c *page.Content) error {
				if p.pages.SumsUp(products[i]) {
					return nil // its page must wait for the others
				}
				return renderer.Product(c)
			})
		})
		return result.shown, err
	})
	return result, err
}

// index has a batch's records made, and turns them into parts of the index.
func (p *publisher) index(ctx context.Context, b batch, jobs int, produce func(i int) (outcome, error)) (result made, err error) {
	_, err = output.Remember(p.site, p.recordsKey(b), func(write output.WriteFunc) (_ indexed, err error) {
		records := p.indexer.NewBatch(p.withTwin(write), func(nth int, part *indexer.Part) { p.site.Cache.Store(p.partKey(b, nth), part) })
		err = inOrder(ctx, jobs, b.end-b.first, produce, func(_ int, each outcome) error {
			result.Shares = append(result.Shares, coverage.ShareOf(each.record))
			result.Thumbnails = append(result.Thumbnails, each.record.First(field.ThumbnailURL))
			result.Faults = append(result.Faults, each.faults...)
			if each.record == nil {
				return nil
			}
			return records.Add(each.record)
		})
		if err == nil {
			result.parts, err = records.Finish()
		}
		return indexed{len(result.parts), len(result.Faults)}, err
	})
	return result, err
}

// recallRecords keeps a batch's shards. Its parts are large, so they are read only if the index must be merged again.
func (p *publisher) recallRecords(b batch) (parts []*indexer.Part, whole bool) {
	_, whole = output.RecallIf(p.site, p.recordsKey(b), func(last indexed) bool {
		for nth := range last.Parts {
			p.site.Cache.Keep(p.partKey(b, nth))
			if p.segment != nil {
				continue
			}
			parts = append(parts, new(indexer.Part))
			if !p.site.Cache.Load(p.partKey(b, nth), parts[nth]) || p.indexer.Shelve(parts[nth]) != nil {
				return false
			}
		}
		return last.Faults == 0
	})
	return parts, whole
}
