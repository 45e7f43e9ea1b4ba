package server

import (
	"errors"
	"fmt"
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
	file, info, err := h.folder.OpenFile(name)
	if err != nil {
		h.refuseFile(w, r, name, err)
		return
	}
	defer file.Close()
	if contentType := store.MediaType(name); contentType != "" {
		w.Header().Set("Content-Type", contentType)
	}
	// Archived HTML, SVG and XML must not act in the site's name. The test is loose
	// because some disks ignore case and final periods, and a portal may hold sites.
	if isArchived(name) {
		w.Header().Set("Content-Security-Policy", "script-src 'none'")
	}
	w.Header().Set("ETag", fmt.Sprintf(`"%x-%x"`, info.ModTime().UnixNano(), info.Size()))
	w.Header().Set("Cache-Control", store.CacheControl(name))
	http.ServeContent(w, r, name, info.ModTime(), file)
}

func isArchived(name string) bool {
	folders := strings.ToLower(path.Dir(name))
	if strings.HasPrefix(folders, layout.ArchiveDir) {
		return true
	}
	return slices.ContainsFunc(strings.Split(folders, "/"), func(folder string) bool { return strings.TrimRight(folder, ". ") == layout.ArchiveDir })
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

func (h *handler) refuseFile(w http.ResponseWriter, r *http.Request, name string, err error) {
	if _, missing := errors.AsType[*store.MissingError](err); !missing {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	page, _, err := h.folder.OpenFile(name + "/index.html")
	if err != nil {
		http.NotFound(w, r)
		return
	}
	page.Close()
	// Relative, so that it holds behind a proxy that adds a prefix.
	w.Header().Set("Location", strings.TrimSuffix(layout.Escape(path.Base(name))+"/?"+r.URL.RawQuery, "?"))
	w.WriteHeader(http.StatusMovedPermanently)
}
