// Package publish is the third phase of a build: it turns an archive that has
// been read and related into the files of a site.
package publish

import (
	"cmp"
	"context"
	"crypto/md5"
	"fmt"
	"sync/atomic"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/catalog"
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
	Warn func(format string, args ...any)
	// Note tells that person what an output still needs.
	Note  func(format string, args ...any)
	Cache *reuse.Cache
}

// publisher is the state of one Write or WritePortal. Each output sets only its own results.
type publisher struct {
	Options
	// unfinished counts the outputs that are running or waiting.
	unfinished atomic.Int32
	about      shard.Manifest
	site       *output.Builder
	pages      *page.Writer
	// Either portal is set, or the archive and all that follows it.
	portal    *Portal
	archive   *archive.Archive
	hosts     layout.Hosts
	backlinks map[*archive.Product]*archive.Backlinks
	relatives *record.Relatives
	indexer   *indexer.Indexer

	// What survey learns. The slices run beside the archive's products.
	allProducts         reuse.Key
	ownKeys, recordKeys []reuse.Key
	fileNames           []uint64
	batches             []batch
	// checked has the MD5 of the files that validation measured, or whose labels stand in for that.
	checked output.PathTable[[md5.Size]byte]

	// What outputs leave for those that need them.
	faults   []finding.Finding
	segment  *shard.Segment
	tables   []votables.Table
	catalogs []catalog.Group
}

// Write adds all of a site's files to an update. It returns the findings that
// publishing itself has added to the archive's, which are all errors.
func Write(ctx context.Context, a *archive.Archive, update *output.Update, options Options) (_ []finding.Finding, err error) {
	p := &publisher{Options: options, archive: a}
	topics := topic.Gather(a)
	title, description, publisher, err := page.About(a, topics)
	if err != nil {
		return nil, err
	}
	p.about = p.described(title, description, publisher)
	if p.hosts, err = p.findHosts(); err != nil {
		return nil, err
	}
	p.site = &output.Builder{Update: update, Cache: p.Cache, Settings: p.settings()}
	if p.relatives, err = record.NewRelatives(a, topics); err != nil {
		return nil, err
	}
	defer p.relatives.Close()
	p.relatives.Footprints = p.Settings.Footprints
	if p.backlinks, err = a.Backlinks(); err != nil {
		return nil, err
	}
	if p.pages, err = page.NewWriter(a, p.relatives, p.backlinks, topics, p.pageOptions()); err != nil {
		return nil, err
	}
	if p.indexer, err = indexer.New(indexer.Options{}); err != nil {
		return nil, err
	}
	defer p.indexer.Close()
	p.Progress("Writing pages", 0, len(a.Products))
	if err := p.survey(ctx); err != nil {
		return nil, err
	}
	err = p.writeOutputs(ctx, sites)
	return p.faults, err
}

func (p *publisher) pageOptions() page.Options {
	return page.Options{About: p.about, Hosts: p.hosts, Theme: p.Theme.Theme, Files: p.site, DOIPrefix: p.Settings.DOIPrefix}
}

// settings returns the key of all that affects every file.
func (p *publisher) settings() reuse.Key {
	d := reuse.NewDigest()
	d.Text(string(p.about.Encode()), fmt.Sprint(p.hosts), p.Theme.Logo, fmt.Sprint(p.Theme.Templates))
	d.Flag(p.Theme.Review, p.Theme.HidesFindings, p.Offline)
	for _, own := range p.Theme.Pages {
		d.Text(own.File, own.Title)
	}
	d.Text(p.Theme.Portal)
	return d.Sum()
}

func (p *publisher) writeEngine(ctx context.Context, files output.Files) error {
	engine, err := wasmbuild.Files(ctx, p.Offline, func() { p.Progress("Compiling the browser's engine, once", 0, 0) })
	if err != nil {
		return err
	}
	return writeAll(files, engine)
}

func (p *publisher) writeTheme(_ context.Context, files output.Files) error {
	return writeAll(files, p.Theme.Files)
}

func writeAll(files output.Files, contents map[string][]byte) error {
	for path, data := range contents {
		if err := files.Write(path, data); err != nil {
			return err
		}
	}
	return nil
}

func (p *publisher) writeChanges(ctx context.Context, _ output.Files) error {
	return p.pages.Changes(ctx)
}

// writeManifest writes site.json, which leads to the index.
func (p *publisher) writeManifest(files output.Files, segment shard.Segment) error {
	about := p.about
	about.Segments, about.Defined = []shard.Segment{segment}, len(p.definitions()) > 0
	return p.withTwin(files.Write)(shard.SitePath, about.Encode())
}

// described returns what the settings say of the site, or else what is given.
func (p *Options) described(title, description, publisher string) shard.Manifest {
	about := shard.Manifest{
		Title: cmp.Or(p.Settings.Title, title), Description: description, Publisher: cmp.Or(p.Settings.Publisher, publisher),
		Contact: p.Settings.Contact, Rights: p.Settings.Rights, BaseURL: p.BaseURL, Folders: OwnFolders(),
	}
	if p.Theme.Review {
		about.Status = shard.InReview
	}
	for _, service := range p.Settings.Services {
		about.Services = append(about.Services, shard.Service(service))
	}
	return about
}
