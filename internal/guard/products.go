package guard

import (
	"context"
	"slices"
	"strings"

	"github.com/cespare/xxhash/v2"

	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/search/shard"
)

// idSet holds identifiers by their hashes.
type idSet map[uint64]struct{}

func (s idSet) add(id string) { s[xxhash.Sum64String(id)] = struct{}{} }

func (s idSet) has(id string) bool {
	_, found := s[xxhash.Sum64String(id)]
	return found
}

// compareProducts finds the LIDVIDs that would go, and the folders that would pass to another bundle.
func (c *comparison) compareProducts(ctx context.Context) error {
	folders := c.old.folders()
	changed := slices.DeleteFunc(slices.Clone(folders), func(folder string) bool { return c.isSame(layout.TransferManifest(folder)) })
	if len(changed) == 0 {
		return nil
	}
	kept, bundles := idSet{}, map[string][]string{}
	for _, folder := range c.next.folders() {
		err := c.next.eachRow(ctx, folder, func(row layout.Transferred) {
			kept.add(row.ID)
			if lid := row.Bundle(); lid != "" {
				bundles[folder] = append(bundles[folder], lid)
			}
		})
		if err != nil {
			return err
		}
	}
	sameArchive := len(changed) < len(folders)
	for _, folder := range changed {
		err := c.old.eachRow(ctx, folder, func(row layout.Transferred) {
			// A product that the bundle now only borrows has left the manifest, but has its page.
			if kept.has(row.ID) || c.next.hasPage(row.ID) {
				sameArchive = true
			} else {
				c.stakes.products.add(row.ID)
			}
			switch lid, now := row.Bundle(), bundles[folder]; {
			case lid == "" || len(now) == 0:
			case slices.Contains(now, lid):
				sameArchive = true // though a delta given alone has no LIDVID of the site
			default:
				c.stakes.folders.add(archivePrefix + folder + "/ is " + lid + ", and would be " + now[0])
			}
		})
		if err != nil {
			return err
		}
	}
	if !sameArchive && c.stakes.products.count > 0 {
		c.stakes.replaced = anotherArchive
	}
	return nil
}

// isSame reports whether both sites have a manifest, with the same bytes.
func (c *comparison) isSame(manifest string) bool {
	then, had := c.old.manifests[manifest]
	now, has := c.next.manifests[manifest]
	return had && has && then == now
}

func (s *side) hasPage(id string) bool { return s.sums.has(layout.ProductPage(lidvid.Split(id))) }

// comparePortals goes by their indexes, as a portal has neither manifests nor product pages.
func (c *comparison) comparePortals(ctx context.Context) error {
	then, _ := c.old.sums.get(shard.SitePath)
	if now, _ := c.next.sums.get(shard.SitePath); now == then || c.old.index == nil {
		return nil
	}
	kept := idSet{}
	if err := eachLIDVID(ctx, c.next.index, kept.add); err != nil {
		return err
	}
	err := eachLIDVID(ctx, c.old.index, func(id string) {
		if !kept.has(id) {
			c.stakes.products.add(strings.Clone(id))
		}
	})
	if !isDamage(err) {
		return err
	}
	// What a damaged index held can only be told by its sites.
	for _, member := range c.old.index.Site.Members {
		if !slices.ContainsFunc(c.next.index.Site.Members, func(now shard.Member) bool { return now.Root == member.Root }) {
			c.stakes.members.add(member.Root)
		}
	}
	return nil
}

// eachLIDVID visits those of the archives' own products.
func eachLIDVID(ctx context.Context, ix *index.Index, visit func(string)) error {
	const atOnce = 2000
	for first := 0; first < ix.Len(); first += atOnce {
		hits := make([]index.Hit, min(atOnce, ix.Len()-first))
		for i := range hits {
			hits[i].Number = first + i
		}
		rows, err := ix.Rows(ctx, hits)
		if err != nil {
			return err
		}
		for _, row := range rows {
			if row.First(field.External) == "" {
				visit(row.First(field.LIDVID))
			}
		}
	}
	return nil
}
