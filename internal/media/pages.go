package media

import (
	"bytes"
	"context"
	"fmt"
	"net/url"
	"path"
	"slices"
	"strings"

	"golang.org/x/net/html"

	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/search/shard"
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

// scripted has the pages whose scripts show links to archived files.
var scripted = []string{"search/index.html", "pdap/index.html"}

func isManifest(name string) bool {
	return name == shard.SitePath || name == layout.TwinPath(shard.SitePath)
}

// mayDiffer reports a file that can lead to archived files.
func mayDiffer(name string) bool {
	return strings.HasSuffix(name, ".html") || path.Dir(name) == layout.FileListsDir || isManifest(name)
}

func whole(content []byte) page {
	return page{out: content, changed: true, mostBytes: int64(len(content))}
}

func (p *plan) page(ctx context.Context, source *file, volume int) (page, error) {
	var original bytes.Buffer
	if err := p.site.copy(ctx, source, &original); err != nil {
		return page{}, err
	}
	if isManifest(source.Path) {
		return whole(p.manifest(source.Path, volume)), nil
	} else if path.Dir(source.Path) == layout.FileListsDir {
		return whole(p.list(source.Path, original.Bytes(), volume)), nil
	}
	result, isScripted := page{mostBytes: source.size}, slices.Contains(scripted, source.Path)
	if source.Path != homePage && !isScripted && !bytes.Contains(original.Bytes(), []byte(layout.ArchiveDir+"/")) {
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
			case tag.Data == "main" && isScripted:
				text += `<script type="application/json" id="volumes">` +
					strings.ReplaceAll(string(p.volumes(volume).AppendJSON(nil)), "<", `\u003c`) + "</script>"
			case target == nil || target.volume == volume:
			case tag.Data == "a":
				text, afterLink = `<a href="`+root+volumesPage+`">`, fmt.Sprintf(` <span class="badge note">on volume %d</span>`, target.volume)
			case tag.Data == "div": // a viewer, which is then not offered
				text = fmt.Sprintf(`<div><p class="notice">To explore all of this, open the same page on volume %d, which has the file.</p>`,
					target.volume)
			default:
				text = fmt.Sprintf(`<span class="badge note">The picture is on volume %d</span>`, target.volume)
			}
		}
		result.out = append(result.out, text...)
		result.changed = result.changed || text != raw
		result.mostBytes += int64(max(len(text)-len(raw), 0))
	}
}

// target returns the archived file that a link, picture or viewer on a page leads to, if any.
func (s *site) target(pagePath string, tag html.Token) *file {
	for _, attribute := range tag.Attr {
		if tag.Data == "a" && attribute.Key == "href" || tag.Data == "img" && attribute.Key == "src" ||
			tag.Data == "div" && attribute.Key == "data-file" {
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
