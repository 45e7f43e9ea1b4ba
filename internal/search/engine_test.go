package search_test

import (
	"context"
	"encoding/json"
	"encoding/xml"
	"errors"
	"io"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/internal/search"
	"github.com/pdssite/pdssite/internal/search/exchange"
)

func post(url, contentType, body string) exchange.Request {
	return exchange.Request{Method: "POST", URL: url, Body: []byte(body), Header: map[string]string{"content-type": contentType}}
}

func TestPOSTIsAnsweredAsGETIs(t *testing.T) {
	s := newSite(t, archive())
	const form = "application/x-www-form-urlencoded"
	for _, request := range []exchange.Request{
		post("pdap?RESOURCE_CLASS=PRODUCT", form, "TARGET_NAME=Titan\n"),
		post("search", form+";charset=UTF-8", "q=title%3Araw+AND+haze&return-type=csv"),
		post(api+"products", "application/json", `{"q": "title eq \"haze\"", "limit": 1, "fields": ["lid", "vid"], "sort": null}`),
	} {
		if a := s.do(request); a.status != 200 || !strings.Contains(a.String(), "data:titan") || strings.Contains(a.String(), "data:saturn") {
			t.Errorf("%s: %d %s", request.Body, a.status, a)
		}
	}
}

func TestLimitsHold(t *testing.T) {
	s := newSite(t, archive())
	nested := func(depth int, inner string) string {
		return strings.Repeat("(", depth) + inner + strings.Repeat(")", depth)
	}
	repeated := func(count int, clause, joint string) string { return strings.Repeat(clause+joint, count-1) + clause }
	padded := func(length int) string { return "search?term=" + strings.Repeat("é", length-len("search?term=")) }
	for name, c := range map[string]struct {
		within, beyond exchange.Request
		status         int
	}{
		"URL":            {exchange.Request{URL: padded(6000)}, exchange.Request{URL: padded(6001)}, 413},
		"body":           {post("search", "", strings.Repeat("&", 1<<20)), post("search", "", strings.Repeat("&", 1<<20+1)), 413},
		"Lucene depth":   {post("search", "", "q="+nested(64, "a")), post("search", "", "q="+nested(65, "a")), 400},
		"Lucene NOT":     {post("search", "", "q="+repeated(64, "NOT", " ")+" b"), post("search", "", "q="+repeated(200_000, "NOT", " ")), 400},
		"API depth":      {post(api+"products", "", "q="+nested(64, "*")), post(api+"products", "", "q="+nested(500_000, "*")), 400},
		"Lucene clauses": {post("search", "", "q="+repeated(10_000, "lid:x", " ")), post("search", "", "q="+repeated(10_001, "lid:x", " ")), 400},
		"API clauses": {
			post(api+"products", "", "q="+repeated(10_000, "lid eq x", " or ")),
			post(api+"products", "", "q="+repeated(10_001, "lid eq x", " or ")), 400,
		},
		"PDAP clauses": {
			post(products, "", "TARGET_NAME="+repeated(10_000, "x", ",")), post(products, "", "TARGET_NAME="+repeated(10_001, "x", ",")), 400,
		},
		"pattern": {post("search", "", "title="+strings.Repeat("*a", 2000)+"b"), post("search", "image/png", "x"), 415},
		"method":  {exchange.Request{Method: "HEAD", URL: "search"}, exchange.Request{Method: "PUT", URL: "search"}, 405},
	} {
		if within, beyond := s.do(c.within), s.do(c.beyond); within.status != 200 || beyond.status != c.status {
			t.Errorf("%s: %d (%v) within the limit, and %d beyond it", name, within.status, within.err, beyond.status)
		}
	}
}

func TestAMissingOrDamagedShardIsNamed(t *testing.T) {
	s := newSite(t, archive())
	for _, url := range []string{products + "TARGET_NAME=mars", "search?q=dust&return-type=json", api + `products?q=title eq "raw"`} {
		want, failures := s.get(url).Len(), 0
		for _, path := range slices.Sorted(maps.Keys(s.store.Files)) {
			if !strings.HasPrefix(path, "index/") {
				continue
			}
			whole := s.store.Files[path]
			s.store.Files[path] = whole[:len(whole)/2]
			if failures%2 == 0 {
				delete(s.store.Files, path)
			}
			a := s.reopened(t).do(exchange.Request{URL: url})
			s.store.Files[path] = whole
			if a.status == 500 && strings.Contains(a.String(), path) {
				failures++
			} else if a.status != 200 || a.Len() < want-3 { // timings differ in length
				t.Errorf("%s without %s: %d %s", url, path, a.status, a)
			}
		}
		if failures < 2 {
			t.Errorf("%s needs only %d shards", url, failures)
		}
	}
}

type cancellingWriter struct {
	answer
	cancel func()
}

func (w *cancellingWriter) Write(data []byte) (int, error) {
	w.cancel()
	return w.answer.Write(data)
}

func TestAnAnswerThatFailsHalfwaySaysSo(t *testing.T) {
	s := newSite(t, manyProducts(2100))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	w := &cancellingWriter{cancel: cancel}
	err := s.engine.Answer(ctx, exchange.Request{URL: "search?return-type=csv&rows=9999"}, w)
	if _, cut := errors.AsType[*search.Interrupted](err); !cut || !errors.Is(err, context.Canceled) || w.status != 200 {
		t.Errorf("status %d, error %v", w.status, err)
	}
}

func FuzzRequestsGetWellFormedAnswers(f *testing.F) {
	for _, seed := range []string{
		products + "START_TIME=2019/2020,/2004&LONGITUDE=350/10&LATITUDE=90&RETURN_TYPE=KML",
		"pdap/files?RESOURCE_CLASS=DATA_SET&SELECTED_FIELDS=a.b,TITLE&RETURN_TYPE=XML&X=%00",
		`search?return-type=xml&q=+a -b:"c\" d"^2 OR (pds:A.pds:b:[1 TO *} && !e*) f:>=1&facet.query=x&sort=score asc`,
		"search?return-type=votable&fl=*,title&term=%ff \"a&start-time=[1 TO 2]",
		`search/suggest?q=a (target:"ma`,
		api + `products/` + urn + `b/members?q=not ("1" le a.b lt 2 or c/d like 'x*')&sort=vid desc&search-after=1&facet-fields=vid`,
		"resolve?id=x",
	} {
		f.Add(seed, "", "")
	}
	f.Add(api+"products", `{"q": "title exists", "fields": ["a.b"], "limit": 1}`, "text/xml;q=0.5, */*;q=0.1")
	built := newSite(f, archive())
	f.Fuzz(func(t *testing.T, url, body, accept string) {
		s := &site{t, built.store, built.engine}
		a := s.do(exchange.Request{Method: "POST", URL: url, Body: []byte(body), Header: map[string]string{"accept": accept}})
		if a.status == 500 && !strings.Contains(a.String(), "archive/") || (a.status >= 400) != (a.err != nil) {
			t.Fatalf("status %d, error %v", a.status, a.err)
		}
		switch contentType := a.header["Content-Type"]; {
		case strings.Contains(contentType, "json") && !json.Valid(a.Bytes()):
			t.Fatalf("not JSON: %s", a)
		case strings.Contains(contentType, "xml"):
			for decoder := xml.NewDecoder(strings.NewReader(a.String())); ; {
				if _, err := decoder.Token(); errors.Is(err, io.EOF) {
					break
				} else if err != nil {
					t.Fatalf("%v: %s", err, a)
				}
			}
		}
	})
}
