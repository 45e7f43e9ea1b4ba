package e2e

import (
	"bytes"
	"encoding/json"
	"net/url"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/internal/search"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/store"
)

type rankedDoc struct {
	LID, LIDVID, Title string
	Latest             string   `json:"is_latest"`
	Aliases            []string `json:"pds:Alias.pds:alternate_id"`
	OtherTitles        []string `json:"pds:Alias.pds:alternate_title"`
	Labels             []string `json:"ops:Label_File_Info.ops:file_ref"`
	Files              []string `json:"ops:Data_File_Info.ops:file_ref"`
}

// names returns what a reader may paste to find a product, by kind.
func (d rankedDoc) names() map[string][]string {
	names := map[string][]string{"LIDVID": {d.LIDVID}}
	for _, link := range slices.Concat(d.Labels, d.Files) {
		_, file, _ := strings.Cut(exchange.UnescapePath(link), "archive/")
		names["path"], names["file"] = append(names["path"], file), append(names["file"], path.Base(file))
	}
	if d.Latest != "" {
		names["title"], names["LID"], names["alias"] = []string{d.Title}, []string{d.LID}, slices.Concat(d.Aliases, d.OtherTitles)
	}
	return names
}

type docsBody struct{ bytes.Buffer }

func (*docsBody) WriteHeader(int, []exchange.Header) {}

func rankedDocs(t *testing.T, engine *search.Engine, q, more string) []rankedDoc {
	var body docsBody
	request := exchange.Request{Method: "GET", URL: "search?facet=false&return-type=json&q=" + url.QueryEscape(q) + more}
	if err := engine.Answer(t.Context(), request, &body); err != nil {
		t.Errorf("%s: %v", q, err)
	}
	var answer struct{ Response struct{ Docs []rankedDoc } }
	must(t, json.Unmarshal(body.Bytes(), &answer))
	return answer.Response.Docs
}

// checkRanking wants each name to put its product first, or behind only others that have the same name.
func checkRanking(t *testing.T, site string) {
	engine, err := search.Open(t.Context(), store.Folder(site))
	must(t, err)
	all := rankedDocs(t, engine, field.Latest+":true OR NOT "+field.Latest+":true", "&fl=*&rows=10000")
	owners := map[string][]rankedDoc{}
	for _, doc := range all {
		for _, names := range doc.names() {
			for _, name := range names {
				owners[strings.ToLower(name)] = append(owners[strings.ToLower(name)], doc)
			}
		}
	}
	asked := map[string]int{}
	for _, doc := range all {
		for kind, names := range doc.names() {
			for _, name := range names {
				asked[kind]++
				tied := owners[strings.ToLower(name)]
				// Of several versions that share a name, the latest answers for all.
				if doc.Latest == "" && slices.ContainsFunc(tied, func(other rankedDoc) bool { return other.Latest != "" }) {
					continue
				}
				if ahead, found := ranksAhead(rankedDocs(t, engine, name, "&fl=lidvid&rows=200"), doc, tied); !found || ahead != "" {
					t.Errorf("the %s %q finds %s: %v, behind %q", kind, name, doc.LIDVID, found, ahead)
				}
			}
		}
	}
	t.Logf("%d labels, with these names: %v", len(all), asked)
	if asked["title"] < 200 || asked["file"] < 400 {
		t.Errorf("only %v were asked for", asked)
	}
}

// ranksAhead returns a result that comes before a product and is not tied with it.
func ranksAhead(results []rankedDoc, wanted rankedDoc, tied []rankedDoc) (ahead string, found bool) {
	for _, each := range results {
		if each.LIDVID == wanted.LIDVID {
			return ahead, true
		}
		if !slices.ContainsFunc(tied, func(other rankedDoc) bool { return other.LIDVID == each.LIDVID }) {
			ahead = each.LIDVID
		}
	}
	return ahead, false
}

func TestEveryNameOfTheExamplePutsItsProductFirst(t *testing.T) {
	t.Parallel()
	checkRanking(t, exampleSite(t))
}

func TestEveryNameOfTheRealBundlesPutsItsProductFirst(t *testing.T) {
	t.Parallel()
	checkRanking(t, realSite(t))
}
