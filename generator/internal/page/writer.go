// Package page writes a site's HTML.
//
// Pages are complete without JavaScript, have no inline script or style, and link
// only by relative paths that name a file. A product's page depends on nothing but
// its own facts and its relations, so most edits change few pages. Text from labels
// reaches a page only through a template or a markup, which both escape it.
package page

import (
	"bytes"
	"html/template"
	"net/url"
	"slices"
	"strings"
	"sync"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/output"
	"github.com/pdssite/pdssite/generator/internal/page/coverage"
	"github.com/pdssite/pdssite/generator/internal/record"
	"github.com/pdssite/pdssite/generator/internal/topic"
	"github.com/pdssite/pdssite/generator/internal/wording"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/search/shard"
)

// The pages that every site has.
const (
	homePath       = "index.html"
	searchPath     = "search/index.html"
	pdapPath       = "pdap/index.html"
	resolvePath    = "resolve/index.html"
	contextPath    = layout.ContextDir + "/index.html"
	validationPath = layout.ValidationDir + "/index.html"
	toolsPath      = layout.TablesDir + "/index.html"
)

// Sound labels stay far below these, which keep any from filling a page.
const (
	maxName     = 255
	maxLinkText = 400
	maxTitle    = 1000
)

// Options says what pages need beyond the archive.
type Options struct {
	// About has the site's title, address and the like.
	About shard.Manifest
	Hosts layout.Hosts
	Theme Theme
	// DOIPrefix is that of the archive's DOIs, if it is known.
	DOIPrefix string
	// Files is where pages go.
	Files *output.Builder
}

// Renderer turns values into pages. It has no way to the archive, so a page shows
// nothing but what it was given. It is safe for concurrent use.
type Renderer struct {
	Options
	// Write stores a file.
	Write     output.WriteFunc
	templates map[string]*template.Template
}

// WritingTo returns the renderer with another way to store its files.
func (r *Renderer) WritingTo(write output.WriteFunc) *Renderer {
	diverted := *r
	diverted.Write = write
	return &diverted
}

// Writer gathers what pages show from an archive, and writes those that need all of it.
type Writer struct {
	Renderer
	archive   *archive.Archive
	relatives *record.Relatives
	backlinks map[*archive.Product]*archive.Backlinks
	topics    *topic.Topics
	wholes    map[*archive.Product]*whole
	// Coverage must have seen every product before a data set's page is written.
	Coverage coverage.All
	// Packages has the deep archive's labels for each bundle, by their paths in the site.
	Packages map[*archive.Product][]Link
	// dataSetLIDs is sorted.
	dataSetLIDs []string
}

// NewWriter prepares what products' pages share.
func NewWriter(
	a *archive.Archive, relatives *record.Relatives, backlinks map[*archive.Product]*archive.Backlinks, topics *topic.Topics, options Options,
) (_ *Writer, err error) {
	s := &Writer{
		Renderer: Renderer{Options: options, Write: options.Files.Update.Write}, archive: a, relatives: relatives, backlinks: backlinks,
		topics: topics, Coverage: coverage.All{},
		Packages: map[*archive.Product][]Link{},
	}
	if s.templates, err = parseTemplates(options.Theme.Templates); err != nil {
		return nil, err
	}
	for _, set := range filter(a.Products, isLatestDataSet) {
		s.dataSetLIDs = append(s.dataSetLIDs, set.ID.LID)
	}
	slices.Sort(s.dataSetLIDs)
	return s, s.loadWholes()
}

// Link is what templates get for every link.
type Link = wording.Link

// Frame is what every page has around its content.
type Frame struct {
	Site *shard.Manifest
	// Root leads from the page to the site's root, as "../../".
	Root        string
	Title       string
	Description string
	Canonical   string
	Logo        string
	Contact     Link
	Menu        []Link
	Trail       []Link
	// Script names the page's bundle in assets/, and Searches says that it needs the engine.
	Script   string
	Searches bool
	// OwnSearch leaves out the header's search box, for a page that has a larger one.
	OwnSearch bool
	// Review says that the archive is not accepted yet, and Feed leads to the page's Atom feed, if any.
	Review bool
	Feed   string
	// HidesFindings says that no page shows what validation found.
	HidesFindings bool
	// Metadata is schema.org data.
	Metadata any

	path  string
	hosts layout.Hosts
}

