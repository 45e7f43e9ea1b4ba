package page

import (
	"cmp"
	"encoding/xml"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/pdssite/pdssite/generator/internal/page/markup"
	"github.com/pdssite/pdssite/internal/pds4/pdstime"
	"github.com/pdssite/pdssite/internal/search/shard"
)

// feedEntries is how many of the newest releases the feed has.
const feedEntries = 50

// The parts of an Atom feed, as RFC 4287 has them.
type (
	atomFeed struct {
		XMLName xml.Name `xml:"http://www.w3.org/2005/Atom feed"`
		atomHead
		Subtitle string      `xml:"subtitle,omitempty"`
		Author   string      `xml:"author>name"`
		Entries  []atomEntry `xml:"entry"`
	}
	atomHead struct {
		ID      string     `xml:"id"`
		Title   string     `xml:"title"`
		Updated string     `xml:"updated"`
		Links   []atomLink `xml:"link"`
	}
	atomEntry struct {
		atomHead
		Summary string `xml:"summary"`
		Content struct {
			Type string `xml:"type,attr"`
			HTML string `xml:",chardata"`
		} `xml:"content"`
	}
	atomLink struct {
		Rel  string `xml:"rel,attr"`
		Href string `xml:"href,attr"`
	}
)

// feed writes the releases as Atom. Its links are relative unless the site's address is known.
func (s *Writer) feed(releases []*Release) error {
	root := cmp.Or(s.About.BaseURL, "../")
	feed := atomFeed{Author: cmp.Or(s.About.Publisher, s.About.Title), atomHead: atomHead{
		ID: s.About.BaseURL + feedPath, Title: "Changes of " + s.About.Title, Updated: atomTime(""),
		Links: []atomLink{{"self", root + feedPath}, {"alternate", root + changesPath}},
	}}
	if s.About.BaseURL == "" {
		feed.ID = "urn:pdssite:changes:" + s.archive.Folders[0].Name
	}
	if s.Theme.Review {
		feed.Subtitle = shard.ReviewNotice
	}
	for _, release := range releases[:min(len(releases), feedEntries)] {
		id, update, _ := strings.Cut(release.id, "#")
		entry := atomEntry{Summary: release.Summary, atomHead: atomHead{
			ID: (&url.URL{Scheme: "urn", Opaque: url.PathEscape(strings.TrimPrefix(id, "urn:")), Fragment: update}).String(), Title: release.Text,
			Updated: atomTime(release.updated),
			Links:   []atomLink{{"alternate", root + release.page + "#" + release.Anchor}},
		}}
		entry.Content.Type, entry.Content.HTML = "html", feedContent(release, root)
		if s.Theme.Review { // a reader may show an entry without its feed
			entry.Title += " (in peer review)"
			entry.Summary = shard.ReviewNotice + " " + entry.Summary
			entry.Content.HTML = "<p><b>" + shard.ReviewNotice + "</b></p>" + entry.Content.HTML
		}
		feed.Entries, feed.Updated = append(feed.Entries, entry), max(feed.Updated, entry.Updated)
	}
	data, err := xml.MarshalIndent(feed, "", " ")
	if err != nil {
		return err
	}
	return s.Write(feedPath, slices.Concat([]byte(xml.Header), data, []byte("\n")))
}

// atomTime has whole seconds. Atom demands a time, so 1970 stands for none.
func atomTime(iso string) string {
	instant, known := pdstime.Parse(iso)
	if !known {
		return time.Unix(0, 0).UTC().Format(time.RFC3339)
	}
	return instant.Std().UTC().Format(time.RFC3339)
}

func feedContent(release *Release, root string) string {
	var m markup.Builder
	link := func(to Link) {
		if to.URL == "" {
			m.Add("", to.Text, "")
			return
		}
		m.Add(`<a href="`, root+strings.TrimPrefix(to.URL, "../"), `">`)
		m.Add("", to.Text, "</a>")
	}
	m.Add("<p>", release.Summary, "</p>")
	for _, list := range release.Lists {
		m.Add("<h3>", list.Heading, "</h3><ul>")
		for _, row := range list.Rows {
			m.Tag("<li>")
			link(row.Link)
			m.Add(" <code>", row.Identifier, "</code>")
			for _, d := range row.Differences {
				m.Add("<br>", d.Name+": "+cmp.Or(d.Was, "none")+" → "+cmp.Or(d.Now, "none"), "")
			}
			m.Tag("</li>")
		}
		m.Tag("</ul>")
		link(list.All)
	}
	return m.String()
}
