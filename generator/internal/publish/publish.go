// Package publish is the third phase of a build: it turns an archive that has
// been read and related into the files of a site.
package publish

import (
	"cmp"
	"context"
	"sync"

	"github.com/pdssite/pdssite/generator/internal/bundle"
	"github.com/pdssite/pdssite/generator/internal/config"
	"github.com/pdssite/pdssite/generator/internal/output"
	"github.com/pdssite/pdssite/generator/internal/page"
	"github.com/pdssite/pdssite/generator/internal/record"
	"github.com/pdssite/pdssite/generator/internal/tables"
	"github.com/pdssite/pdssite/internal/indexer"
	"github.com/pdssite/pdssite/internal/offline"
	"github.com/pdssite/pdssite/internal/search/shard"
	"github.com/pdssite/pdssite/internal/wasmbuild"
)

// Options are generator.BuildOptions, checked and completed.
type Options struct {
	Settings          *config.Config
	Theme             *Theme
	BaseURL, DataURL  string
	LinkData, Offline bool
	Jobs              int
	Progress          func(stage string, done, total int)
}

// publisher is the state of one Write.
type publisher struct {
	Options
	archive *bundle.Archive
	update  *output.Update
	records *record.Maker
	pages   *page.Site
	// shards has the paths written so far: two trees may have a block in common.
	shards  sync.Map
	checked checksums
}

// Write adds all of a site's files to an update.
func Write(ctx context.Context, archive *bundle.Archive, update *output.Update, options Options) error {
	p := &publisher{Options: options, archive: archive, update: update, checked: checksums{}}
	// The engine comes first, since it fails if there is no way to compile it.
	engine, err := wasmbuild.Files(ctx, p.Offline, func() { p.Progress("Compiling the browser's engine, once", 0, 0) })
	if err != nil {
		return err
	}
	about, err := p.about()
	if err != nil {
		return err
	}
	if p.records, err = record.NewMaker(archive, p.DataURL); err != nil {
		return err
	}
	defer p.records.Close()
	p.pages, err = page.NewSite(archive, p.records, page.Options{About: about, DataURL: p.DataURL, Theme: p.Theme.Theme, Write: update.Write})
	if err != nil {
		return err
	}
	if err := p.writeProductsAndIndex(ctx, about); err != nil {
		return err
	}
	p.Progress("Writing tables and lists", 0, 0)
	written, err := tables.Write(ctx, update, update.Write)
	if err != nil {
		return err
	}
	if err := p.pages.Finish(written); err != nil {
		return err
	}
	for _, files := range []map[string][]byte{engine, p.Theme.Files} {
		for path, data := range files {
			if err := update.Write(path, data); err != nil {
				return err
			}
		}
	}
	return p.copyArchive(ctx)
}

func (p *publisher) about() (shard.Site, error) {
	title, description, publisher, err := page.About(p.archive)
	about := shard.Site{
		Title: cmp.Or(p.Settings.Title, title), Description: description, Publisher: cmp.Or(p.Settings.Publisher, publisher),
		Contact: p.Settings.Contact, Rights: p.Settings.Rights, BaseURL: p.BaseURL,
	}
	for _, service := range p.Settings.Services {
		about.Services = append(about.Services, shard.Service(service))
	}
	return about, err
}

func (p *publisher) writeProductsAndIndex(ctx context.Context, about shard.Site) error {
	index, err := indexer.New(p.writeShard, indexer.Options{})
	if err != nil {
		return err
	}
	defer index.Close()
	if err := p.writeProducts(ctx, index); err != nil {
		return err
	}
	p.Progress("Writing the index", 0, 0)
	segment, err := index.Finish()
	if err != nil {
		return err
	}
	about.Segments = []shard.Segment{segment}
	return p.writeShard(shard.SitePath, about.Encode())
}

func (p *publisher) writeShard(path string, data []byte) error {
	if _, written := p.shards.LoadOrStore(path, nil); written {
		return nil
	}
	if err := p.update.Write(path, data); err != nil || !p.Offline {
		return err
	}
	return p.update.Write(offline.Twin(path, data))
}
