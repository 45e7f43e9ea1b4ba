// Package holding reads the archived files that records point to, from the site or from where they
// are hosted, and holds each to the archive's MD5. Only the index says which files are read, never a label.
package holding

import (
	"bufio"
	"context"
	"crypto/md5"
	"encoding/hex"
	"errors"
	"fmt"
	"hash"
	"io"
	"io/fs"
	"path"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/pds3"
	"github.com/pdssite/pdssite/internal/pds3/odl"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/search/shard"
)

// Fetcher is a store that may leave its site. Those of `serve` and the browser do not.
type Fetcher interface {
	// OpenHosted streams a file by a URL for which exchange.IsAbsolute holds. member is the root
	// of the portal's member that it lies in, or "".
	OpenHosted(ctx context.Context, url, member string) (io.ReadCloser, error)
}

type rereadingKey struct{}

// Rereading marks what is opened with the context as worth keeping, for a store that downloads.
func Rereading(ctx context.Context) context.Context {
	return context.WithValue(ctx, rereadingKey{}, true)
}

// IsRereading reports whether a context has that mark.
func IsRereading(ctx context.Context) bool { return ctx.Value(rereadingKey{}) != nil }

// Files are those of one site.
type Files struct {
	Store index.Store
	Site  *shard.Manifest
}

// File is an archived file, as a record has it.
type File struct {
	URL string
	// MD5 is "", and Size 0, where the archive does not say.
	MD5  string
	Size int64
}

// Label returns a record's label, of which it has one or none.
func Label(record field.Record) []File {
	return listed(record, field.LabelURL, field.LabelMD5, field.LabelSize)
}

// Data returns the files that a record's label describes.
func Data(record field.Record) []File {
	return listed(record, field.DataURL, field.DataMD5, field.DataSize)
}

func listed(record field.Record, urlField, sumField, sizeField string) []File {
	urls, sums, sizes := record.Values(urlField), record.Values(sumField), record.Values(sizeField)
	files := make([]File, len(urls))
	for i, url := range urls {
		files[i].URL = url
		if len(sums) == len(urls) && len(sums[i]) == 2*md5.Size {
			files[i].MD5 = sums[i]
		}
		if len(sizes) == len(urls) {
			files[i].Size, _ = strconv.ParseInt(sizes[i], 10, 64)
		}
	}
	return files
}

// Named returns the place of the file that a label's file_name means, or -1. Its letter case may differ.
func Named(files []File, name string) int {
	name = path.Base(name)
	found := -1
	for i, file := range files {
		own := path.Base(exchange.UnescapePath(file.URL))
		if own == name {
			return i
		}
		if found < 0 && strings.EqualFold(own, name) {
			found = i
		}
	}
	return found
}

// Name returns the path that a file has in the archive, or else on its host.
func (f Files) Name(url string) string { return exchange.LocalPath(f.Site.InMember(url)) }

// OutOfReach is a file that the store cannot open.
type OutOfReach struct {
	Name string
	// Volume is the one of a set that has it, or 0 for a file outside the site.
	Volume int
}

func (e *OutOfReach) Error() string {
	if e.Volume > 0 {
		return fmt.Sprintf("%s is on volume %d of this set", e.Name, e.Volume)
	}
	return e.Name + " is hosted outside this site, which a browser or `pdssite serve` does not leave"
}

// Reach returns an *OutOfReach for a file that Open would not even try.
func (f Files) Reach(file File) error {
	if volume := f.Site.Volumes.Other(exchange.UnescapePath(file.URL)); volume > 0 {
		return &OutOfReach{f.Name(file.URL), volume}
	}
	if _, able := f.Store.(Fetcher); !able && exchange.IsAbsolute(file.URL) {
		return &OutOfReach{Name: f.Name(file.URL)}
	}
	return nil
}

