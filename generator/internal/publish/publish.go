// Package publish is the third phase of a build: it turns an archive that has
// been read and related into the files of a site.
package publish

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/catalog"
	"github.com/pdssite/pdssite/generator/internal/census"
	"github.com/pdssite/pdssite/generator/internal/config"
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/output"
	"github.com/pdssite/pdssite/generator/internal/page"
	"github.com/pdssite/pdssite/generator/internal/record"
	"github.com/pdssite/pdssite/generator/internal/reuse"
	"github.com/pdssite/pdssite/generator/internal/topic"
	"github.com/pdssite/pdssite/generator/internal/votables"
	"github.com/pdssite/pdssite/internal/indexer"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/search/shard"
	"github.com/pdssite/pdssite/internal/wasmbuild"
)

// Options are generator.BuildOptions, checked and completed.
type Options struct {
	Settings *config.Config
	Theme    *Theme
	// DataURL is a layout.DataAddress, or "".
	BaseURL, DataURL             string
	LinkData, Offline, NoContent bool
	// Jobs is how many batches are worked on at once, and Copies how many small files.
	Jobs, Copies int
	Progress     func(stage string, done, total int)
	// Warn tells the person at the terminal of something that no page will show.
	Warn  func(format string, args ...any)
	Cache *reuse.Cache
}

// publisher is the state of one Write.
type publisher struct {
	Options
	archive   *archive.Archive
	hosts     layout.Hosts
	site      *output.Builder
	pages     *page.Writer
	backlinks map[*archive.Product]*archive.Backlinks
	borrowed  borrowedFiles
	faults    []finding.Finding

	// What survey learns. The slices run beside the archive's products.
	checked    checksums
	recordKeys []reuse.Key
	fileNames  []uint64
	batches    []batch
}

// Write adds all of a site's files to an update. It returns the findings that
// publishing itself has added to the archive's, which are all errors.
func Write(ctx context.Context, a *archive.Archive, update *output.Update, options Options) ([]finding.Finding, error) {
	p := &publisher{Options: options, archive: a, checked: checksums{}}
	err := p.write(ctx, update)
	return p.faults, err
}

func (p *publisher) write(ctx context.Context, update *output.Update) error {
	a := p.archive
	// The engine comes first, since it fails if there is no way to compile it.
	engine, err := wasmbuild.Files(ctx, p.Offline, func() { p.Progress("Compiling the browser's engine, once", 0, 0) })
	if err != nil {
		return err
	}
	topics := topic.Gather(a)
	about, err := p.about(topics)
	if err != nil {
		return err
	}
	if p.hosts, err = p.findHosts(); err != nil {
		return err
	}
	p.site = &output.Builder{Update: update, Cache: p.Cache, Settings: p.settings(about)}
	relatives, err := record.NewRelatives(a)
	if err != nil {
		return err
	}
	defer relatives.Close()
	relatives.Footprints = p.Settings.Footprints
	if p.backlinks, err = a.Backlinks(); err != nil {
		return err
	}
	p.pages, err = page.NewWriter(a, relatives, p.backlinks, topics, page.Options{About: about, Hosts: p.hosts, Theme: p.Theme.Theme, Files: p.site})
	if err != nil {
		return err
	}
	p.Progress("Writing pages", 0, len(a.Products))
	if p.borrowed, err = findBorrowed(a); err != nil {
		return err
	}
	if err := p.survey(ctx); err != nil {
		return err
	}
	if err := p.writeContent(ctx, about); err != nil {
		return err
	}
	for _, files := range []map[string][]byte{engine, p.Theme.Files} {
		for path, data := range files {
			if err := update.Write(path, data); err != nil {
				return err
			}
		}
	}
	return nil
}

// settings returns the key of all that affects every file.
func (p *publisher) settings(about shard.Manifest) reuse.Key {
	d := reuse.NewDigest()
	d.Text(string(about.Encode()), fmt.Sprint(p.hosts), p.Theme.Logo, fmt.Sprint(p.Theme.Templates))
	d.Flag(p.Theme.Review, p.Theme.HidesFindings, p.Offline)
	for _, own := range p.Theme.Pages {
		d.Text(own.File, own.Title)
	}
	d.Text(p.Theme.Portal)
	return d.Sum()
}

