package search_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/internal/indexer/indextest"
	"github.com/pdssite/pdssite/internal/search"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/shard"
)

type warned struct {
	strings.Builder
	warnings []string
}

func (w *warned) WriteHeader(_ int, headers []exchange.Header) {
	for _, header := range headers {
		if header.Name == search.WarningHeader {
			w.warnings = append(w.warnings, header.Value)
		}
	}
}

func TestALongAnswerWarnsOfTheMemberOfItsLastRow(t *testing.T) {
	var records []field.Record
	for i := range 1001 {
		lid := fmt.Sprintf("urn:x:%04d", i)
		records = append(records, field.NewRecord(map[string][]string{
			field.LID: {lid}, field.LIDVID: {lid + "::1.0"}, field.Latest: {"true"},
			field.Title: {strings.Repeat("long ", 30)}, field.PageURL: {fmt.Sprint("../", i/1000, "/products/", i)},
		}))
	}
	site := shard.Manifest{Members: []shard.Member{{Root: "../0/"}, {Root: "../1/"}, {Root: "../2/"}}}
	engine, err := search.Open(t.Context(), indextest.Build(t, site, records))
	if err != nil {
		t.Fatal(err)
	}
	var w warned
	err = engine.Answer(t.Context(), exchange.Request{URL: "search?rows=2000&return-type=csv&fl=title,page_url"}, &w)
	if err != nil || len(w.warnings) != 2 || !strings.Contains(w.warnings[1], "../1/") || !strings.Contains(w.String(), "../1/products/1000") {
		t.Errorf("%v, with the warnings %q", err, w.warnings)
	}
}