func (r *Renderer) frame(path, title string) Frame {
	f := Frame{
		Site: &r.About, Root: strings.Repeat("../", strings.Count(path, "/")), Title: title, Review: r.Theme.Review,
		HidesFindings: r.Theme.HidesFindings, path: path, hosts: r.Hosts,
	}
	if r.About.BaseURL != "" {
		f.Canonical = r.About.BaseURL + path
	}
	f.Contact = contactLink(r.About.Contact)
	if r.Theme.Logo != "" {
		f.Logo = f.Root + r.Theme.Logo
	}
	menu := []Link{
		{Text: "Search", URL: searchPath}, {Text: "Context", URL: contextPath}, {Text: "Changes", URL: changesPath},
		{Text: "Validation", URL: validationPath}, {Text: "Tools", URL: toolsPath},
	}
	if len(r.About.Members) > 0 { // context, changes and validation are the members' own
		menu = []Link{{Text: "Search", URL: searchPath}, {Text: "Tools", URL: toolsPath}}
	}
	if f.HidesFindings {
		menu = slices.DeleteFunc(menu, func(item Link) bool { return item.URL == validationPath })
	}
	for _, own := range r.Theme.Pages {
		menu = append(menu, Link{Text: own.Title, URL: own.path()})
	}
	for _, item := range menu {
		f.Menu = append(f.Menu, Link{Text: item.Text, URL: f.Root + item.URL, Current: item.URL == path})
	}
	if portal := r.Theme.Portal; strings.HasPrefix(portal, "..") {
		f.Menu = append(f.Menu, Link{Text: "Portal", URL: f.Root + portal})
	} else if portal != "" {
		f.Menu = append(f.Menu, Link{Text: "Portal", URL: portal})
	}
	return f
}

func contactLink(contact string) Link {
	switch {
	case strings.ContainsAny(contact, " <"):
	case strings.HasPrefix(contact, "https://") || strings.HasPrefix(contact, "http://"):
		return Link{Text: contact, URL: contact}
	case strings.Contains(contact, "@"):
		return Link{Text: contact, URL: "mailto:" + contact}
	}
	return Link{Text: contact}
}

// link leads to a product's page, or nowhere for nil.
func (f *Frame) link(text string, product *archive.Name) Link {
	if product == nil {
		return Link{Text: text}
	}
	return Link{Text: text, URL: f.Root + product.Page()}
}

func (f *Frame) linkTo(product *archive.Name) Link {
	return f.link(wording.Shorten(product.Heading(), maxLinkText), product)
}

// file returns the URL of a path below the archive's folder.
func (f *Frame) file(archivePath string) string {
	return f.hosts.URL(f.Root, archivePath)
}

// search returns the URL of a search for a whole value in a field.
func (f *Frame) search(name, value string) string {
	return f.query(luceneClause(name, value))
}

var luceneEscaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`, `*`, `\*`, `?`, `\?`)

func luceneClause(name, value string) string {
	return strings.ReplaceAll(name, ":", `\:`) + `:"` + luceneEscaper.Replace(value) + `"`
}

func (f *Frame) query(q string) string {
	return f.Root + searchPath + "?q=" + url.QueryEscape(q)
}

// view is a page's data, which embeds its Frame.
type view interface {
	frame() *Frame
}

func (f *Frame) frame() *Frame { return f }

var buffers = sync.Pool{New: func() any { return new(bytes.Buffer) }}

func (r *Renderer) render(name string, v view) error {
	buffer := buffers.Get().(*bytes.Buffer)
	defer buffers.Put(buffer)
	buffer.Reset()
	if err := r.templates[name].ExecuteTemplate(buffer, "page", v); err != nil {
		return templateFault(err)
	}
	return r.Write(v.frame().path, buffer.Bytes())
}
