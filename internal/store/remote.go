package store

import (
	"context"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/userinfo"
	"github.com/pdssite/pdssite/internal/web"
)

const connections = 16

// Remote is a site on a web server, which needs to do no more than serve files.
type Remote struct {
	// URL is the site's root, with a final slash and without credentials.
	URL string
	// private is the same with them.
	private string
	client  web.Client
}

// NewRemote takes the address of a site's root, home page or manifest.
func NewRemote(address string) (*Remote, error) {
	root, err := url.Parse(address)
	if err != nil || root.Host == "" {
		return nil, fmt.Errorf("%q is not the address of a site: write it as https://HOST/PATH/", userinfo.Shown(address))
	}
	root.RawQuery, root.Fragment = "", ""
	base := strings.TrimSuffix(strings.TrimSuffix(root.String(), "/index.html"), "/site.json")
	base = strings.TrimSuffix(base, "/") + "/"
	return &Remote{URL: userinfo.Strip(base), private: base}, nil
}

// Address returns where to ask for a link from the site's root. It is not to be shown.
func (r *Remote) Address(link string) string { return r.private + link }

// Fetch downloads whole files.
func (r *Remote) Fetch(ctx context.Context, paths []string) ([][]byte, error) {
	return FetchAll(ctx, r.Open, paths, connections)
}

// Open streams one file. web.IsDown tells a fault of the host from one of the site.
func (r *Remote) Open(ctx context.Context, path string) (io.ReadCloser, error) {
	return r.open(ctx, path, nil)
}

// OpenFresh is Open past any cache on the way.
func (r *Remote) OpenFresh(ctx context.Context, path string) (io.ReadCloser, error) {
	return r.open(ctx, path, http.Header{"Cache-Control": {"no-cache"}})
}

func (r *Remote) open(ctx context.Context, path string, header http.Header) (io.ReadCloser, error) {
	response, err := r.Request(ctx, http.MethodGet, path, header) //nolint:bodyclose // the caller's
	if err != nil {
		return nil, fmt.Errorf("%s cannot be read: %w", path, err)
	}
	switch response.StatusCode {
	case http.StatusOK:
		return response.Body, nil
	case http.StatusNotFound, http.StatusGone:
		err = &MissingError{path}
	default:
		err = fmt.Errorf("%s cannot be read: the server answered %s", path, response.Status)
	}
	response.Body.Close()
	return nil, err
}

// Request returns the host's answer about a file, whatever that is.
func (r *Remote) Request(ctx context.Context, method, path string, header http.Header) (*http.Response, error) {
	if IsGzip(path) {
		asked := http.Header{"Accept-Encoding": {"identity"}}
		maps.Copy(asked, header)
		header = asked
	}
	return r.client.Do(ctx, method, r.Address(layout.Escape(path)), header)
}

// IsGzip reports a file that is gzipped in itself. Hosts may call that its
// Content-Encoding, which must then not be undone.
func IsGzip(name string) bool {
	return slices.Contains([]string{".gz", ".tgz", ".svgz"}, strings.ToLower(path.Ext(name)))
}
