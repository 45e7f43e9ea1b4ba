package publish

import (
	"context"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/catalog"
	"github.com/pdssite/pdssite/generator/internal/output"
	"github.com/pdssite/pdssite/generator/internal/page"
	"github.com/pdssite/pdssite/internal/indexer"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/shard"
)

// Portal is what joined sites have between them.
type Portal struct {
	Members []shard.Member
	Home    page.Portal
	// Publisher is that of all the members, if they have the same.
	Publisher string
	// Products run beside its records.
	Products []*archive.Product
	Catalog  catalog.Listing
	// Definitions has those of all the members.
	Definitions map[string]string
	// Read returns the records from first up to end. It is safe for concurrent use.
	Read func(ctx context.Context, first, end int) ([]field.Record, error)
}

// portalBatch is how many records one worker holds at once.
const portalBatch = 1000

// WritePortal adds all of a portal's files to an update. It needs no Cache.
func WritePortal(ctx context.Context, portal Portal, update *output.Update, options Options) (err error) {
	p := &publisher{Options: options, portal: &portal, site: &output.Builder{Update: update}}
	p.about = p.described("PDS4 archives", "", portal.Publisher)
	p.about.Members = portal.Members
	if p.pages, err = page.NewPortalWriter(p.pageOptions()); err != nil {
		return err
	}
	return p.writeOutputs(ctx, portals)
}

func (p *publisher) writePortalIndex(ctx context.Context, files output.Files) error {
	segment, err := p.portal.writeIndex(ctx, p.withTwin(files.Write), p.Options)
	if err != nil {
		return err
	}
	p.Progress("Writing tables and pages", 0, 0)
	return p.writeManifest(files, segment)
}

func (p *publisher) writePortalCatalog(_ context.Context, files output.Files) error {
	return p.portal.Catalog.Write(files.Write)
}

func (p *publisher) writePortalHome(context.Context, output.Files) error {
	return p.pages.PortalHome(p.portal.Home)
}

func (p Portal) writeIndex(ctx context.Context, write output.WriteFunc, options Options) (shard.Segment, error) {
	merged, err := indexer.New(indexer.Options{})
	if err != nil {
		return shard.Segment{}, err
	}
	defer merged.Close()
	end := func(batch int) int { return min((batch+1)*portalBatch, len(p.Products)) }
	err = inOrder(ctx, options.Jobs, (len(p.Products)+portalBatch-1)/portalBatch, func(i int) ([]*indexer.Part, error) {
		records, err := p.Read(ctx, i*portalBatch, end(i))
		batch := merged.NewBatch(write, nil)
		for j := 0; err == nil && j < len(records); j++ {
			err = batch.Add(records[j])
		}
		if err != nil {
			return nil, err
		}
		return batch.Finish()
	}, func(i int, parts []*indexer.Part) error {
		options.Progress("Joining records", end(i), len(p.Products))
		merged.Add(parts)
		return nil
	})
	if err != nil {
		return shard.Segment{}, err
	}
	options.Progress("Writing the index", 0, 0)
	return merged.Finish(func(path string, data []byte) error {
		if err := ctx.Err(); err != nil {
			return err
		}
		return write(path, data)
	})
}
