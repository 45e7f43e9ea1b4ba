package protocol

import (
	"context"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/render"
	"github.com/pdssite/pdssite/internal/search/dialect"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/search/query"
)

const (
	scriptStart = `#!/bin/sh
# Downloads PDS4 labels and files into the current folder. Run it again to fetch what is still missing.
status=0
get() {
  [ -e "$1" ] || { curl -fgLsS --create-dirs -o "$1.part" --url "$2" && mv "$1.part" "$1"; } || status=1
}
`
	scriptEnd = "exit $status\n"
)

func (r *request) wantsFileList() bool {
	return r.format == "urls" || r.format == "sh"
}

// writeFileList gives the URL of each label and file of the matches, once: as a
// list, or as a script that saves them under the paths that a package would.
func (r *request) writeFileList(ctx context.Context, condition query.Node) error {
	matches, err := r.Search(ctx, condition)
	if err != nil {
		return err
	}
	results, err := dialect.Read(ctx, r.Index, matches, r.page, true)
	if err != nil {
		return err
	}
	w, script := r.Response.Begin(exchange.StatusOK, render.TypeText), r.format == "sh"
	if script {
		render.Raw(w, scriptStart)
	}
	listed := map[string]bool{}
	err = results.Each(ctx, func(_ index.Hit, record field.Record) error {
		for _, url := range slices.Concat(record.Values(field.LabelURL), record.Values(field.DataURL)) {
			switch {
			case listed[url]:
			case script:
				render.Raw(w, "get ", shellWord(localPath(r.Index.Site.InMember(url))), " ", shellWord(r.Request.Link(url)), "\n")
			default:
				render.Raw(w, r.Request.Link(url), "\n")
			}
			listed[url] = true
		}
		return render.Err(w)
	})
	if script && err == nil {
		render.Raw(w, scriptEnd)
	}
	return err
}

// localPath stays within the current folder, and is never read as an option.
func localPath(url string) string {
	if _, rest, absolute := strings.Cut(url, "://"); absolute {
		_, url, _ = strings.Cut(rest, "/")
	}
	return "./" + exchange.SafeName(exchange.UnescapePath(strings.TrimPrefix(url, "archive/")))
}

func shellWord(text string) string {
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}
