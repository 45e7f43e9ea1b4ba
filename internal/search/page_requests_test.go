package search_test

import (
	"fmt"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/internal/search/field"
)

func TestRegionsAreThoseOfPDAP(t *testing.T) {
	s := newSite(t, archive())
	s.checkFinds("search?", [][2]string{
		{"longitude=355/5&latitude=-5/5", "mars::1.10"},
		{"longitude=5/25", "mars::1.10 odd saturn"},
		{"longitude=200/210&latitude=90", "odd saturn"},
		{"longitude=180/-180&latitude=-5/5", "mars::1.10"},
		{"latitude=20/30", ""},
	})
	s.checkRefuses(400, "search?", [][2]string{{"latitude=0/91", "out of range"}, {"facet.map=7&return-type=json", "use one of 5, 10"}})
}

func TestEachCellOfTheMapCountsWhatItsRegionFinds(t *testing.T) {
	s := newSite(t, archive())
	for _, filter := range []string{"", "&target=saturn"} {
		var body struct {
			Counts struct {
				Cells []int `json:"facet_map"`
			} `json:"facet_counts"`
		}
		s.json("search?return-type=json&facet.map=30"+filter, &body)
		if len(body.Counts.Cells) != 6*12 || slices.Max(body.Counts.Cells) == 0 {
			t.Fatalf("cells: %v", body.Counts.Cells)
		}
		for i, count := range body.Counts.Cells {
			south, west := 60-i/12*30, i%12*30
			request := fmt.Sprintf("search?latitude=%d/%d&longitude=%d/%d%s", south, south+30, west, west+30, filter)
			if found := strings.Fields(s.found(request)); len(found) != count {
				t.Errorf("%s finds %v, but its cell counts %d", request, found, count)
			}
		}
	}
}

func TestMatchedWordsAreFormsOfThoseSought(t *testing.T) {
	s := newSite(t, archive())
	for request, want := range map[string]string{
		"q=image calibrating":       "Calibrated images",
		"q=wave* OR (haze -dust)":   "haze waveform",
		"q=title:raw&fq=spectra":    "Raw",
		"q=target:saturn":           "",
		`q="dust image" OR NOT raw`: "dust images",
	} {
		var body struct{ MatchedWords []string }
		s.json("search?return-type=json&hl=true&"+request, &body)
		slices.Sort(body.MatchedWords)
		if strings.Join(body.MatchedWords, " ") != want {
			t.Errorf("%s marks %q, want %q", request, body.MatchedWords, want)
		}
	}
}

func TestTranslationsFindTheSameProducts(t *testing.T) {
	s := newSite(t, archive())
	sorted := func(requests ...string) string {
		var ids []string
		for _, request := range requests {
			ids = append(ids, strings.Fields(s.found(request))...)
		}
		slices.Sort(ids)
		return strings.Join(ids, " ")
	}
	for request, want := range map[string]string{
		"":                                  "api pdap",
		"target=mars&target=titan":          "api pdap",
		"instrument=camera, wide":           "api pdap",
		`target=67P/Churyumov\*`:            "api pdap",
		"q=target:sat* AND start-time:2004": "api pdap",
		"start-time=2005/2019-03&stop-time=2019/":   "api pdap",
		"time=2011/2019-03":                         "api pdap",
		"longitude=350/30&latitude=-5/85":           "api pdap",
		"longitude=200/210&latitude=90":             "api pdap",
		"q=target:titan&target=saturn":              "api",
		"q=target:mars OR target-type:satellite":    "api",
		"q=start-time:{2004 TO 2019-03]":            "api",
		"q=Exposure.exposure_duration:<9.5":         "api",
		"q=Exposure.exposure_duration:>-2":          "api",
		"q=NOT stop-time:* AND title:raw^2":         "api",
		"q=+target:saturn raw":                      "api",
		"q=(wave OR wave*) Dust&fq=NOT target:mars": "api",
		`term="dust images" haze`:                   "api",
		"q=the&target=mars":                         "api",
		"title=" + url.QueryEscape(hostile):         "api",
		`title=a"b\`:                                "api",
		"identifier=" + urn + "b:data:mars":         "api",
		"q=raw haze&q.op=AND":                       "",
		"q=raw OR target:mars":                      "",
		"q=NOT dust":                                "",
	} {
		var body struct {
			Q, API string
			PDAP   []string
		}
		s.json("search/translate?"+request, &body)
		found, able := sorted("search?"+request), []string{}
		check := func(translated ...string) {
			if got := sorted(translated...); got != found {
				t.Errorf("%s finds %q, but %s finds %q", request, found, translated, got)
			}
		}
		check("search?q=" + url.QueryEscape(body.Q))
		if body.API != "" {
			able = append(able, "api")
			check(body.API)
		}
		if body.PDAP != nil {
			able = append(able, "pdap")
			check(body.PDAP...)
		}
		if strings.Join(able, " ") != want {
			t.Errorf("%s translates to %q, want %q", request, able, want)
		}
	}
}

func TestFileListsNameEachFileOnceAndQuoteIt(t *testing.T) {
	s := newSite(t, []field.Record{
		product("b:one::1.0", "Document", field.DataURL, "archive/b/it%27s%20%24(x)%0A.txt|https://data.example.org/%2E%2E/-o'.img"),
		product("b:two::1.0", "Document", field.DataURL, "https://data.example.org/%2E%2E/-o'.img"),
	})
	want := base + "archive/b/one_1.0.xml\n" + base + "archive/b/it%27s%20%24(x)%0A.txt\nhttps://data.example.org/%2E%2E/-o'.img\n" +
		base + "archive/b/two_1.0.xml\n"
	if got := s.get("search?return-type=urls").String(); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	checkContains(t, s.get("search?return-type=sh"),
		`get - 'b/it'\''s $(x)_.txt' 'archive/b/it%27s%20%24(x)%0A.txt'`+"\n",
		`get - '__/-o'\''.img' 'https://data.example.org/%2E%2E/-o'\''.img'`+"\n")
}
