package server

import (
	"fmt"
	"io"
	"net/http"
	"os"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/store"
)

const (
	reloadScriptPath = ".pdssite/reload.js"
	editionPath      = ".pdssite/edition"
)

// reloadScript asks again and again, since a few pages holding connections open
// would use up all that a browser allows one host.
const reloadScript = `const script = new URL(document.currentScript.src);
setInterval(async () => {
  if (document.hidden) return;
  const edition = await fetch(new URL("edition", script)).then((answer) => answer.text(), () => "");
  if (edition && edition !== script.search.slice(1)) location.reload();
}, 500);
`

// Reloader makes the pages that browsers show reload when the site changes. The
// site's own files stay as they are: its script is added as pages are served.
type Reloader struct {
	mutex   sync.Mutex
	edition string
	// labels has the label of each product's page that has been shown.
	labels sync.Map
}

// Changed tells open pages to reload.
func (r *Reloader) Changed() {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.edition = strconv.FormatInt(time.Now().UnixNano(), 36)
}

func (r *Reloader) current() string {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return r.edition
}

// Wrap returns the handler of the site in dir, with reloading.
func (r *Reloader) Wrap(dir string, next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		switch name := fileName(request); {
		case name == reloadScriptPath:
			send(w, http.StatusOK, "text/javascript", "{"+reloadScript+"}")
		case name == editionPath:
			send(w, http.StatusOK, "text/plain", r.current())
		case request.Method == http.MethodGet && !isForEngine(request) && isPublic(name) && strings.HasSuffix(name, ".html") && !isArchived(name):
			r.servePage(w, request, dir, name)
		default:
			next.ServeHTTP(w, request)
		}
	})
}

const gonePage = `<!DOCTYPE html><html lang="en"><meta charset="utf-8"><title>No such page</title>
<h1>The site has no such page now</h1>
<p>It is shown again as soon as a build brings it back. <a href="%sindex.html">Go to the home page</a></p>`

func (r *Reloader) servePage(w http.ResponseWriter, request *http.Request, dir, name string) {
	root := strings.Repeat("../", strings.Count(name, "/"))
	// The edition is read first, so that a page is never taken for newer than it is.
	tag := fmt.Sprintf(`<script src="%s%s?%s"></script>`, root, reloadScriptPath, r.current())
	pages, err := store.Folder(dir).Fetch(request.Context(), []string{name})
	if err == nil {
		if strings.HasPrefix(name, layout.ProductsDir+"/") {
			r.labels.Store(name, labelOf(os.DirFS(dir), name))
		}
		send(w, http.StatusOK, "text/html", string(pages[0])+tag)
		return
	}
	if label, _ := r.labels.Load(name); label != nil && label != "" {
		if moved := pageOf(os.DirFS(dir), label.(string), name); moved != "" && moved != name {
			w.Header().Set("Location", root+moved)
			send(w, http.StatusFound, "text/plain", "")
			return
		}
	}
	send(w, http.StatusNotFound, "text/html", fmt.Sprintf(gonePage, root)+tag)
}

func send(w http.ResponseWriter, status int, contentType, body string) {
	w.Header().Set("Content-Type", contentType+"; charset=utf-8")
	w.Header().Set("Cache-Control", "no-store")
	w.WriteHeader(status)
	_, _ = io.WriteString(w, body) // the browser has gone
}
