package search_test

import (
	"net/url"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/shard"
)

func TestTimeTestsOverlap(t *testing.T) {
	s := newSite(t, []field.Record{
		product("b:long::1.0", "Observational", field.StartTime, "1971-07-31T00:00:00Z", field.StopTime, "1977-09-30T12:00:00Z"),
		product("b:short::1.0", "Observational", field.StartTime, "1973-12-31T23:00:00Z", field.StopTime, "1974-01-01T01:00:00Z"),
		product("b:start::1.0", "Observational", field.StartTime, "1973-06-15T10:00:00Z"),
		product("b:stop::1.0", "Observational", field.StopTime, "1980-01-01T00:00:00Z"),
		product("b:timeless::1.0", "Document"),
	})
	s.checkFinds("", [][2]string{
		{"search?q=time:1973", "long short start"},
		{"search?q=time:1974-01-01T00:30", "long short"},
		{"search?q=time:[1977-09-30 TO *]", "long stop"},
		{"search?q=time:{1973 TO 1980}", "long short"},
		{"search?q=time:[1975 TO 1972]", ""},
		{"search?q=NOT time:*", "timeless"},
		{"search?time=/1971-07-30,1980", "stop"},
		{"pdap?RESOURCE_CLASS=PRODUCT&TIME=1975/1976", "long"},
		{"api/search/1/products?q=time ne 1973", "stop"},
	})
	s.checkRefuses(400, "search?", [][2]string{{"q=time:soon", "is not a time"}, {"sort=time", "start_time or stop_time"}})
}

func TestAPastedNameComesFirst(t *testing.T) {
	named := func(short, class, title, path string, more ...string) field.Record {
		name := path[strings.LastIndexByte(path, '/')+1:]
		return product(short, class, append([]string{field.Title, title, field.LabelTitle, title,
			field.DataURL, "archive/b/" + path, field.DataName, name, "pds:File.pds:file_name", name}, more...)...)
	}
	s := newSite(t, []field.Record{
		named("b:browse::1.0", "Browse", "Dune field", "dune.png"),
		named("b:dune::1.0", "Observational", "Dune field", "dune.img",
			"pds:File.pds:comment", "many other words", field.AlternateID, "D-7"),
		named("b:ida::1.0", "Document", "Release notes txt", "ida_release_notes.txt"),
		named("b:odd::1.0", "Document", "Protons > 10 MeV (raw -v2", "odd.pdf", field.LabelName, "odd.lblx"),
		named("b:one::1.0", "Document", "First", "one/release_notes.txt"),
		named("b:two::1.0", "Document", "Second", "old/notes_v1.txt", field.Latest, ""),
		named("b:two::2.0", "Document", "Second", "two/release_notes.txt"),
	})
	for typed, want := range map[string]string{
		"dune": "dune browse", "Dune field": "dune browse", "d-7": "dune", "odd.lblx": "odd", "Protons > 10 MeV (raw -v2": "odd",
		"release_notes.txt": "one two::2.0 ida", "two/release_notes.txt": "two::2.0 one", `C:\b\two\release_notes.txt`: "two::2.0 one",
		base + "archive/b/one/release_notes.txt": "one two::2.0", "notes_v1.txt": "two", "-one/release_notes.txt AND first": "one",
	} {
		s.checkFinds("search?q=", [][2]string{{url.QueryEscape(typed), want}})
	}
}

func TestASlipThatIsAStemGetsASuggestion(t *testing.T) {
	s := newSite(t, []field.Record{
		product("b:a::1.0", "Document", field.Title, "Radiometric scans"),
		product("b:b::1.0", "Document", field.Title, "Radiometer span"), product("b:c::1.0", "Document", field.Title, "Radiometer span"),
	})
	for typed, want := range map[string]string{"radiometr": "radiometer", "scan": "", "scanning": "", "radiometric": ""} {
		var body struct{ DidYouMean string }
		s.json("search/suggest?q="+typed, &body)
		if body.DidYouMean != want {
			t.Errorf("%s suggests %q, not %q", typed, body.DidYouMean, want)
		}
	}
}

func TestPlainWordsNameAndCompareAttributes(t *testing.T) {
	const incidence, emission = "geom:Illumination.geom:incidence_angle", "geom:Illumination.geom:emission_angle"
	record := product("b:a::1.0", "Observational", incidence, "30", emission, "5", exposure, "0.02", filterID, "BL1",
		field.LabelTitle, "Exposure above 3")
	for name, unit := range map[string]string{incidence: "deg", emission: "deg", exposure: "s"} {
		at, _ := record.Find(name)
		record[at].Unit = unit
	}
	s := newSite(t, []field.Record{record})
	site, _ := shard.DecodeManifest(s.store.Files[shard.SitePath])
	site.Defined = true
	s.store.Files[shard.SitePath] = site.Encode()
	s.store.Files[shard.DefinitionsPath] = shard.EncodeDefinitions(map[string]string{"geom:emission_angle": "The viewing angle."})
	s = s.reopened(t)
	for request, want := range map[string]string{
		"q=incidence angle < 40":                   "incidence_angle [* TO 40}",
		"q=mars AND solar incidence>=40° crater":   "incidence_angle [40 TO *] mars crater",
		"q=angle of emergence between 1 and 2 deg": "emission_angle [1 TO 2]",
		"q=20 < incidence <= 40":                   "incidence_angle {20 TO 40]",
		"q=exposure time below 10 milliseconds":    "exposure_duration [* TO 0.01}",
		"q=target:mars exposure = 2ms":             "exposure_duration [0.002 TO 0.002] target:mars",
		"q=angle > 3":                              "emission_angle {3 TO *]|incidence_angle {3 TO *]",
		"q=exposure < 10 km":                       "",
		"q=mars OR incidence < 40":                 "",
		"q=NOT incidence < 40":                     "",
		"q=Exposure above 3":                       "",
		"q=incidence angles":                       "incidence_angle",
		"q=incidence of dust":                      "",
		"find=viewing":                             "emission_angle",
		"find=solar incidence":                     "incidence_angle",
		"find=img:Optical_Filter.img:filter_name":  "filter_name",
	} {
		var body struct {
			Attributes []struct{ Property, Filter, Rest string }
		}
		name, value, _ := strings.Cut(request, "=")
		s.json("search/attributes?"+name+"="+url.QueryEscape(value), &body)
		var offers []string
		for _, each := range body.Attributes {
			leaf := each.Property[strings.LastIndexByte(each.Property, ':')+1:]
			offers = append(offers, strings.TrimSpace(leaf+" "+each.Filter+" "+each.Rest))
		}
		if got := strings.Join(offers, "|"); got != want {
			t.Errorf("%s offers %q, not %q", request, got, want)
		}
	}
	checkContains(t, s.get("search/attributes?q=emission"), "The viewing angle.")
	s.checkRefuses(400, "search?q=", [][2]string{{"incidence angle < 40", "needs a field"}, {"exposure>=.5", "needs a field"}})
}
