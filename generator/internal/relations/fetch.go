package relations

import (
	"context"
	"crypto/md5"
	"errors"

	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/store"
)

// Fetch returns a site's file, or nil for a site that has none. Unlike a shard it is
// not named by its content, so it is checked against the site's list of checksums.
func Fetch(ctx context.Context, site index.Store) ([]byte, error) {
	list, err := site.Open(ctx, layout.ChecksumsFile)
	if err != nil {
		return nil, err
	}
	defer list.Close()
	var listed *layout.Checksum
	for file, err := range layout.ReadChecksums(list) {
		if err != nil && !errors.Is(err, layout.ErrChecksumLine) {
			return nil, err
		}
		if err == nil && file.Path == layout.Relations {
			listed = &file
			break
		}
	}
	files, err := site.Fetch(ctx, []string{layout.Relations})
	if _, missing := errors.AsType[*store.MissingError](err); missing && listed == nil {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	if listed == nil || listed.MD5 != md5.Sum(files[0]) {
		return nil, fault.Input("%w", &index.DamagedError{Path: layout.Relations, Err: errors.New("it is not what " + layout.ChecksumsFile + " lists")})
	}
	return files[0], nil
}
