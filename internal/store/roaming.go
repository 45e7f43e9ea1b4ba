package store

import (
	"context"
	"fmt"
	"io"
	"net/url"
	"strings"
)

// site is a Folder or a *Remote.
type site interface {
	Fetch(ctx context.Context, paths []string) ([][]byte, error)
	Open(ctx context.Context, path string) (io.ReadCloser, error)
	Manifest(ctx context.Context, root string) ([]byte, error)
}

// Roaming is a site together with the hosts and portal members that its records name. It is
// for a user's own command: a server must not fetch from elsewhere at a stranger's request.
type Roaming struct {
	site
	Downloads
	// URL is that of a site on a web server, as in Remote, and "" for a folder.
	URL string
}

// NewRoaming takes a site's folder or address. Close removes what was downloaded.
func NewRoaming(place string) (*Roaming, error) {
	if !IsURL(place) {
		return &Roaming{site: Folder(place)}, nil
	}
	remote, err := NewRemote(place)
	if err != nil {
		return nil, err
	}
	return &Roaming{site: remote, URL: remote.URL}, nil
}

// Open streams one of the site's own files.
func (r *Roaming) Open(ctx context.Context, path string) (io.ReadCloser, error) {
	if r.URL == "" {
		return r.site.Open(ctx, path)
	}
	return r.kept(ctx, path, func() (io.ReadCloser, error) { return r.site.Open(ctx, path) })
}

// OpenHosted makes it a holding.Fetcher. On disk, no link leads outside a portal's members.
func (r *Roaming) OpenHosted(ctx context.Context, link, member string) (io.ReadCloser, error) {
	if IsURL(link) {
		return r.Get(ctx, link)
	}
	if remote, ok := r.site.(*Remote); ok {
		address, err := remote.resolve(link)
		if err != nil {
			return nil, err
		}
		return r.Get(ctx, address)
	}
	if !strings.HasPrefix(member, "../") {
		return nil, fmt.Errorf("%s cannot be found from a folder: give the site by its address", link)
	}
	folder, err := r.site.(Folder).member(member)
	if err != nil {
		return nil, err
	}
	path, err := url.PathUnescape(link[len(member):])
	if err != nil {
		return nil, err
	}
	return folder.Open(ctx, path)
}
