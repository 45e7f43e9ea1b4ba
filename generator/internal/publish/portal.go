package publish

import (
	"context"
	"io"
	"maps"

	"github.com/pdssite/pdssite/generator/internal/catalog"
	"github.com/pdssite/pdssite/generator/internal/census"
	"github.com/pdssite/pdssite/generator/internal/output"
	"github.com/pdssite/pdssite/generator/internal/page"
	"github.com/pdssite/pdssite/generator/internal/votables"
	"github.com/pdssite/pdssite/internal/indexer"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/search/shard"
	"github.com/pdssite/pdssite/internal/wasmbuild"
)

// Portal is what joined sites have between them.
type Portal struct {
	Members []shard.Member
	Home    page.Portal
	// Publisher is that of all the members, if they have the same.
	Publisher string
	Records   int
	Catalog   catalog.Listing
	// Read returns the records from first up to end. It is safe for concurrent use.
	Read func(ctx context.Context, first, end int) ([]field.Record, error)
}

// portalBatch is how many records one worker holds at once.
const portalBatch = 1000

// WritePortal adds all of a portal's files to an update. It needs no Cache.
func WritePortal(ctx context.Context, portal Portal, update *output.Update, options Options) error {
	files, err := wasmbuild.Files(ctx, options.Offline, func() { options.Progress("Compiling the browser's engine, once", 0, 0) })
	if err != nil {
		return err
	}
	write := options.withTwin(update.Write)
	segment, err := portal.writeIndex(ctx, write, options)
	if err != nil {
		return err
	}
	about := options.described("PDS4 archives", "", portal.Publisher)
	about.Members, about.Segments = portal.Members, []shard.Segment{segment}
	if err := write(shard.SitePath, about.Encode()); err != nil {
		return err
	}
	options.Progress("Writing tables and pages", 0, 0)
	written, err := votables.Write(ctx, update, votables.Destination{
		Write: update.Write,
		Page: func(path string, _ int, _ []index.Hit, fill func(io.Writer) error) error {
			_, err := update.Stream(path, fill)
			return err
		},
	})
	if err != nil {
		return err
	}
	if err := census.Write(ctx, update, update.Write); err != nil {
		return err
	}
	if err := portal.Catalog.Write(update.Write); err != nil {
		return err
	}
	if err := page.WritePortal(page.Options{About: about, Theme: options.Theme.Theme}, update.Write, portal.Home, written); err != nil {
		return err
	}
	files = maps.Clone(files)
	maps.Copy(files, options.Theme.Files)
	for path, data := range files {
		if err := update.Write(path, data); err != nil {
			return err
		}
	}
	return nil
}

func (p Portal) writeIndex(ctx context.Context, write output.WriteFunc, options Options) (shard.Segment, error) {
	merged, err := indexer.New(indexer.Options{})
	if err != nil {
		return shard.Segment{}, err
	}
	defer merged.Close()
	end := func(batch int) int { return min((batch+1)*portalBatch, p.Records) }
	err = inOrder(ctx, options.Jobs, (p.Records+portalBatch-1)/portalBatch, func(i int) ([]*indexer.Part, error) {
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
		options.Progress("Joining records", end(i), p.Records)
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
