// Package portal joins sites that were built apart.
//
// A portal has an index of its own. Its members' products are related by the code
// that relates those of one build, and their stored records then stream through
// the indexer with all that depends on other products made anew. As in a build,
// only a small Product for each label stays in memory.
package portal

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/page"
	"github.com/pdssite/pdssite/generator/internal/publish"
	"github.com/pdssite/pdssite/generator/internal/record"
	"github.com/pdssite/pdssite/generator/internal/relate"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/search/shard"
)

// Options says what to join.
type Options struct {
	// Sites are folders or URLs, and Output is the portal's folder.
	Sites  []string
	Output string
	// Hosted says that the portal has a public address.
	Hosted   bool
	Progress func(stage string, done, total int)
	Warn     func(format string, args ...any)
}

// Portal is joined sites, ready to be published.
type Portal struct {
	publish.Portal
	members []*member
}

// Join reads the sites' identifiers and relates them.
func Join(ctx context.Context, options Options) (*Portal, error) {
	members, err := openMembers(ctx, options)
	if err != nil {
		return nil, err
	}
	p := &Portal{members: members}
	p.Definitions = map[string]string{}
	r := &reader{members: members, sources: map[*archive.Product]source{}}
	stated := map[*archive.Product]*record.Stated{}
	var all []*archive.Product
	for i, m := range members {
		options.Progress("Reading sites", i, len(members))
		products, err := m.products(ctx, stated)
		if err != nil {
			return nil, m.blame(err)
		}
		for number, product := range products {
			r.sources[product] = source{int32(i), int32(number)}
		}
		all = append(all, products...)
		p.list(m, products)
		if err := p.addDefinitions(ctx, m); err != nil {
			return nil, m.blame(err)
		}
		if err := p.listCatalog(ctx, m, options.Warn); err != nil {
			return nil, m.blame(err)
		}
	}
	a, err := relate.Join(ctx, all)
	if err != nil {
		return nil, err
	}
	r.products, r.joiner = a.Products, record.NewJoiner(a, stated)
	p.Products, p.Read = r.products, r.read
	_, p.Home.Products = count(r.products)
	return p, r.warn(ctx, a, all, options.Warn)
}

func (p *Portal) list(m *member, products []*archive.Product) {
	if len(p.Members) == 0 {
		p.Publisher = m.site.Publisher
	} else if p.Publisher != m.site.Publisher {
		p.Publisher = ""
	}
	p.Members = append(p.Members, shard.Member{Root: m.root, Title: m.site.Title, Hash: shard.Hash(m.manifest), Status: m.site.Status})
	shown := page.JoinedSite{Title: m.site.Title, Description: m.site.Description, URL: m.root + "index.html"}
	shown.Review = m.site.Status == shard.InReview
	shown.Collections, shown.Products = count(products)
	p.Home.Sites = append(p.Home.Sites, shown)
}

func (p *Portal) addDefinitions(ctx context.Context, m *member) error {
	ix, err := index.Open(ctx, m)
	if err != nil {
		return err
	}
	definitions, err := ix.Definitions(ctx)
	maps.Copy(p.Definitions, definitions)
	return err
}

func (p *Portal) listCatalog(ctx context.Context, m *member, warn func(format string, args ...any)) error {
	if m.site.Format < 2 {
		warn("%s has format 1, so it has no catalogue, and the API compares its numbers in fixed units: build it again", m.name)
		return p.Catalog.Join(m.root, nil)
	}
	files, err := m.Fetch(ctx, []string{layout.Catalog})
	if err != nil {
		return err
	}
	if err := p.Catalog.Join(m.root, files[0]); err != nil {
		return fault.Input("%w", &index.DamagedError{Path: layout.Catalog, Err: err})
	}
	return nil
}

// LeadsOutside reports whether a relative link leaves the portal's folder.
func (p *Portal) LeadsOutside() bool {
	return slices.ContainsFunc(p.Members, func(m shard.Member) bool { return strings.HasPrefix(m.Root, "../") })
}

// RequireUnchanged fails if a member has been rebuilt since Join began.
func (p *Portal) RequireUnchanged(ctx context.Context) error {
	for _, m := range p.members {
		if err := m.requireUnchanged(ctx); err != nil {
			return err
		}
	}
	return nil
}
