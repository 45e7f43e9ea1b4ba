package media

import (
	"bytes"
	"context"
	"fmt"
	"net/url"
	"path"
	"strings"

	"golang.org/x/net/html"

	"github.com/pdssite/pdssite/internal/layout"
)

// page is a page of the site as one volume of a set has it: what would lead to a
// file on another volume names that volume instead. This needs no JavaScript.
type page struct {
	out     []byte
	changed bool
	// mostBytes is its size if each change that shortens it were not made.
	mostBytes int64
}

const homePage = "index.html"

func (p *plan) page(ctx context.Context, source *file, volume int) (page, error) {
	var original bytes.Buffer
	if err := p.site.copy(ctx, source, &original); err != nil {
		return page{}, err
	}
	result := page{mostBytes: source.size}
	if source.Path != homePage && !bytes.Contains(original.Bytes(), []byte(layout.ArchiveDir+"/")) {
		return result, nil
	}
	root := strings.Repeat("../", strings.Count(source.Path, "/"))
	var afterLink string
	for tokens := html.NewTokenizer(&original); ; {
		kind := tokens.Next()
		raw := string(tokens.Raw())
		text := raw
		switch kind {
		case html.ErrorToken:
			return result, nil // the end, as the page is in memory
		case html.EndTagToken:
			if raw == "</a>" {
				text, afterLink = raw+afterLink, ""
			}
		case html.StartTagToken, html.SelfClosingTagToken:
			tag := tokens.Token()
			target := p.site.target(source.Path, tag)
			switch {
			case tag.Data == "main" && source.Path == homePage:
				text += fmt.Sprintf(`<p class="notice">This is volume %d of %d. It searches the whole archive, and holds a part of its files. `+
					`<a href="%s">About the volumes</a></p>`, volume, p.count, volumesPage)
			case target == nil || target.volume == volume:
			case tag.Data == "a":
				text, afterLink = `<a href="`+root+volumesPage+`">`, fmt.Sprintf(` <span class="badge note">on volume %d</span>`, target.volume)
			default:
				text = fmt.Sprintf(`<span class="badge note">The picture is on volume %d</span>`, target.volume)
			}
		}
		result.out = append(result.out, text...)
		result.changed = result.changed || text != raw
		result.mostBytes += int64(max(len(text)-len(raw), 0))
	}
}

// target returns the archived file that a link or picture on a page leads to, if any.
func (s *site) target(pagePath string, tag html.Token) *file {
	for _, attribute := range tag.Attr {
		if tag.Data == "a" && attribute.Key == "href" || tag.Data == "img" && attribute.Key == "src" {
			address, err := url.Parse(attribute.Val)
			if err != nil || address.Host != "" || address.Path == "" {
				return nil
			}
			if found := s.find(path.Join(path.Dir(pagePath), address.Path)); found != nil && found.archived() {
				return found
			}
		}
	}
	return nil
}
