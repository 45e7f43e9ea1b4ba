package deeparchive

import (
	"bytes"
	"crypto/md5"
	"embed"
	"encoding/hex"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"
	"text/template"

	"github.com/pdssite/pdssite/generator/internal/output"
	"github.com/pdssite/pdssite/generator/internal/wording"
	"github.com/pdssite/pdssite/internal/layout"
)

// columnWidth is that of both columns of the transfer manifest.
const columnWidth = 255

// nasaManifests is where the PDS keeps SIP manifests, by year.
const nasaManifests = "https://pds.nasa.gov/data/pds4/manifests/"

//go:embed *.tmpl
var sources embed.FS

var labels = template.Must(template.ParseFS(sources, "*.tmpl"))

// Options says where the bundle is public.
type Options struct {
	BaseURL string
	Hosts   layout.Hosts
	// Provider is the provider_site_id of the node that submits it.
	Provider string
}

// HasAddress reports whether the bundle's files have public URLs, without which there is no SIP.
func (p *Package) HasAddress(options Options) bool {
	return options.BaseURL != "" || options.Hosts.Elsewhere(p.top)
}

// table is a manifest as a label describes it.
type table struct {
	Name, MD5 string
	Size      int64
	Records   int
}

// view is what the labels' templates get.
type view struct {
	Name, Date, Bundle, Title string
	Checksums, Transfer, SIP  table
	AIPChecksum, URL          string
	Provider                  string
}

// Write adds the AIP, and the SIP if the bundle HasAddress.
func (p *Package) Write(files output.Files, options Options) (err error) {
	v := view{
		Name: p.stem() + "_" + p.day(), Date: p.date, Bundle: p.bundle.ID.String(),
		Title: wording.Shorten(p.bundle.Heading(), 200), Provider: options.Provider,
	}
	if v.Checksums, err = writeTable(files, p.pathOf("checksum_manifest", ".tab"), p.checksumRows); err != nil {
		return err
	}
	if v.Transfer, err = writeTable(files, p.pathOf("transfer_manifest", ".tab"), p.transferRows); err != nil {
		return err
	}
	if v.AIPChecksum, err = writeLabel(files, p.AIP(), "aip.tmpl", v); err != nil || !p.HasAddress(options) {
		return err
	}
	manifest := p.pathOf("sip", ".tab")
	v.SIP, err = writeTable(files, manifest, func(row rowFunc) error { return p.submissionRows(row, options) })
	if err != nil {
		return err
	}
	v.URL = options.BaseURL + manifest
	if options.BaseURL == "" {
		v.URL = nasaManifests + p.date[:4] + "/" + v.SIP.Name
	}
	_, err = writeLabel(files, p.SIP(), "sip.tmpl", v)
	return err
}

// rowFunc writes one record, given in pieces and without its end.
type rowFunc func(pieces ...string)

func writeTable(files output.Files, name string, rows func(rowFunc) error) (table, error) {
	described := table{Name: path.Base(name)}
	file, err := files.Stream(name, func(out io.Writer) error {
		var line []byte
		return rows(func(pieces ...string) {
			line = line[:0]
			for _, piece := range pieces {
				line = append(line, piece...)
			}
			line = append(line, "\r\n"...)
			_, _ = out.Write(line) // Stream reports the error
			described.Records++
		})
	})
	described.MD5, described.Size = fmt.Sprintf("%x", file.MD5), file.Size
	return described, err
}

func writeLabel(files output.Files, name, form string, v view) (checksum string, err error) {
	var text bytes.Buffer
	if err := labels.ExecuteTemplate(&text, form, v); err != nil {
		return "", err
	}
	return fmt.Sprintf("%x", md5.Sum(text.Bytes())), files.Write(name, text.Bytes())
}

// eachFile visits the package's, folder by folder.
func (p *Package) eachFile(visit func(path string, file listed)) {
	for each := range p.archive.RootOf(p.bundle).Folder.Files() {
		if file, included := p.files.Get(each.Path); included {
			visit(each.Path, file)
		}
	}
}

func (p *Package) checksumRows(row rowFunc) error {
	p.eachFile(func(path string, file listed) { row(hex.EncodeToString(file.sum[:]), "\t", path[len(p.top):]) })
	return nil
}

func (p *Package) transferRows(row rowFunc) error {
	blanks := strings.Repeat(" ", columnWidth)
	for _, product := range p.products {
		outline, err := p.archive.Outline(product)
		if err != nil {
			return err
		}
		id := product.ID.String()
		for _, file := range filesOf(outline) {
			within := file.Path[len(p.top)-1:]
			row(id, blanks[len(id):], within, blanks[len(within):])
		}
	}
	return nil
}

func (p *Package) submissionRows(row rowFunc, options Options) error {
	p.eachFile(func(path string, file listed) {
		for _, number := range slices.Insert(slices.Clone(p.alsoOf[path]), 0, file.product) {
			row(hex.EncodeToString(file.sum[:]), "\tMD5\t", options.Hosts.URL(options.BaseURL, path), "\t", p.products[number].ID.String())
		}
	})
	return nil
}
