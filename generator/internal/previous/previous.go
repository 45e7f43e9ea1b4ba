// Package previous opens the last release, whether that is a bundle or a site, and
// gives both the same form.
package previous

import (
	"context"
	"fmt"
	"os"
	"path/filepath"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/read"
	"github.com/pdssite/pdssite/internal/search/shard"
	"github.com/pdssite/pdssite/internal/store"
)

// Open returns what the options' Previous folders, packed files or sites hold
// together, or nil for none. The caller must Close it.
func Open(ctx context.Context, reading read.Options) (*archive.Previous, error) {
	if len(reading.Previous) == 0 {
		return nil, nil
	}
	previous := &archive.Previous{}
	var bundles []string
	for _, place := range reading.Previous {
		if _, err := os.Stat(filepath.Join(place, shard.SitePath)); err != nil && !store.IsURL(place) {
			bundles = append(bundles, place)
		} else if err := addSite(ctx, previous, place); err != nil {
			return nil, fmt.Errorf("the previous release %w", err)
		}
	}
	if bundles != nil {
		shelf, err := addBundles(ctx, previous, bundles, reading)
		if err != nil {
			return nil, fmt.Errorf("the previous release: %w", err)
		}
		previous.Held = shelf
	}
	return previous, nil
}

func publishedOf(product *archive.Product, shelf archive.Shelf, number int) *archive.Published {
	name := archive.Name{ID: product.ID, Class: product.Class, Title: product.Title}
	return &archive.Published{Name: name, Members: product.Members, Shelf: shelf, Number: number}
}