// Open streams a file, which ends in an error if it is not what the archive's MD5 describes.
func (f Files) Open(ctx context.Context, file File) (content io.ReadCloser, err error) {
	err = f.Reach(file)
	switch {
	case err != nil:
	case !exchange.IsAbsolute(file.URL):
		content, err = f.Store.Open(ctx, exchange.UnescapePath(file.URL))
	default:
		member := strings.TrimSuffix(file.URL, f.Site.InMember(file.URL))
		content, err = f.Store.(Fetcher).OpenHosted(ctx, file.URL, member)
	}
	if err != nil {
		return nil, err
	}
	return Checked(content, f.Name(file.URL), file.MD5), nil
}

// ReadLabel fetches and parses a record's label. A PDS3 label may include others of the record's files.
func (f Files) ReadLabel(ctx context.Context, file File, data []File) (*label.Node, error) {
	content, err := f.Open(Rereading(ctx), file)
	if err != nil {
		return nil, err
	}
	defer content.Close()
	return ParseLabel(f.Name(file.URL), content, pds3.Source{
		Name: path.Base(f.Name(file.URL)),
		Find: func(name, _ string) (string, int64, bool) {
			for _, each := range data {
				if own := path.Base(f.Name(each.URL)); pds3.Plain(own) == pds3.Plain(path.Base(name)) {
					return own, each.Size, true
				}
			}
			return "", 0, false
		},
		Open: func(name string) (io.ReadCloser, error) {
			if at := Named(data, name); at >= 0 {
				return f.Open(Rereading(ctx), data[at])
			}
			return nil, fs.ErrNotExist
		},
	})
}

// LabelError is a label that arrived whole, and cannot be parsed.
type LabelError struct{ error }

// ParseLabel is the one way from a label that lies on a site or a host to its tree.
func ParseLabel(name string, content io.Reader, source pds3.Source) (*label.Node, error) {
	buffered := bufio.NewReaderSize(content, pds3.HeadSize)
	head, err := buffered.Peek(pds3.HeadSize)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if pds3.Is(source.Name, head) {
		return parsePDS3(name, buffered, source)
	}
	text, err := io.ReadAll(io.LimitReader(buffered, label.MaxSize+1))
	if err != nil {
		return nil, err
	}
	if len(text) > label.MaxSize {
		return nil, LabelError{errors.New(name + " is too large for a label")}
	}
	doc, err := label.Parse(text)
	if err != nil {
		return nil, LabelError{fmt.Errorf("%s is not a readable PDS4 label (%w)", name, err)}
	}
	return doc.Root, nil
}

func parsePDS3(name string, content io.Reader, source pds3.Source) (*label.Node, error) {
	text, err := odl.Read(content, 0)
	if err == nil && pds3.IsLabelName(source.Name) { // its checksum is told at its end
		_, err = io.Copy(io.Discard, io.LimitReader(content, odl.MaxSize))
	}
	if err != nil {
		return nil, err
	}
	product, err := pds3.Translate(text, source)
	if err != nil {
		return nil, LabelError{fmt.Errorf("%s is not a readable PDS3 label (%w)", name, err)}
	}
	return product.Root, nil
}

// ErrDamaged is wrapped by the error of a file that differs from its MD5.
var ErrDamaged = errors.New("it was damaged on the way, or on the site")

// Checked returns content that ends in an error unless it has the MD5. Without one it is as given.
func Checked(content io.ReadCloser, name, sum string) io.ReadCloser {
	if sum == "" {
		return content
	}
	return &checked{content, md5.New(), name, sum}
}

type checked struct {
	io.ReadCloser
	hash      hash.Hash
	name, sum string
}

func (c *checked) Read(into []byte) (int, error) {
	n, err := c.ReadCloser.Read(into)
	c.hash.Write(into[:n])
	if errors.Is(err, io.EOF) && !strings.EqualFold(hex.EncodeToString(c.hash.Sum(nil)), c.sum) {
		err = fmt.Errorf("%s differs from its MD5 in the archive: %w", c.name, ErrDamaged)
	}
	return n, err
}
