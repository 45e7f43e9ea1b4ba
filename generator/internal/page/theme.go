package page

import (
	"html/template"
	"path"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/page/markup"
	"github.com/pdssite/pdssite/internal/layout"
)

// Theme is what an archivist's settings change on the pages.
type Theme struct {
	// Logo is the path of an image in the site.
	Logo string
	// Portal is the address of a portal's home page, absolute or from the site's root.
	Portal string
	Pages  []OwnPage
	// Templates replace built-in ones, by file name.
	Templates map[string]string
	Search    SearchSettings
	// Review marks every page as one of an archive in peer review.
	Review bool
	// HidesFindings keeps what validation found off every page.
	HidesFindings bool
}

// OwnPage is a page that the archivist wrote in Markdown.
type OwnPage struct {
	// File is the name of its source, which gives the page's own.
	File, Title, Markdown string
	// Publish adds a file that the page links to, and returns its path in the
	// site, or "" if there is no such file.
	Publish func(relative string) string
}

func (p OwnPage) path() string {
	return OwnPagePath(p.File)
}

// OwnPagePath returns where the page from a Markdown file is published.
func OwnPagePath(file string) string {
	name := path.Base(file)
	return "pages/" + layout.Slug(strings.TrimSuffix(name, path.Ext(name))) + ".html"
}

// Text is the view of an archivist's own page.
type Text struct {
	Frame
	Body template.HTML
}

// OwnPages writes the archivist's own.
func (s *Writer) OwnPages() error {
	for _, own := range s.Theme.Pages {
		v := &Text{Frame: s.frame(own.path(), own.Title)}
		var err error
		v.Body, err = markup.Markdown{TopHeading: 2, Resolve: func(relative string) string {
			if inSite, rooted := strings.CutPrefix(relative, "/"); rooted {
				return v.Root + layout.Escape(inSite)
			}
			if published := own.Publish(relative); published != "" {
				return v.Root + layout.Escape(published)
			}
			return ""
		}}.Render(own.Markdown)
		if err == nil {
			err = s.render("text", v)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
