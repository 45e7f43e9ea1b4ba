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
// own folder that a portal's reader opens.
func (f Folder) Manifest(ctx context.Context, root string) ([]byte, error) {
	if IsURL(root) {
		return remoteManifest(ctx, root)
	}
	path, err := url.PathUnescape(root)
	if err != nil {
		return nil, err
	}
	// Links climb the path as it is written, so this does too.
	folder, err := filepath.Abs(string(f))
	if err != nil {
		return nil, err
	}
	return fetch(ctx, Folder(filepath.Join(folder, filepath.FromSlash(path))).Open, shard.SitePath)
}

// Manifest returns the site.json of a portal's member.
func (r *Remote) Manifest(ctx context.Context, root string) ([]byte, error) {
	address, err := url.Parse(r.private)
	if err == nil {
		address, err = address.Parse(root)
	}
	if err != nil {
		return nil, err
	}
	return remoteManifest(ctx, address.String())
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
