package votables

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/internal/indexer/indextest"
	"github.com/pdssite/pdssite/internal/render"
	"github.com/pdssite/pdssite/internal/search"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/search/pdap"
	"github.com/pdssite/pdssite/internal/search/shard"
)

func records() []field.Record {
	all := []field.Record{field.NewRecord(map[string][]string{
		field.LID: {"urn:b:c"}, field.VID: {"1.0"}, field.LIDVID: {"urn:b:c::1.0"}, field.Latest: {"true"}, field.Title: {"Scans"},
		field.ProductClass: {"Product_Collection"}, field.ResourceClass: {"DATA_SET"}, field.DataSet: {"urn:b:c", "urn:b:c::1.0"},
		field.LabelURL: {"archive/c.xml"},
	})}
	for i := range 5 {
		lid := fmt.Sprint("urn:b:c:p", i)
		all = append(all, field.NewRecord(map[string][]string{
			field.LID: {lid}, field.LIDVID: {lid + "::1.0"}, field.Latest: {"true"}, field.ResourceClass: {"PRODUCT"},
			field.DataSet: {"urn:b:c", "urn:b:c::1.0"}, field.Target: {[]string{"Mars", "MARS", "M*"}[i%3]}, field.Instrument: {"Cam"},
			field.LabelURL: {fmt.Sprintf("archive/p%d.xml", i)}, field.DataURL: {"archive/in%20common.tab"},
		}))
	}
	return all
}

func TestCopiedRowsAreThoseThatTheEngineAnswers(t *testing.T) {
	all := records()
	for i, title := range map[int]string{1: strings.Repeat("long <", window), 3: "Écho 😀"} {
		at, _ := all[i].Find(field.Title)
		all[i] = slices.Insert(all[i], at, field.Field{Name: field.Title, Values: []string{title}})
	}
	const base = "https://example.org/"
	store := indextest.Build(t, shard.Manifest{BaseURL: base}, all)
	written, err := Write(t.Context(), store, storing(store))
	engine, failed := search.Open(t.Context(), store)
	if err != nil || failed != nil {
		t.Fatal(err, failed)
	}
	for i, condition := range []string{"DATA_SET_ID=urn:b:c", "TARGET_NAME=Mars", `TARGET_NAME=M\*`, "INSTRUMENT_NAME=Cam"} {
		var answer body
		if err := engine.Answer(t.Context(), exchange.Request{URL: "pdap?RESOURCE_CLASS=PRODUCT&" + condition}, &answer); err != nil {
			t.Fatal(err)
		}
		_, want, _ := strings.Cut(answer.String(), "<TABLE ")
		if _, got, _ := strings.Cut(string(store.Files[written[i+2].Paths[0]]), "<TABLE "); got != want || got == "" {
			t.Errorf("%s: wrote %.5000s, but the engine answers %.5000s", condition, got, want)
		}
	}
	// The last column's mark must fit a place.
	if columns := pdap.Table(t.Context(), nil, pdap.Product, nil).Columns; len(columns) > 32 {
		t.Errorf("a table of products has %d columns", len(columns))
	}
}

type body struct{ strings.Builder }

func (*body) WriteHeader(int, []exchange.Header) {}

func storing(store *indextest.Store) Destination {
	return Destination{Write: store.Write, LID: strconv.Itoa,
		Page: func(path string, _ render.Resource, _ []index.Hit, fill func(io.Writer) error) error {
			var page bytes.Buffer
			if err := fill(&page); err != nil {
				return err
			}
			return store.Write(path, page.Bytes())
		}}
}

func TestTablesArePagedAndLinkFromWhereTheyLie(t *testing.T) {
	for base, prefix := range map[string]string{"": "../../", "https://example.org/a/": "https://example.org/a/"} {
		store := indextest.Build(t, shard.Manifest{BaseURL: base}, records())
		written, err := writeAll(t.Context(), store, storing(store), 2)
		if err != nil {
			t.Fatal(err)
		}
		var summary []string
		for _, table := range written {
			rows := 0
			for _, path := range table.Paths {
				rows += strings.Count(string(store.Files[path]), "<TR>")
			}
			if rows != table.Rows {
				t.Errorf("%s has %d rows and claims %d", table.Name, rows, table.Rows)
			}
			summary = append(summary, fmt.Sprintf("%s %s %d/%d", table.Kind, table.Name, table.Rows, len(table.Paths)))
		}
		const want = "metadata Service description 0/1, data-sets Data sets 1/1, collection Scans 5/5, " +
			"target Mars 4/4, target M* 1/1, instrument Cam 5/5"
		if got := strings.Join(summary, ", "); !strings.EqualFold(got, want) {
			t.Fatalf("wrote %s", got)
		}
		pages := written[2].Paths
		for i, path := range pages {
			hasTotal := strings.Contains(string(store.Files[path]), "TOTAL_RECORDS")
			if hasTotal != (i == 0) || hasTotal != strings.HasSuffix(path, "-1.xml") {
				t.Errorf("page %d is %s, and has a total: %t", i, path, hasTotal)
			}
		}
		for _, part := range []string{`name="NEXT_PAGE" value="` + prefix + pages[2], "<TD>" + prefix + "archive/p1.xml</TD>"} {
			if !strings.Contains(string(store.Files[pages[1]]), part) {
				t.Errorf("%s lacks %s", pages[1], part)
			}
		}
	}
}
