package publish

import (
	"bytes"
	"context"
	"encoding/json"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/output"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/search"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/field"
)

// censusPath is a script, which a page can load from disk as well as from a host.
const censusPath = layout.AssetsDir + "/census.js"

const (
	cellSide = 5
	// The map offers mostTargets, and the commonest mostGrids come with their cells.
	mostTargets, mostGrids = 500, 8
	// mostSamples is as many as a page of results has.
	mostSamples = 24
)

type mappedTarget struct {
	Name  string `json:"name"`
	Count int    `json:"count"`
	Cells []int  `json:"cells,omitempty"`
	// Samples are its first products, for a map whose results have no footprints.
	Samples []json.RawMessage `json:"samples,omitempty"`
}

var wildcards = strings.NewReplacer(`\`, `\\`, `"`, `\"`, `*`, `\*`, `?`, `\?`)

// writeCensus counts footprints, so that the first view of the map costs one small file however
// large the archive is. The counts are the engine's own answers, from the finished shards.
func (p *publisher) writeCensus(ctx context.Context, files output.Files) error {
	engine, err := search.Open(ctx, p.site.Update)
	if err != nil {
		return err
	}
	all, err := countFacets(ctx, engine, url.Values{
		"q": {field.West + ":*"}, "rows": {"0"}, "facet.field": {field.Target}, "facet.limit": {strconv.Itoa(mostTargets)},
	})
	if err != nil {
		return err
	}
	targets := []mappedTarget{}
	for pair := range slices.Chunk(all.Fields[field.Target], 2) {
		name, _ := pair[0].(string)
		total, _ := pair[1].(float64)
		var own facets
		if len(targets) < mostGrids {
			own, err = countFacets(ctx, engine, url.Values{
				"q": {field.West + `:* AND target:"` + wildcards.Replace(name) + `"`}, "facet.map": {strconv.Itoa(cellSide)},
				"rows": {strconv.Itoa(mostSamples)}, "fl": {field.Title, field.PageURL, field.West, field.East, field.South, field.North},
			})
			// A name that no request can hold gets no cells.
			if err != nil && (ctx.Err() != nil || exchange.Describe(err).Status == exchange.StatusSiteFault) {
				return err
			}
		}
		targets = append(targets, mappedTarget{name, int(total), own.Cells, own.docs})
	}
	text, err := json.Marshal(map[string]any{"side": cellSide, "targets": targets})
	if err != nil {
		return err
	}
	return files.Write(censusPath, slices.Concat([]byte("\uFEFFvar pdssiteMap = "), text, []byte(";\n"))) // the mark settles the encoding
}

type facets struct {
	Fields map[string][]any `json:"facet_fields"`
	Cells  []int            `json:"facet_map"`
	docs   []json.RawMessage
}

type answerBody struct{ bytes.Buffer }

func (*answerBody) WriteHeader(int, []exchange.Header) {}

func countFacets(ctx context.Context, engine *search.Engine, request url.Values) (facets, error) {
	var text answerBody
	// Links start from the site's root, wherever that turns out to be.
	asked := exchange.Request{Method: "GET", URL: "search?return-type=json&" + request.Encode(), BaseURL: "./"}
	if err := engine.Answer(ctx, asked, &text); err != nil {
		return facets{}, err
	}
	var answer struct {
		Facets   facets `json:"facet_counts"`
		Response struct{ Docs []json.RawMessage }
	}
	err := json.Unmarshal(text.Bytes(), &answer)
	answer.Facets.docs = answer.Response.Docs
	return answer.Facets, err
}