func (p *publisher) writeContent(ctx context.Context, about shard.Manifest) error {
	merged, err := indexer.New(indexer.Options{})
	if err != nil {
		return err
	}
	defer merged.Close()
	// Copying mostly waits for the disk, so it goes on beside all else. Its
	// progress shows only when nothing else is left.
	var onlyCopying atomic.Bool
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(p.Jobs)
	group.Go(func() error {
		defer onlyCopying.Store(true)
		finishIndex, err := p.writeProducts(ctx, merged)
		if err != nil {
			return err
		}
		return p.writeIndexAndLists(ctx, about, finishIndex)
	})
	group.Go(func() error {
		return p.copyArchive(ctx, func(done, total int) {
			if onlyCopying.Load() {
				p.Progress("Copying files", done, total)
			}
		})
	})
	return group.Wait()
}

func (p *publisher) writeIndexAndLists(whole context.Context, about shard.Manifest, finishIndex func(context.Context) (shard.Segment, error)) error {
	p.Progress("Writing the index and lists", 0, 0)
	// Merging the index cannot keep every core busy, so the rest goes on beside it.
	group, ctx := errgroup.WithContext(whole)
	group.SetLimit(p.Jobs)
	group.Go(func() error {
		segment, err := finishIndex(ctx)
		if err != nil {
			return err
		}
		about.Segments = []shard.Segment{segment}
		if err := p.withTwin(p.site.Update.Write)(shard.SitePath, about.Encode()); err != nil {
			return err
		}
		return cmp.Or(p.warnOfUnusedFootprints(ctx), p.writeTables(ctx))
	})
	group.Go(func() error { return p.writeSummaries(ctx) })
	group.Go(p.writeFileLists)
	group.Go(p.writeTransferManifests)
	group.Go(p.writeAbsentMembers)
	group.Go(p.writeRelations)
	if err := group.Wait(); err != nil {
		return err
	}
	// Counting footprints fills a cache of the index, for which there is room only now.
	return census.Write(whole, p.site.Update, p.site.Update.Write)
}

// writeTables writes the VOTables, the catalogue, and the page that lists them.
func (p *publisher) writeTables(ctx context.Context) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(p.Jobs)
	var tables []votables.Table
	var groups []catalog.Group
	group.Go(func() (err error) {
		tables, err = votables.Write(ctx, p.site.Update, votables.Destination{Write: p.site.Update.Write, Jobs: p.Jobs, Page: p.makeTablePage})
		return err
	})
	group.Go(func() (err error) {
		groups, err = catalog.Write(ctx, catalog.Source{Site: p.site, Products: p.archive.Products, Keys: p.recordKeys, Jobs: p.Jobs})
		return err
	})
	if err := group.Wait(); err != nil {
		return err
	}
	return p.pages.Tools(tables, groups)
}

func (p *publisher) makeTablePage(path string, total int, rows []index.Hit, fill func(io.Writer) error) error {
	var digest reuse.Digest
	digest.Text(path)
	digest.Int(total)
	for _, row := range rows {
		digest.Key(p.recordKeys[row.Number]) // the products that have records come first
	}
	return p.site.Stream(digest.Sum(), path, fill)
}

func (p *publisher) about(topics *topic.Topics) (shard.Manifest, error) {
	title, description, publisher, err := page.About(p.archive, topics)
	return p.described(title, description, publisher), err
}

// described returns what the settings say of the site, or else what is given.
func (p *Options) described(title, description, publisher string) shard.Manifest {
	about := shard.Manifest{
		Title: cmp.Or(p.Settings.Title, title), Description: description, Publisher: cmp.Or(p.Settings.Publisher, publisher),
		Contact: p.Settings.Contact, Rights: p.Settings.Rights, BaseURL: p.BaseURL,
	}
	if p.Theme.Review {
		about.Status = shard.InReview
	}
	for _, service := range p.Settings.Services {
		about.Services = append(about.Services, shard.Service(service))
	}
	return about
}
