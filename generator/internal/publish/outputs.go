package publish

import (
	"context"

	"github.com/pdssite/pdssite/generator/internal/output"
	"github.com/pdssite/pdssite/generator/internal/page"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/search/shard"
)

// A kind is one kind of output. To give sites another, add a row to outputs.
type kind struct {
	name string
	of   audience
	// folders are those that it fills, and in which nobody has reason to put files of their
	// own. A repair, and a deploy that has lost its list, remove what is left over there.
	folders []string
	// needs names the outputs that must be finished first.
	needs []string
	// reused says that it follows from the products and the settings alone, so that
	// a rebuild in which none of those has changed keeps its files. Others that are
	// costly reuse their work piece by piece.
	reused bool
	// write adds the files. One that is reused must add them all through files.
	write func(p *publisher, ctx context.Context, files output.Files) error
}

// audience says what has an output.
type audience uint8

const (
	sites audience = 1 << iota
	portals
	both = sites | portals
)

// outputs has the longest work first. Each comes after what it needs.
var outputs = []kind{
	{name: "products", of: sites, folders: []string{layout.ProductsDir}, write: (*publisher).writeProducts},
	{name: "archive", of: sites, folders: []string{layout.ManifestsDir}, write: (*publisher).copyArchive},
	{name: "engine", of: both, folders: []string{layout.EngineDir}, write: (*publisher).writeEngine},
	{name: "index", of: sites, folders: []string{shard.Dir}, needs: []string{"products"}, write: (*publisher).writeIndex},
	{name: "index", of: portals, folders: []string{shard.Dir}, write: (*publisher).writePortalIndex},
	{name: "tables", of: both, folders: []string{layout.TablesDir}, needs: []string{"index"}, write: (*publisher).writeTables},
	{name: "catalogue", of: sites, folders: []string{layout.CatalogDir}, needs: []string{"index"}, write: (*publisher).writeCatalog},
	{name: "catalogue", of: portals, folders: []string{layout.CatalogDir}, write: (*publisher).writePortalCatalog},
	{name: "definitions", of: both, needs: []string{"index"}, write: (*publisher).writeDefinitions},
	{name: "packages", of: sites, write: (*publisher).writePackages},
	{
		name: "summaries", of: sites, folders: []string{layout.ListsDir}, needs: []string{"products", "packages"},
		write: (*publisher).writeSummaries,
	},
	{name: "file lists", of: sites, write: (*publisher).writeFileLists},
	{name: "transfer manifests", of: sites, reused: true, write: (*publisher).writeTransferManifests},
	{name: "absent members", of: sites, reused: true, write: (*publisher).writeAbsentMembers},
	{name: "relations", of: sites, reused: true, write: (*publisher).writeRelations},
	{name: "changes", of: sites, folders: []string{layout.ChangesDir}, write: (*publisher).writeChanges},
	{name: "context", of: sites, folders: []string{layout.ContextDir}, needs: []string{"products"}, write: pages((*page.Writer).Context)},
	{name: "folders", of: sites, folders: []string{layout.FoldersDir}, write: pages((*page.Writer).Folders)},
	{name: "versions", of: sites, write: pages((*page.Writer).VersionLists)},
	{name: "sitemaps", of: sites, write: pages((*page.Writer).Sitemaps)},
	// These two count what went wrong in making the products' pages.
	{
		name: "report", of: sites, folders: []string{layout.ValidationDir}, needs: []string{"summaries"}, write: pages((*page.Writer).Validation),
	},
	{name: "home", of: sites, needs: []string{"summaries"}, write: pages((*page.Writer).Home)},
	{name: "home", of: portals, write: (*publisher).writePortalHome},
	{name: "tools", of: both, needs: []string{"tables", "catalogue"}, write: (*publisher).writeTools},
	{name: "applications", of: both, write: pages((*page.Writer).Applications)},
	{name: "own pages", of: both, write: pages((*page.Writer).OwnPages)},
	{name: "theme", of: both, needs: []string{"own pages"}, write: (*publisher).writeTheme},
	// Counting footprints fills a cache of the index, for which there is room only after the tables.
	{name: "census", of: both, needs: []string{"tables", "catalogue"}, reused: true, write: (*publisher).writeCensus},
}

func pages(write func(*page.Writer) error) func(*publisher, context.Context, output.Files) error {
	return func(p *publisher, _ context.Context, _ output.Files) error { return write(p.pages) }
}
