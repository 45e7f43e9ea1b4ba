package verify

import (
	"bufio"
	"context"
	"crypto/md5"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"net/http"
	"path"
	"strconv"
	"strings"

	"github.com/cespare/xxhash/v2"

	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/store"
	"github.com/pdssite/pdssite/internal/userinfo"
	"github.com/pdssite/pdssite/internal/web"
)

// dataConnections bounds the requests that are made of a data host at once.
const dataConnections = 8

// linked is a label or data file that the site leads to, but does not hold.
type linked struct {
	url string
	// size is -1, and md5 "", where its label gives none.
	size int64
	md5  string
}

// dataTally counts the linked files: all, those that are wrong, and those whose check was partial.
type dataTally struct {
	files, wrong, unsized, unsummed int
}

// held returns the hashes of the site's paths. For one volume of several, those on the others count too.
func (c *checker) held(ctx context.Context, files []layout.Checksum) (map[uint64]bool, error) {
	held := map[uint64]bool{}
	for _, file := range files {
		held[xxhash.Sum64String(file.Path)] = true
	}
	if !held[xxhash.Sum64String(layout.VolumesList)] {
		return held, nil
	}
	list, err := c.source.Open(ctx, layout.VolumesList)
	if err != nil {
		return nil, err
	}
	defer list.Close()
	fmt.Fprintln(c.Out, "This is one volume of several: verify each of the others too.")
	lines := bufio.NewScanner(list)
	for lines.Scan() {
		_, name, _ := strings.Cut(strings.TrimLeft(lines.Text(), " "), "  ")
		held[xxhash.Sum64String(name)] = true
	}
	return held, lines.Err()
}

// checkData goes by the index, whose records hold the very links that readers get.
func (c *checker) checkData(ctx context.Context, seen map[uint64]bool) (tally dataTally, err error) {
	ix, err := index.Open(ctx, c.source)
	if err != nil {
		return tally, err
	}
	var pending []linked
	records := 0
	flush := func() error {
		c.Progress("Checking the data of products", records, ix.Len())
		err := c.checkLinks(ctx, pending, &tally)
		pending = pending[:0]
		return err
	}
	err = ix.EachRecord(ctx, func(record field.Record) error {
		records++
		for _, file := range linksOf(record) {
			if key := xxhash.Sum64String(exchange.UnescapePath(file.url)); !seen[key] {
				seen[key], pending = true, append(pending, file)
			}
		}
		if len(pending) < chunkSize {
			return nil
		}
		return flush()
	})
	if err != nil {
		return tally, err
	}
	return tally, flush()
}

func linksOf(record field.Record) (files []linked) {
	for _, names := range [][3]string{{field.LabelURL, field.LabelSize, field.LabelMD5}, {field.DataURL, field.DataSize, field.DataMD5}} {
		sizes, sums := record.Values(names[1]), record.Values(names[2])
		for i, url := range record.Values(names[0]) {
			file := linked{url: url, size: -1}
			if i < len(sizes) {
				if size, err := strconv.ParseInt(sizes[i], 10, 64); err == nil {
					file.size = size
				}
			}
			if i < len(sums) && len(sums[i]) == 2*md5.Size {
				file.md5 = sums[i]
			}
			files = append(files, file)
		}
	}
	return files
}

func (c *checker) checkLinks(ctx context.Context, files []linked, tally *dataTally) error {
	outcomes, err := checkAll(ctx, dataConnections, files, c.checkLink)
	if err != nil {
		return err
	}
	for i, file := range files {
		tally.files++
		switch {
		case outcomes[i] != nil:
			tally.wrong++
			c.describe(userinfo.Strip(file.url), outcomes[i])
		case file.size < 0:
			tally.unsized++
		}
		if c.MD5 && outcomes[i] == nil && file.md5 == "" {
			tally.unsummed++
		}
	}
	return nil
}

