package page

import (
	"slices"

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

// NewPortalWriter returns a Writer that has no archive, for the pages that a portal has.
func NewPortalWriter(options Options) (*Writer, error) {
	templates, err := parseTemplates(options.Theme.Templates)
	return &Writer{Renderer: Renderer{Options: options, Write: options.Files.Update.Write, templates: templates}}, err
}

// PortalHome writes a portal's home page.
func (s *Writer) PortalHome(home Portal) error {
	home.Frame, home.Sites = s.frame(homePath, s.About.Title), slices.Clone(home.Sites)
	home.OwnSearch, home.Settings = true, s.scriptSettings()
	for i := range home.Sites {
		home.Sites[i].Description = wording.Shorten(home.Sites[i].Description, 200)
	}
	return s.render("portal", &home)
}
