package dialect

import "github.com/pdssite/pdssite/internal/render"

// WithReview puts first on a page that its products are in peer review, if they are.
// The page's records must have been read.
func (c *Call) WithReview(page render.Page) render.Page {
	page.Provisional = c.Index.Site.ReviewNotices(c.Sources)
	return page
}

// ReviewInfos says the same in a VOTable.
func (c *Call) ReviewInfos() (infos []render.Info) {
	for _, notice := range c.Index.Site.ReviewNotices(c.Sources) {
		infos = append(infos, render.Info{Name: "ARCHIVE_STATUS", Value: "review", Text: notice})
	}
	return infos
}
