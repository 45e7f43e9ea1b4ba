//go:build !lean

package protocol

import (
	"context"
	"errors"
	"io"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/transform"
	"github.com/pdssite/pdssite/internal/search/dialect"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/search/query"
	"github.com/pdssite/pdssite/internal/search/zipstream"
)

const (
	manifestName  = "checksums.md5"
	elsewhereName = "hosted-elsewhere.txt"
	volumesName   = "on-other-volumes.txt"
)

// packer copies products into a ZIP, each file once.
type packer struct {
	call      *dialect.Call
	store     index.Store
	zip       *zipstream.Writer
	packed    map[string]bool
	manifest  strings.Builder
	elsewhere strings.Builder
	onVolumes strings.Builder

	// format is what data are converted to, if anything.
	format        string
	untransformed strings.Builder
	warnings      strings.Builder
}

// writePackage streams the matches' labels and files under the paths that they
// have in the archive, and then a manifest for `md5sum -c`. Files that the site
// only points to are listed, not fetched: the engine contacts no other host.
func (r *request) writePackage(ctx context.Context, condition query.Node) error {
	if _, err := r.Params.Choice("package", "zip"); err != nil {
		return err
	}
	format, err := r.Params.Choice("transform", transform.Formats()...)
	if err != nil {
		return err
	}
	if r.Params.First("transform") == "" {
		format = ""
	}
	matches, err := r.Search(ctx, condition)
	if err != nil {
		return err
	}
	results, err := dialect.Read(ctx, r.Index, matches, r.page, true)
	if err != nil {
		return err
	}
	w := r.Response.Begin(exchange.StatusOK, "application/zip", exchange.Attachment("products.zip"))
	p := &packer{call: r.Call, store: r.Store, zip: zipstream.NewWriter(w), packed: map[string]bool{}, format: format}
	err = results.Each(ctx, func(_ index.Hit, record field.Record) error {
		if err := p.addFiles(ctx, record.Values(field.LabelURL), record.Values(field.LabelSize), record.Values(field.LabelMD5)); err != nil {
			return err
		}
		if p.format != "" {
			if err := p.addTransformed(ctx, record); err != nil {
				return err
			}
		}
		return p.addFiles(ctx, record.Values(field.DataURL), record.Values(field.DataSize), record.Values(field.DataMD5))
	})
	if err != nil {
		return err
	}
	return p.finish()
}

func (p *packer) addFiles(ctx context.Context, urls, sizes, sums []string) error {
	for i, url := range urls {
		if p.packed[url] {
			continue
		}
		p.packed[url] = true
		if exchange.IsAbsolute(url) {
			p.elsewhere.WriteString(p.call.Request.Link(url) + "\n")
			continue
		}
		if volume := p.volumeOf(url); volume > 0 {
			p.onVolumes.WriteString("volume " + strconv.Itoa(volume) + ": " + p.nameOf(url) + "\n")
			continue
		}
		var size int64
		if i < len(sizes) {
			size, _ = strconv.ParseInt(sizes[i], 10, 64)
		}
		var sum string
		if len(sums) == len(urls) {
			sum = sums[i]
		}
		if err := p.addFile(ctx, url, size, sum); err != nil {
			return err
		}
	}
	return nil
}

// volumeOf returns the other volume of a set that has a file, or 0.
func (p *packer) volumeOf(url string) int {
	return p.call.Index.Site.Volumes.Other(exchange.UnescapePath(url))
}

// addFile fails if what arrives is not what the archive's sum, if it has one, describes.
func (p *packer) addFile(ctx context.Context, url string, size int64, sum string) error {
	file, err := p.store.Open(ctx, exchange.UnescapePath(url))
	if err != nil {
		return err
	}
	defer file.Close()
	got, err := p.add(p.nameOf(url), size, file)
	if err == nil && len(sum) == len(got) && !strings.EqualFold(sum, got) {
		return errors.New(p.nameOf(url) + " differs from its MD5 in the archive: it was damaged on the way, or on the site")
	}
	return err
}

// nameOf returns the path that a file has in the archive.
func (p *packer) nameOf(url string) string {
	return strings.TrimPrefix(exchange.UnescapePath(p.call.Index.Site.InMember(url)), "archive/")
}

func (p *packer) add(name string, size int64, content io.Reader) (sum string, err error) {
	name = exchange.SafeName(name)
	checksum := zipstream.NewMD5()
	err = p.zip.Add(name, size, io.TeeReader(content, checksum))
	sum = checksum.Hex()
	p.manifest.WriteString(sum + "  " + name + "\n")
	return sum, err
}

func (p *packer) finish() error {
	for _, list := range [][2]string{
		{elsewhereName, p.elsewhere.String()}, {volumesName, p.onVolumes.String()},
		{untransformedName, p.untransformed.String()}, {warningsName, p.warnings.String()},
	} {
		if name, text := list[0], list[1]; text != "" {
			if _, err := p.add(name, int64(len(text)), strings.NewReader(text)); err != nil {
				return err
			}
		}
	}
	manifest := p.manifest.String()
	if err := p.zip.Add(manifestName, int64(len(manifest)), strings.NewReader(manifest)); err != nil {
		return err
	}
	return p.zip.Close()
}
