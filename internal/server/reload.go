package server

import (
	"fmt"
	"io"
	"net/http"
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
		contentType, body := r.answer(store.Folder(dir), request)
		if contentType == "" {
			next.ServeHTTP(w, request)
			return
		}
		w.Header().Set("Content-Type", contentType+"; charset=utf-8")
		w.Header().Set("Cache-Control", "no-store")
		_, _ = io.WriteString(w, body) // the browser has gone
	})
}

func (r *Reloader) answer(site store.Folder, request *http.Request) (contentType, body string) {
	name := fileName(request)
	switch {
	case name == reloadScriptPath:
		return "text/javascript", "{" + reloadScript + "}"
	case name == editionPath:
		return "text/plain", r.current()
	case request.Method != http.MethodGet || isForEngine(request) || !isPublic(name):
	case strings.HasSuffix(name, ".html") && !strings.HasPrefix(name, layout.ArchiveDir+"/"):
		// The edition is read first, so that a page is never taken for newer than it is.
		tag := fmt.Sprintf(`<script src="%s%s?%s"></script>`, strings.Repeat("../", strings.Count(name, "/")), reloadScriptPath, r.current())
		if pages, err := site.Fetch(request.Context(), []string{name}); err == nil {
			return "text/html", string(pages[0]) + tag
		}
	}
	return "", ""
}
