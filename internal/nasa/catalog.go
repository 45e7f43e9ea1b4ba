package nasa

import (
	"cmp"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/userinfo"
)

const catalogSpace = "urn:oasis:names:tc:entity:xmlns:xml:catalog"

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// localPath turns a file: URL into a path, and leaves anything else as it is.
func localPath(address string) string {
	parsed, err := url.Parse(address)
	if err != nil || parsed.Scheme != "file" {
		return address
	}
	place := cmp.Or(parsed.Opaque, parsed.Path)
	if filepath.VolumeName(strings.TrimPrefix(place, "/")) != "" {
		place = strings.TrimPrefix(place, "/")
	}
	return filepath.FromSlash(place)
}

// fileURL writes a place as Java does, a folder with a slash at its end.
func fileURL(place string) string {
	if strings.Contains(place, "://") {
		return userinfo.Shown(place)
	}
	if absolute, err := filepath.Abs(place); err == nil {
		place = absolute
	}
	address := url.URL{Scheme: "file", OmitHost: true, Path: "/" + strings.TrimPrefix(filepath.ToSlash(place), "/")}
	if isFolder(place) {
		return strings.TrimSuffix(address.String(), "/") + "/"
	}
	return address.String()
}

func parseCatalog(file string) (*label.Node, error) {
	data, err := os.ReadFile(file)
	if err != nil {
		return nil, fault.Input("cannot read the catalog: %w", err)
	}
	doc, err := label.Parse(data)
	if err != nil {
		return nil, fault.Input("%s: %w", file, err)
	}
	if doc.Root.Space != catalogSpace {
		return nil, fault.Input("%s is no XML catalog: its root must be in the namespace %s", file, catalogSpace)
	}
	return doc.Root, nil
}

// readCatalog turns an OASIS catalog into the files and folders that it leads to.
// pdssite finds a schema by its file's name, so the addresses on the left do not matter.
func (t *Translation) readCatalog(file string, seen map[string]bool) error {
	if seen[file] {
		return nil
	}
	seen[file] = true
	root, err := parseCatalog(file)
	if err != nil {
		return err
	}
	base, _ := url.Parse(fileURL(file))
	return t.readEntries(file, root, base, seen)
}

func (t *Translation) readEntries(file string, node *label.Node, base *url.URL, seen map[string]bool) error {
	if rebased, err := base.Parse(node.AttrIn("http://www.w3.org/XML/1998/namespace", "base")); err == nil {
		base = rebased
	}
	for _, child := range node.Children {
		if err := t.readEntries(file, child, base, seen); err != nil {
			return err
		}
	}
	written := cmp.Or(node.Attr("uri"), node.Attr("rewritePrefix"), node.Attr("catalog"))
	if written == "" {
		return nil
	}
	place := written
	if resolved, err := base.Parse(filepath.ToSlash(written)); err == nil && !filepath.IsAbs(written) {
		place = localPath(resolved.String())
	}
	name := cmp.Or(node.Attr("name"), node.Attr("systemId"))
	switch renamed := name != "" && !strings.EqualFold(path.Base(name), filepath.Base(place)); {
	case !exists(place):
		t.notice("%s:%d: this entry has no effect: %s is no file or folder on this machine", file, node.Line, written)
	case node.Attr("catalog") != "":
		return t.readCatalog(place, seen)
	case renamed && strings.EqualFold(filepath.Ext(place), ".xsd"):
		t.Tuning.OnlySchemas = append(t.Tuning.OnlySchemas, place)
	case renamed:
		t.notice("%s:%d: this entry has no effect: a Schematron file is found by its name, so name it %s or give it with -S", file, node.Line,
			path.Base(name))
	default:
		t.catalogued = append(t.catalogued, place)
	}
	return nil
}