func (c *checker) checkLink(ctx context.Context, file linked) error {
	summed := c.MD5 && file.md5 != ""
	address := file.url
	if host, remote := c.source.(*store.Remote); remote && !exchange.IsAbsolute(address) {
		address = host.Address(address)
	}
	var content io.ReadCloser
	var size int64
	var err error
	if store.IsURL(address) {
		content, size, err = request(ctx, &c.client, address, summed)
	} else {
		content, size, err = openInFolder(store.Folder(c.Site), exchange.UnescapePath(address))
	}
	if err != nil {
		return err
	}
	defer content.Close()
	hash := md5.New()
	if file.size >= 0 && size < 0 || summed && (file.size < 0 || size == file.size) {
		if size, err = io.Copy(hash, store.Interruptible(ctx, content)); err != nil {
			return err
		}
	}
	if file.size >= 0 && size != file.size {
		return changedError(fmt.Sprintf(" (%d bytes, not %d)", size, file.size))
	} else if summed && !strings.EqualFold(hex.EncodeToString(hash.Sum(nil)), file.md5) {
		return changedError(" (another MD5)")
	}
	return nil
}

func openInFolder(site store.Folder, name string) (io.ReadCloser, int64, error) {
	file, info, err := site.OpenFile(name)
	if err != nil {
		return nil, 0, err
	}
	return file, info.Size(), nil
}

// request returns a file's size, or -1 with a body that must be counted. It asks
// for the headers alone unless the content is wanted, or the host gives no size so.
func request(ctx context.Context, client *web.Client, address string, content bool) (io.ReadCloser, int64, error) {
	method := http.MethodHead
	if content {
		method = http.MethodGet
	}
	// Compression would hide the size, and unpack a file that is archived packed.
	response, err := client.Do(ctx, method, address, http.Header{"Accept-Encoding": {"identity"}})
	if err != nil {
		return nil, 0, err
	}
	if response.Header.Get("Content-Encoding") == "gzip" && !store.IsGzip(address) {
		// The host has only a gzipped form, which readers get inflated.
		response.Body.Close()
		content = true
		if response, err = client.Do(ctx, http.MethodGet, address, nil); err != nil {
			return nil, 0, err
		}
	}
	if response.StatusCode == http.StatusOK && (content || response.ContentLength >= 0) {
		return response.Body, response.ContentLength, nil
	}
	response.Body.Close()
	switch {
	case response.StatusCode == http.StatusNotFound || response.StatusCode == http.StatusGone:
		return nil, 0, &store.MissingError{Path: address}
	case !content:
		return request(ctx, client, address, true)
	}
	return nil, 0, errors.New("the server answered " + response.Status)
}

func (c *checker) summariseData(tally dataTally) {
	what := "size"
	if c.MD5 {
		what = "size and MD5"
	}
	switch {
	case tally.files == 0:
		fmt.Fprintln(c.Out, "The site holds every file that it links to, so there were no others to check.")
	case tally.wrong > 0:
		fmt.Fprintf(c.Out,
			"Checked %d linked files by %s, and found %d wrong: correct them on their host, or build again with the right --data-url.\n",
			tally.files, what, tally.wrong)
	default:
		fmt.Fprintf(c.Out, "Checked %d linked files by %s: all are there.\n", tally.files, what)
	}
	if tally.unsized > 0 {
		fmt.Fprintf(c.Out, "The size of %d of them went unchecked, since their labels give none.\n", tally.unsized)
	}
	if tally.unsummed > 0 {
		fmt.Fprintf(c.Out, "The MD5 of %d of them went unchecked, since their labels give none.\n", tally.unsummed)
	}
}

// linksElsewhere reports whether a bundle's checksum manifest names a file that the site lacks.
func (c *checker) linksElsewhere(ctx context.Context, files []layout.Checksum, held map[uint64]bool) bool {
	for _, file := range files {
		folder := path.Base(path.Dir(file.Path))
		if !strings.HasPrefix(file.Path, layout.ManifestsDir) || file.Path != layout.ChecksumManifest(folder) {
			continue
		}
		manifest, err := c.source.Open(ctx, file.Path)
		if err != nil {
			continue // it has been reported
		}
		for listed, err := range layout.ReadChecksums(manifest) {
			if err == nil && !held[xxhash.Sum64String(layout.ArchiveDir+"/"+folder+"/"+listed.Path)] {
				manifest.Close()
				return true
			}
		}
		manifest.Close()
	}
	return false
}
