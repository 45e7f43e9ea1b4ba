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
)

type mappedTarget struct {
	Name  string `json:"name"`
	Count int    `json:"count"`
	Cells []int  `json:"cells,omitempty"`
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
		"q": {field.West + ":*"}, "facet.field": {field.Target}, "facet.limit": {strconv.Itoa(mostTargets)},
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
			own, err = countFacets(ctx, engine, url.Values{"q": {`target:"` + wildcards.Replace(name) + `"`}, "facet.map": {strconv.Itoa(cellSide)}})
			// A name that no request can hold gets no cells.
			if err != nil && (ctx.Err() != nil || exchange.Describe(err).Status == exchange.StatusSiteFault) {
				return err
			}
		}
		targets = append(targets, mappedTarget{name, int(total), own.Cells})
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
}

type answerBody struct{ bytes.Buffer }

func (*answerBody) WriteHeader(int, []exchange.Header) {}

func countFacets(ctx context.Context, engine *search.Engine, request url.Values) (facets, error) {
	var text answerBody
	if err := engine.Answer(ctx, exchange.Request{Method: "GET", URL: "search?rows=0&return-type=json&" + request.Encode()},
		&text); err != nil {
		return facets{}, err
	}
	var answer struct {
		Facets facets `json:"facet_counts"`
	}
	err := json.Unmarshal(text.Bytes(), &answer)
	return answer.Facets, err
}
