// Package store gives the engine a site's files, from a folder or from a
// static web server. Its errors name the file at fault.
package store

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/pdssite/pdssite/internal/userinfo"
	"golang.org/x/sync/errgroup"
)

// maxFileSize bounds a shard or manifest, which may come from any server.
const maxFileSize = 256 << 20

// IsURL reports whether a site is named by its address and not by its folder.
func IsURL(site string) bool {
	site = strings.ToLower(site)
	return strings.HasPrefix(site, "http://") || strings.HasPrefix(site, "https://")
}

type opener func(ctx context.Context, path string) (io.ReadCloser, error)

// FetchAll reads whole files, so many at once.
func FetchAll(ctx context.Context, open opener, paths []string, parallel int) ([][]byte, error) {
	files := make([][]byte, len(paths))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(parallel)
	for i, path := range paths {
		group.Go(func() (err error) {
			files[i], err = fetch(ctx, open, path)
			return err
		})
	}
	return files, group.Wait()
}

func fetch(ctx context.Context, open opener, path string) ([]byte, error) {
	file, err := open(ctx, path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, maxFileSize+1))
	switch {
	case err != nil:
		return nil, fmt.Errorf("reading %s: %w", path, err)
	case len(data) > maxFileSize:
		return nil, fmt.Errorf("%s is far too large for a file of the index: copy or build the site again", path)
	}
	return data, nil
}

// Interruptible returns a reader that fails once the context has ended.
func Interruptible(ctx context.Context, from io.Reader) io.Reader {
	return interruptible{ctx, from}
}

type interruptible struct {
	ctx  context.Context
	from io.Reader
}

func (r interruptible) Read(buffer []byte) (int, error) {
	if err := r.ctx.Err(); err != nil {
		return 0, err
	}
	return r.from.Read(buffer)
}

// MissingError is a file that the site should have.
type MissingError struct {
	Path string
}

func (e *MissingError) Error() string {
	return e.Path + " is missing from the site: copy or build the site again"
}

// NoSite rewords the failure to open a site that has no manifest at all.
func NoSite(site string, err error) error {
	site = userinfo.Shown(site)
	if missing, ok := errors.AsType[*MissingError](err); ok {
		return fmt.Errorf("%s is not a site, as it has no %s: make one with `pdssite build BUNDLE -o SITE`", site, missing.Path)
	}
	return fmt.Errorf("%s: %w", site, err)
}
