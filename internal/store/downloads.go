package store

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"sync"

	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/search/holding"
	"github.com/pdssite/pdssite/internal/userinfo"
	"github.com/pdssite/pdssite/internal/web"
)

// Downloads fetches files from any host. What is read to its end under holding.Rereading
// is kept in a temporary folder, and so downloaded once. The zero value is ready.
type Downloads struct {
	lock   sync.Mutex
	folder string
	whole  map[string]string // the copy of each address
}

// hostClient follows no redirect to a host that nobody has named.
var hostClient = web.Client{StaysOnHost: true}

// ErrNotFound is wrapped by the error for an address at which its host has nothing.
var ErrNotFound = errors.New("its host has no such file")

// Get streams the file at an address.
func (d *Downloads) Get(ctx context.Context, address string) (io.ReadCloser, error) {
	return d.kept(ctx, address, func() (io.ReadCloser, error) {
		var header http.Header
		if IsGzip(address) {
			header = http.Header{"Accept-Encoding": {"identity"}}
		}
		response, err := hostClient.Do(ctx, http.MethodGet, address, header) //nolint:bodyclose // the caller's
		if err == nil && response.StatusCode == http.StatusOK {
			return response.Body, nil
		}
		if err == nil {
			response.Body.Close()
			err = ErrNotFound
			if response.StatusCode != http.StatusNotFound && response.StatusCode != http.StatusGone {
				err = errors.New("the server answered " + response.Status)
			}
		}
		return nil, fmt.Errorf("%s cannot be read: %w", userinfo.Shown(address), err)
	})
}

// Close removes the copies.
func (d *Downloads) Close() error { return os.RemoveAll(d.folder) }

func (d *Downloads) kept(ctx context.Context, address string, download func() (io.ReadCloser, error)) (io.ReadCloser, error) {
	d.lock.Lock()
	copied := d.whole[address]
	d.lock.Unlock()
	if copied != "" {
		return os.Open(copied)
	}
	content, err := download()
	if err != nil || !holding.IsRereading(ctx) {
		return content, err
	}
	file, err := d.create()
	if err != nil {
		content.Close()
		return nil, fault.Machine("cannot make a temporary file: %w", err)
	}
	return &copying{content, file, func() {
		d.lock.Lock()
		defer d.lock.Unlock()
		d.whole[address] = file.Name()
	}}, nil
}

func (d *Downloads) create() (_ *os.File, err error) {
	d.lock.Lock()
	defer d.lock.Unlock()
	if d.folder == "" {
		if d.folder, err = os.MkdirTemp("", "pdssite-downloads-"); err != nil {
			return nil, err
		}
		d.whole = map[string]string{}
	}
	return os.CreateTemp(d.folder, "")
}

type copying struct {
	from    io.ReadCloser
	to      *os.File
	isWhole func()
}

func (c *copying) Read(into []byte) (int, error) {
	n, err := c.from.Read(into)
	if _, failure := c.to.Write(into[:n]); failure != nil {
		return 0, fault.Machine("cannot keep a download: %w", failure)
	}
	if errors.Is(err, io.EOF) {
		c.isWhole()
	}
	return n, err
}

func (c *copying) Close() error { return errors.Join(c.from.Close(), c.to.Close()) }
