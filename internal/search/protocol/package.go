//go:build !lean

package protocol

import (
	"archive/zip"
	"compress/flate"
	"context"
	"crypto/md5"
	"encoding/hex"
	"errors"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/pdssite/pdssite/internal/pds4/transform"
	"github.com/pdssite/pdssite/internal/search/dialect"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/search/query"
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
	zip       *zip.Writer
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
	p := &packer{call: r.Call, store: r.Store, zip: newZIP(w), packed: map[string]bool{}, format: format}
	err = results.Each(ctx, func(_ index.Hit, record field.Record) error {
		if err := p.addFiles(ctx, record.Values(field.LabelURL), record.Values(field.LabelMD5)); err != nil {
			return err
		}
		if p.format != "" {
			if err := p.addTransformed(ctx, record); err != nil {
				return err
			}
		}
		return p.addFiles(ctx, record.Values(field.DataURL), record.Values(field.DataMD5))
	})
	if err != nil {
		return err
	}
	return p.finish()
}

func (p *packer) addFiles(ctx context.Context, urls, sums []string) error {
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
		var sum string
		if len(sums) == len(urls) {
			sum = sums[i]
		}
		if err := p.addFile(ctx, url, sum); err != nil {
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
func (p *packer) addFile(ctx context.Context, url, sum string) error {
	file, err := p.store.Open(ctx, exchange.UnescapePath(url))
	if err != nil {
		return err
	}
	defer file.Close()
	got, err := p.add(p.nameOf(url), file)
	if err == nil && len(sum) == len(got) && !strings.EqualFold(sum, got) {
		return errors.New(p.nameOf(url) + " differs from its MD5 in the archive: it was damaged on the way, or on the site")
	}
	return err
}

// nameOf returns the path that a file has in the archive.
func (p *packer) nameOf(url string) string {
	return strings.TrimPrefix(exchange.UnescapePath(p.call.Index.Site.InMember(url)), "archive/")
}

func (p *packer) add(name string, content io.Reader) (sum string, err error) {
	name = exchange.SafeName(name)
	checksum := md5.New()
	err = p.write(name, io.TeeReader(content, checksum))
	sum = hex.EncodeToString(checksum.Sum(nil))
	p.manifest.WriteString(sum + "  " + name + "\n")
	return sum, err
}

// newZIP compresses nothing. Files are still framed as deflate's stored blocks, because a reader
// that streams, as Java's does, cannot otherwise find the end of a file whose size follows it.
func newZIP(w io.Writer) *zip.Writer {
	archive := zip.NewWriter(w)
	blocks, err := flate.NewWriter(nil, flate.NoCompression)
	archive.RegisterCompressor(zip.Deflate, func(file io.Writer) (io.WriteCloser, error) {
		blocks.Reset(file)
		return blocks, err
	})
	return archive
}

func (p *packer) write(name string, content io.Reader) error {
	// A fixed date, the format's first, gives the same bytes for the same request.
	header := &zip.FileHeader{Name: name, Method: zip.Deflate, Modified: time.Date(1980, 1, 1, 0, 0, 0, 0, time.UTC)}
	header.SetMode(0o644)
	file, err := p.zip.CreateHeader(header)
	if err != nil {
		return err
	}
	_, err = io.Copy(file, content)
	return err
}

func (p *packer) finish() error {
	for _, list := range [][2]string{
		{elsewhereName, p.elsewhere.String()}, {volumesName, p.onVolumes.String()},
		{untransformedName, p.untransformed.String()}, {warningsName, p.warnings.String()},
	} {
		if name, text := list[0], list[1]; text != "" {
			if _, err := p.add(name, strings.NewReader(text)); err != nil {
				return err
			}
		}
	}
	if err := p.write(manifestName, strings.NewReader(p.manifest.String())); err != nil {
		return err
	}
	return p.zip.Close()
}
