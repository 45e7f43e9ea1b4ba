//go:build !lean

package protocol

import (
	"archive/zip"
	"compress/flate"
	"context"
	"crypto/md5"
	"encoding/hex"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/pdssite/pdssite/internal/pds4/transform"
	"github.com/pdssite/pdssite/internal/search/dialect"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/holding"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/search/query"
)

const manifestName = "checksums.md5"

// packer copies products into a ZIP, each file once.
type packer struct {
	files    holding.Files
	zip      *zip.Writer
	packed   map[string]bool
	manifest strings.Builder

	// format is what data are converted to, if anything.
	format        string
	untransformed strings.Builder
	warnings      strings.Builder
}

// writePackage streams the matches' labels and files under the paths that they
// have in the archive, and then a manifest for `md5sum -c`. It is refused,
// before it begins, if the store cannot reach every one of them.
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
	p := &packer{files: r.files(), packed: map[string]bool{}, format: format}
	if err := results.Each(ctx, p.checkReach); err != nil {
		return outOfReach(err, "`pdssite query` makes the ZIP")
	}
	p.zip = newZIP(r.Response.Begin(exchange.StatusOK, "application/zip", exchange.Attachment("products.zip")))
	err = results.Each(ctx, func(_ index.Hit, record field.Record) error {
		if p.format == "" {
			return p.addFiles(ctx, slices.Concat(holding.Label(record), holding.Data(record)))
		}
		return p.addTransformed(holding.Rereading(ctx), record)
	})
	if err != nil {
		return err
	}
	return p.finish()
}

func (p *packer) checkReach(_ index.Hit, record field.Record) error {
	for _, file := range slices.Concat(holding.Label(record), holding.Data(record)) {
		if err := p.files.Reach(file); err != nil {
			return err
		}
	}
	return nil
}

func (p *packer) addFiles(ctx context.Context, files []holding.File) error {
	for _, file := range files {
		if p.packed[file.URL] {
			continue
		}
		p.packed[file.URL] = true
		err := p.read(ctx, file, func(content io.Reader) error { return p.add(p.files.Name(file.URL), content) })
		if err != nil {
			return err
		}
	}
	return nil
}

func (p *packer) read(ctx context.Context, file holding.File, use func(io.Reader) error) error {
	content, err := p.files.Open(ctx, file)
	if err != nil {
		return err
	}
	defer content.Close()
	return use(content)
}

func (p *packer) add(name string, content io.Reader) error {
	checksum := md5.New()
	err := p.write(name, io.TeeReader(content, checksum))
	p.manifest.WriteString(hex.EncodeToString(checksum.Sum(nil)) + "  " + name + "\n")
	return err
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
	for _, list := range [][2]string{{untransformedName, p.untransformed.String()}, {warningsName, p.warnings.String()}} {
		if name, text := list[0], list[1]; text != "" {
			if err := p.add(name, strings.NewReader(text)); err != nil {
				return err
			}
		}
	}
	if err := p.write(manifestName, strings.NewReader(p.manifest.String())); err != nil {
		return err
	}
	return p.zip.Close()
}
