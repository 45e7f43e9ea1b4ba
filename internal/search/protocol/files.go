package protocol

import (
	"context"
	"slices"

	"github.com/pdssite/pdssite/internal/render"
	"github.com/pdssite/pdssite/internal/search/dialect"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/search/query"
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
		render.BeginScript(w, r.Request.BaseURL)
	}
	listed := map[string]bool{}
	err = results.Each(ctx, func(_ index.Hit, record field.Record) error {
		urls := slices.Concat(record.Values(field.LabelURL), record.Values(field.DataURL))
		sums := slices.Concat(record.Values(field.LabelMD5), record.Values(field.DataMD5))
		if len(sums) != len(urls) {
			sums = make([]string, len(urls))
		}
		for i, url := range urls {
			switch volume := r.Index.Site.Volumes.Other(exchange.UnescapePath(url)); {
			case listed[url]:
			case script:
				render.ScriptFile(w, sums[i], exchange.LocalPath(r.Index.Site.InMember(url)), url)
				render.ScriptVolume(w, exchange.LocalPath(url), volume)
			default:
				render.ListedURL(w, r.Request.Link(url), volume)
			}
			listed[url] = true
		}
		return render.Err(w)
	})
	if script && err == nil {
		render.EndScript(w)
	}
	return err
}
