package page

import (
	"slices"

	"github.com/pdssite/pdssite/generator/internal/output"
	"github.com/pdssite/pdssite/generator/internal/votables"
	"github.com/pdssite/pdssite/generator/internal/wording"
)

// Portal is the view of a portal's home page.
type Portal struct {
	Frame
	// Products counts a product once, though several sites have it.
	Products int
	Sites    []JoinedSite
	// Settings is data for the page's script.
	Settings SearchSettings
}

// JoinedSite is a portal's member, with the counts of its own home page.
type JoinedSite struct {
	Title, Description, URL string
	Collections, Products   int
	// Review says that the site is in peer review.
	Review bool
}

// WritePortal writes all the pages of a portal. It does not use options.Files.
func WritePortal(options Options, write output.WriteFunc, home Portal, written []votables.Table) (err error) {
	s := &Writer{Renderer: Renderer{Options: options, Write: write}}
	if s.templates, err = parseTemplates(options.Theme.Templates); err != nil {
		return err
	}
	home.Frame, home.Sites = s.frame(homePath, s.About.Title), slices.Clone(home.Sites)
	home.OwnSearch, home.Settings = true, s.scriptSettings()
	for i := range home.Sites {
		home.Sites[i].Description = wording.Shorten(home.Sites[i].Description, 200)
	}
	for _, write := range []func() error{
		func() error { return s.render("portal", &home) }, s.ownPages, s.applications, func() error { return s.Tools(written, nil) },
	} {
		if err := write(); err != nil {
			return err
		}
	}
	return nil
}
