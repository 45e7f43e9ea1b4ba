package page

import (
	"slices"
	"strconv"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/page/markup"
)

// sitemapSize is a fifth of the protocol's limit, so that a change rewrites little.
const sitemapSize = 10000

const sitemapSpace markup.Tag = ` xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">` + "\n"

// Sitemaps tells search engines of the latest version of every product. They
// need absolute URLs, and are kept away from an archive in review.
func (s *Writer) Sitemaps() error {
	if s.About.BaseURL == "" || s.Theme.Review {
		return nil
	}
	var index markup.Builder
	index.Tag(`<?xml version="1.0" encoding="UTF-8"?>` + "\n<sitemapindex" + sitemapSpace)
	add := func(name string, pages []string) error {
		var list markup.Builder
		list.Tag(`<?xml version="1.0" encoding="UTF-8"?>` + "\n<urlset" + sitemapSpace)
		for _, page := range pages {
			list.Add("<url><loc>", s.About.BaseURL+page, "</loc></url>\n")
		}
		list.Tag("</urlset>\n")
		// A sitemap may only list pages at or below its own folder.
		path := "sitemap-" + name + ".xml"
		index.Add("<sitemap><loc>", s.About.BaseURL+path, "</loc></sitemap>\n")
		return s.Write(path, []byte(list.String()))
	}
	pages := []string{homePath, changesPath, contextPath, toolsPath}
	for _, own := range s.Theme.Pages {
		pages = append(pages, own.path())
	}
	number := 0
	for products := range slices.Chunk(s.archive.Products, sitemapSize) {
		for _, product := range products {
			if product.Origin == archive.Labelled && product.Latest() {
				pages = append(pages, product.Page())
				if hasLanding(&product.Name) {
					pages = append(pages, landingPage(&product.Name))
				}
			}
		}
		number++
		if len(pages) > 0 {
			if err := add(strconv.Itoa(number), pages); err != nil {
				return err
			}
		}
		pages = pages[:0]
	}
	index.Tag("</sitemapindex>\n")
	return s.Write("sitemap.xml", []byte(index.String()))
}
