//go:build bench

package bench

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
)

// page is what one of our product pages says, for the peers to publish and index.
type page struct {
	Name   string `json:"-"`
	Title  string `json:"title"`
	Target string `json:"target"`
	Year   string `json:"year"`
	// Body is the HTML of its content.
	Body []byte `json:"-"`
}

var (
	titleIn  = regexp.MustCompile(`<h1>([^<]*)`)
	targetIn = regexp.MustCompile(`<dt>Target</dt><dd><a [^>]*>([^<]*)`)
	yearIn   = regexp.MustCompile(`<dt>Start \(UTC\)</dt><dd>(\d+)`)
	// The index does not hold a table's first rows or a plot's labels, so the peers are spared them too.
	previews = regexp.MustCompile(`(?s)<table.*?</table>|<svg.*?</svg>|<script.*?</script>`)
)

func (s *suite) eachPage(visit func(page)) {
	for _, path := range must(filepath.Glob(s.path("site", "products", "*", "*.html"))) {
		_, body, _ := bytes.Cut(must(os.ReadFile(path)), []byte(`<main id="content" class="wrap">`))
		body, _, _ = bytes.Cut(body, []byte("</main>"))
		first := func(pattern *regexp.Regexp) string {
			if found := pattern.FindSubmatch(body); found != nil {
				return string(found[1])
			}
			return "none"
		}
		visit(page{must(filepath.Rel(s.path("site"), path)), first(titleIn), first(targetIn), first(yearIn), previews.ReplaceAll(body, nil)})
	}
}

// Hugo gets finished HTML, which spares it Markdown, and writes only pages and paged lists.
var hugoFiles = map[string]string{
	"config.toml": "title = 'Peers'\npaginate = 250\ndisableKinds = ['taxonomy', 'term', 'RSS', 'sitemap']\n",
	"layouts/_default/single.html": `<!DOCTYPE html><html lang="en"><title>{{.Title}}</title><main data-pagefind-body>
<span data-pagefind-filter="target:{{.Params.target}}"></span><span data-pagefind-filter="year:{{.Params.year}}"></span>{{.Content}}</main>`,
	"layouts/_default/list.html": `<!DOCTYPE html><html lang="en"><title>{{.Title}}</title>
{{range .Paginator.Pages}}<a href="{{.RelPermalink}}">{{.Title}}</a>{{end}}`,
}

// hugoAndPagefind returns the folders of Pagefind's indexes.
func (s *suite) hugoAndPagefind(full cost) []string {
	s.eachPage(func(p page) {
		writeFile(s.path("hugo", "content", p.Name), append(append(must(json.Marshal(p)), '\n'), p.Body...))
	})
	return s.peers(full)
}

// peers publishes and indexes what lies in Hugo's folder of content.
func (s *suite) peers(full cost) []string {
	for name, text := range hugoFiles {
		writeFile(s.path("hugo", name), []byte(text))
	}
	hugo := s.run(nil, "hugo", "--quiet", "--source", s.path("hugo"))
	s.report("Hugo", "%v", hugo)
	pagefind, indexes := s.pagefind()
	s.report("Pagefind", "%v; indexes: %d", pagefind, len(indexes))
	s.report("  the build beside both", "%.2f times as fast, in %.2f of the memory",
		times(cost{wall: hugo.wall + pagefind.wall}, full), float64(full.memory)/float64(max(hugo.memory, pagefind.memory)))
	return indexes
}

// pagefind makes as few indexes as fit in memory, which a browser then merges. Pages
// are shared out by the first hex digit of their folders.
func (s *suite) pagefind() (total cost, indexes []string) {
	const digits, bytesForPage = "0123456789abcdef", 640 << 10
	width := len(digits)
	for width > 1 && *products*width/len(digits)*bytesForPage > *peerGiB<<30 {
		width /= 2
	}
	for first := 0; first < len(digits); first += width {
		indexes = append(indexes, "pagefind-"+digits[first:first+1])
		part := s.run(nil, "sh", "-c", `ulimit -d "$1"; shift; exec pagefind --quiet "$@"`, "sh", strconv.Itoa(*peerGiB<<20), "--site",
			s.path("hugo", "public"),
			"--glob", "products/["+digits[first:first+width]+"]*/**/*.html", "--output-subdir", indexes[len(indexes)-1])
		total = cost{wall: total.wall + part.wall, cpu: total.cpu + part.cpu, memory: max(total.memory, part.memory)}
	}
	return total, indexes
}
