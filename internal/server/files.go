package server

import (
	"io/fs"
	"net/http"
	"path"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/store"
)

func (h *handler) serveFile(w http.ResponseWriter, r *http.Request) {
	if r.Method != http.MethodGet && r.Method != http.MethodHead {
		w.Header().Set("Allow", "GET, HEAD, OPTIONS")
		http.Error(w, "a file can only be read, with GET or HEAD", http.StatusMethodNotAllowed)
		return
	}
	name := fileName(r)
	if !isPublic(name) {
		http.NotFound(w, r)
		return
	}
	h.site.serveFile(w, r, name)
}

func describeFile(header http.Header, name string) {
	if contentType := store.MediaType(name); contentType != "" {
		header.Set("Content-Type", contentType)
	}
	// Archived HTML, SVG and XML must not act in the site's name. The test is loose
	// because some disks ignore case and final periods, and a portal may hold sites.
	if isArchived(name) {
		header.Set("Content-Security-Policy", "script-src 'none'")
	}
	header.Set("Cache-Control", store.CacheControl(name))
}

func isArchived(name string) bool {
	folders := strings.ToLower(path.Dir(name))
	if strings.HasPrefix(folders, layout.ArchiveDir) {
		return true
	}
	return slices.ContainsFunc(strings.Split(folders, "/"), func(folder string) bool {
		return strings.TrimRight(folder, ". ") == layout.ArchiveDir
	})
}

func fileName(r *http.Request) string {
	name := strings.TrimLeft(r.URL.Path, "/")
	if name == "" || strings.HasSuffix(name, "/") {
		name += "index.html"
	}
	return name
}

// isPublic hides what lies beside a site without being part of it, such as .git.
func isPublic(name string) bool {
	return fs.ValidPath(name) && !strings.Contains(name, `\`) && (name[0] != '.' || strings.HasPrefix(name, ".well-known/"))
}

func redirectToFolder(w http.ResponseWriter, r *http.Request, name string) {
	// Relative, so that it holds behind a proxy that adds a prefix.
	w.Header().Set("Location", strings.TrimSuffix(layout.Escape(path.Base(name))+"/?"+r.URL.RawQuery, "?"))
	w.WriteHeader(http.StatusMovedPermanently)
}
