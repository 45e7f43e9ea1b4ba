// Package guard keeps a site from losing what it has published. build, join, merge and
// deploy each show it the site that is there and the one that would replace it,
// before they change anything.
//
// It goes by the two sites' own lists, so it needs no cache and knows every format.
package guard

import (
	"context"
	"errors"
	"iter"

	"golang.org/x/sync/errgroup"

	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/search/shard"
)

// Site is a site or a portal.
type Site struct {
	// Store gives a *store.MissingError or fs.ErrNotExist for a file that is absent.
	Store index.Store
	// Files are those of its checksum list, in any order. They are visited more than once.
	Files iter.Seq2[layout.Checksum, error]
}

// Options says what may change.
type Options struct {
	// Place names the old site in the refusal.
	Place string
	// FrozenData refuses other data under a published LIDVID even where its label has changed too.
	FrozenData bool
	// Mending, if set, returns the paths of those changes that mend a finding, which may then go ahead.
	Mending func(context.Context, []Change) (map[string]bool, error)
}

// Change is a data file that would get other bytes under a published LIDVID, whose label stays as it is.
type Change struct {
	// Path is below the archive's folder.
	Path, LIDVID string
	was          content
}

// Replaces reports whether an MD5, in hexadecimal, is that of the published file.
func (c Change) Replaces(md5 string) bool { return parse(md5) == c.was }

// Check returns an error that lists what is at stake, unless next keeps all that old
// has published. An old site without files has nothing to lose.
func Check(ctx context.Context, old, next Site, options Options) error {
	c := &comparison{Options: options, old: &side{Site: old}, next: &side{Site: next}}
	if err := c.compare(ctx); err != nil {
		return err
	}
	return c.stakes.refusal(options.Place)
}

type comparison struct {
	Options
	old, next *side
	stakes    stakes
}

func (c *comparison) compare(ctx context.Context) (err error) {
	if err := c.onBothSides((*side).readList); err != nil || c.old.listed == 0 {
		return err
	}
	if c.next.index, err = index.Open(ctx, c.next.Store); err != nil {
		return err
	}
	if c.old.index, err = index.Open(ctx, c.old.Store); err != nil && !isDamage(err) {
		return err
	}
	switch wasPortal, isPortal := c.old.isPortal(), c.next.isPortal(); {
	case wasPortal && isPortal:
		return c.comparePortals(ctx)
	case wasPortal:
		c.stakes.replaced = "holds a portal, which a site would replace"
		return nil
	case isPortal:
		c.stakes.replaced = "holds a site, which a portal would replace"
		return nil
	}
	if err := c.compareProducts(ctx); err != nil {
		return err
	}
	return c.compareFiles(ctx)
}

// onBothSides does the same work on each site, at once.
func (c *comparison) onBothSides(work func(*side) error) error {
	var sides errgroup.Group
	sides.Go(func() error { return work(c.old) })
	sides.Go(func() error { return work(c.next) })
	return sides.Wait()
}

// isDamage tells a file that a repair is about to mend from a host that fails.
func isDamage(err error) bool {
	_, damaged := errors.AsType[*index.DamagedError](err)
	return damaged || isAbsent(err)
}

func (s *side) isPortal() bool {
	if s.index == nil { // its site.json is damaged, but only a site has manifests
		return len(s.manifests) == 0 && s.sums.has(shard.SitePath)
	}
	return len(s.index.Site.Members) > 0
}
