package store

import (
	"context"
	"net/url"
	"path/filepath"
	"time"

	"github.com/pdssite/pdssite/internal/search/shard"
)

// memberPatience is how long a portal's member may keep an answer waiting.
const memberPatience = 5 * time.Second

// Manifest returns the site.json of a portal's member: the one file outside its
// own folder that a portal's server opens.
func (f Folder) Manifest(ctx context.Context, root string) ([]byte, error) {
	if IsURL(root) {
		return remoteManifest(ctx, root)
	}
	member, err := f.member(root)
	if err != nil {
		return nil, err
	}
	return fetch(ctx, member.Open, shard.SitePath)
}

func (f Folder) member(root string) (Folder, error) {
	path, err := url.PathUnescape(root)
	if err != nil {
		return "", err
	}
	// Links climb the path as it is written, so this does too.
	folder, err := filepath.Abs(string(f))
	return Folder(filepath.Join(folder, filepath.FromSlash(path))), err
}

// Manifest returns the site.json of a portal's member.
func (r *Remote) Manifest(ctx context.Context, root string) ([]byte, error) {
	address, err := r.resolve(root)
	if err != nil {
		return nil, err
	}
	return remoteManifest(ctx, address)
}

// resolve follows a link from the site's root. The result is not to be shown.
func (r *Remote) resolve(link string) (string, error) {
	address, err := url.Parse(r.private)
	if err == nil {
		address, err = address.Parse(link)
	}
	if err != nil {
		return "", err
	}
	return address.String(), nil
}

func remoteManifest(ctx context.Context, address string) ([]byte, error) {
	member, err := NewRemote(address)
	if err != nil {
		return nil, err
	}
	member.client.Attempts = 3 // an answer is waiting
	ctx, cancel := context.WithTimeout(ctx, memberPatience)
	defer cancel()
	return fetch(ctx, member.Open, shard.SitePath)
}
