package publish

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/codec"
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/output"
	"github.com/pdssite/pdssite/generator/internal/page"
	"github.com/pdssite/pdssite/generator/internal/preview"
	"github.com/pdssite/pdssite/generator/internal/record"
	"github.com/pdssite/pdssite/generator/internal/reuse"
	"github.com/pdssite/pdssite/generator/internal/validate"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/search/field"
)

// given is all that publishing a product takes from other products.
type given struct {
	previews preview.Given
	page     page.Given
	lineage  record.Lineage
}

func (p *publisher) gather(product *archive.Product, references []archive.Link) (g given, err error) {
	g.lineage = p.relatives.Lineage(product)
	if g.previews, err = preview.Gather(p.archive, &product.Name, references, p.backlinks[product]); err == nil {
		g.page, err = p.pages.Given(product, references)
	}
	return g, err
}

// keys stand for all that goes into a product's record without its lineage, into the whole record, and into its page.
type keys struct {
	own, record, page reuse.Key
}

func (g *given) keys(content reuse.Key) (k keys) {
	var d reuse.Digest
	d.Key(content)
	d.Value(&g.previews)
	d.Value(&g.page.Inherited)
	k.own = d.Sum()
	d.Key(k.own)
	d.Value(&g.lineage)
	k.record = d.Sum()
	d.Key(k.own)
	d.Value(&g.page.Around)
	k.page = d.Sum()
	return k
}

// outcome is what publishing a product leaves.
type outcome struct {
	// record is nil for a product that has none.
	record field.Record
	// faults are the defects of this program that the product exposed.
	faults []finding.Finding
}

// makeRecord is a variable so that a test can put a defect into it.
var makeRecord = record.Make

var arenas = sync.Pool{New: func() any { return new(label.Arena) }}

// product makes a product's previews, then its record, and then has its page written.
func (p *publisher) product(product *archive.Product, write output.WriteFunc, writePage func(*page.Content) error) (outcome, error) {
	return p.withLabel(product, func(detail *archive.Detail, g *given) (_ field.Record, err error) {
		c := &page.Content{Product: &product.Name, Detail: detail, Given: g.page}
		studio := preview.Studio{Archive: p.archive, Hosts: p.hosts}
		if c.Previews, err = studio.Make(c.Product, detail, g.previews, write); err != nil {
			return nil, err
		}
		made := makeRecord(c.Product, detail, &c.Inherited, g.lineage, record.URLs{Data: p.hosts, Thumbnail: c.Previews.Thumbnail})
		c.Record = record.WithoutLineage(made)
		return made, writePage(c)
	})
}

// recordAlone makes the record of a product whose previews and page are kept.
func (p *publisher) recordAlone(product *archive.Product, thumbnail string) (outcome, error) {
	return p.withLabel(product, func(detail *archive.Detail, g *given) (field.Record, error) {
		return makeRecord(&product.Name, detail, &g.page.Inherited, g.lineage, record.URLs{Data: p.hosts, Thumbnail: thumbnail}), nil
	})
}

// withLabel loads what publishing a product goes by, which is valid until work returns.
func (p *publisher) withLabel(product *archive.Product, work func(*archive.Detail, *given) (field.Record, error)) (result outcome, err error) {
	arena := arenas.Get().(*label.Arena)
	defer arenas.Put(arena)
	detail, err := p.archive.LoadInto(arena, product)
	if err != nil {
		return result, err
	}
	g, err := p.gather(product, detail.References)
	if err != nil {
		return result, err
	}
	result.faults, err = withoutTreeOnPanic(product, detail, func() (err error) {
		result.record, err = work(detail, &g)
		return err
	})
	return result, err
}

// withoutTreeOnPanic keeps a defect that one label exposes from stopping the build.
// The product then gets a page and a record without its label's content, and an error.
func withoutTreeOnPanic(product *archive.Product, detail *archive.Detail, publish func() error) (faults []finding.Finding, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			fault := validate.BrokeDown("the label's content could not be shown or indexed", cause)
			// No setting excuses a page that lacks its label.
			finding.Severities{}.Settle(&fault, false)
			fault.LIDVID = product.ID.String()
			if product.File != nil {
				fault.File = product.File.Shown()
			}
			detail.Label, detail.Findings = nil, slices.Insert(detail.Findings, 0, fault)
			faults, err = []finding.Finding{fault}, publish()
		}
	}()
	return nil, publish()
}

// noteFaults adds to the archive's findings those that publishing made.
func (p *publisher) noteFaults(faults []finding.Finding) error {
	if len(faults) == 0 {
		return nil
	}
	p.faults = append(p.faults, faults...)
	return p.archive.StoreLooseFindings(new(codec.Encoder), faults, false)
}

// writeSummaries writes the pages of bundles, collections and context products, which show what their members hold.
func (p *publisher) writeSummaries(context.Context, output.Files) error {
	for _, product := range p.archive.Products {
		if !p.pages.SumsUp(product) {
			continue
		}
		result, err := p.product(product, writtenAlready, func(c *page.Content) error { return p.pages.Summary(product, c) })
		// A fault in making its record has been met before.
		result.faults = slices.DeleteFunc(result.faults, func(f finding.Finding) bool { return slices.Contains(p.faults, f) })
		if err := cmp.Or(err, p.noteFaults(result.faults)); err != nil {
			return err
		}
	}
	return nil
}

// writtenAlready drops the images of previews that are made for a second time.
func writtenAlready(string, []byte) error { return nil }
