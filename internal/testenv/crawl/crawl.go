// Package crawl follows the links of a built site on disk, as a reader without
// JavaScript would.
package crawl

import (
	"io/fs"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/net/html"
)

// Page is a parsed page.
type Page struct {
	*html.Node
}

// Read parses the page at a path below the site's root.
func Read(t testing.TB, site, name string) Page {
	t.Helper()
	file, err := os.Open(filepath.Join(site, filepath.FromSlash(name)))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	root, err := html.Parse(file)
	if err != nil {
		t.Fatal(err)
	}
	return Page{root}
}

// Find returns the elements that have a tag, or for ".name" a class, or for "#name" an id, or for "*" all.
func (p Page) Find(selector string) (found []Page) {
	for node := range p.Descendants() {
		each := Page{node}
		class, byClass := strings.CutPrefix(selector, ".")
		if node.Type == html.ElementNode && (selector == "*" || node.Data == selector || selector == "#"+each.Attribute("id") ||
			byClass && slices.Contains(strings.Fields(each.Attribute("class")), class)) {
			found = append(found, each)
		}
	}
	return found
}

// Attribute returns an attribute's value, or "".
func (p Page) Attribute(name string) string {
	for _, attr := range p.Attr {
		if attr.Key == name {
			return attr.Val
		}
	}
	return ""
}

// Text returns all the text within, with a space between its pieces.
func (p Page) Text() string {
	var words []string
	for node := range p.Descendants() {
		if node.Type == html.TextNode {
			words = append(words, strings.Fields(node.Data)...)
		}
	}
	return strings.Join(words, " ")
}

// Site fails the test for each link that is broken, or not relative, for anything
// loaded from another origin, for inline script or style, and for each generated
// page that index.html does not lead to. It returns the pages by their paths.
// Only pictures below one of the dataURLs may come from another origin.
func Site(t testing.TB, site string, dataURLs ...string) map[string]Page {
	t.Helper()
	pages := Links(t, site, dataURLs...)
	_ = fs.WalkDir(os.DirFS(site), ".", func(name string, _ fs.DirEntry, _ error) error {
		if _, reached := pages[name]; isGeneratedPage(name) && !reached {
			t.Errorf("no link leads to %s", name)
		}
		return nil
	})
	return pages
}

// Links is Site for a site in mid-update, where a page may be out of reach.
func Links(t testing.TB, site string, dataURLs ...string) map[string]Page {
	t.Helper()
	pages := map[string]Page{}
	for queue := []string{"index.html"}; len(queue) > 0; queue = queue[1:] {
		name := queue[0]
		if _, visited := pages[name]; visited {
			continue
		}
		pages[name] = Read(t, site, name)
		for _, element := range pages[name].Find("*") {
			if fault := inlineFault(element); fault != "" {
				t.Errorf("%s has %s", name, fault)
			}
			if element.Data == "img" && slices.ContainsFunc(dataURLs, func(data string) bool {
				return strings.HasPrefix(element.Attribute("src"), data)
			}) {
				continue
			}
			target, fault := follow(site, name, element)
			if fault != "" {
				t.Errorf("%s: %s", name, fault)
			} else if isGeneratedPage(target) {
				queue = append(queue, target)
			}
		}
	}
	return pages
}

func isGeneratedPage(name string) bool {
	return strings.HasSuffix(name, ".html") && !strings.HasPrefix(name, "archive/")
}

func inlineFault(element Page) string {
	for _, attr := range element.Attr {
		if attr.Key == "style" || strings.HasPrefix(attr.Key, "on") {
			return "the attribute " + attr.Key
		}
	}
	isData := strings.HasSuffix(element.Attribute("type"), "json")
	if slices.Contains([]string{"style", "iframe", "object", "embed"}, element.Data) ||
		element.Data == "script" && element.Attribute("src") == "" && !isData {
		return "an inline " + element.Data
	}
	return ""
}

// follow returns the path that an element leads to within the site, if any.
func follow(site, from string, element Page) (target, fault string) {
	written := element.Attribute("href") + element.Attribute("src") + element.Attribute("action")
	address, err := url.Parse(written)
	switch {
	case err != nil:
		return "", err.Error()
	case address.Scheme != "":
		if element.Data != "a" && element.Attribute("rel") != "canonical" ||
			!slices.Contains([]string{"http", "https", "ftp", "mailto"}, address.Scheme) {
			return "", "<" + element.Data + "> leads to " + written
		}
		return "", ""
	case address.Path == "":
		return "", ""
	}
	target = path.Join(path.Dir(from), address.Path)
	if info, err := os.Stat(filepath.Join(site, filepath.FromSlash(target))); err != nil || info.IsDir() || path.IsAbs(address.Path) ||
		!fs.ValidPath(target) {
		return "", written + " is no relative link to a file of the site"
	}
	return target, ""
}
