package search_test

import (
	"encoding/xml"
	"fmt"
	"net/url"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/field"
)

const api = "api/search/1/"

func TestAPIQueries(t *testing.T) {
	newSite(t, archive()).checkFinds(api+"classes/observational?q=", [][2]string{
		{"*", "mars::1.10 odd saturn titan"},
		{`target_name eq "Mars"`, "mars::1.10"},
		{`target_name+EQ+%22mars%22`, "mars::1.10"},
		{`target_name ne "Saturn"`, "mars::1.10 odd titan"},
		{`target_type ne "Planet"`, "titan"},
		{`not target_type eq "Planet"`, "odd titan"},
		{`target_name eq "Mars" or target_name eq "Saturn" and not title like "*raw*"`, "mars::1.10 saturn"},
		{`((target_name eq "Mars"or target_name eq "Titan") and (title like "raw"))`, "titan"},
		{`(target_name eq "Titan") or (lidvid eq "` + urn + `b:data:mars::1.9") or target_name eq "none"`, "mars::1.9 titan"},
		{`lid eq "` + urn + `b:data:mars" and vid eq "1.9"`, "mars::1.9"},
		{`lidvid like "` + urn + `b:data:mars"`, "mars::1.10"},
		{`vid gt 1.9`, "mars::1.10"},
		{`ops:Provenance.ops:parent_collection_identifier eq "` + urn + `b:data::1.0"`, "mars::1.9 saturn"},
		{`ref_lid_target eq "` + urn + `context:target:planet.mars"`, "mars::1.10"},
		{`Time_Coordinates.start_date_time LT 2011-06-01T00:00:00Z`, "saturn"},
		{`pds:Time_Coordinates/pds:start_date_time ge "2019-04-01T01:00:00+02:00"`, "mars::1.10"},
		{`"2005-01-01" LE pds:Time_Coordinates.pds:start_date_time LE "2012"`, "titan"},
		{`100 gt img.Exposure.img.exposure_duration ge -2`, "mars::1.10 titan"},
		{`img:Exposure.img:exposure_duration gt 10`, "saturn"},
		{`Optical_Filter.filter_name EQ "BL1" OR img.filter_name EQ 'GRN'`, "mars::1.10 saturn"},
		{`system.archive_status exists`, "saturn"},
		{`title eq "*\"Étoile\"</b> & *"`, "odd"},
		{`geom:No_Such.geom:attribute eq 1`, ""},
		{`*&keywords=haze`, "titan"},
	})
}

func TestAPIRoutes(t *testing.T) {
	s := newSite(t, archive())
	s.checkFinds(api, [][2]string{
		{"/products", "b data::2.0 mars::1.10 odd saturn titan"},
		{`products?q=product_class eq "Product_Context" and pds:Identification_Area.pds:title eq "MARS"`, "planet.mars"},
		{"bundles", "b"},
		{"classes/collections", "data::2.0"},
		{"classes/spice-kernel", ""},
		{"products/" + urn + "b:data:mars::1.10/all", "mars::1.9 mars::1.10"},
		{"products/" + urn + "b/members", "data data::2.0"},
		{"products/" + urn + "b/members/latest", "data::2.0"},
		{"products/" + urn + "b/members/members?start=3", "saturn titan"},
		{"collections/" + url.QueryEscape(urn+"b:data::1.0") + "/products", "mars::1.9 saturn"},
		{"products/" + urn + `b:data/members?q=target_name eq "Titan"`, "titan"},
		{"products/" + urn + "b:data:saturn/member-of", "data data::2.0"},
		{"products/" + urn + "b:data:saturn/member-of/member-of", "b"},
		{"products/" + urn + "b:data/member-of", "b"},
		{"products?sort=Exposure.exposure_duration desc, lidvid asc&limit=4", "saturn mars::1.10 titan b"},
		{"products?sort=start_time,title&search-after=2004-07-01T00:00:00Z,Data&limit=2", "saturn titan"},
		{"products?limit=0", ""},
	})
	for path, want := range map[string]string{"": "1.10", "::1.9": "1.9", "::1.9/latest": "1.10"} {
		checkContains(t, s.get("api/search/1.1/products/"+urn+"b:data:mars"+path), `{"id":"`+urn+"b:data:mars::"+want+`"`)
	}
	checkContains(t, s.get(api+"classes"), `"bundle",`, `"spice-kernel",`)
	checkContains(t, s.get(api+"properties"), `{"property":"`+exposure+`","type":"float","min":"-2","max":"100","count":3}`,
		`{"property":"vid","type":"string"`)
	a := s.do(exchange.Request{URL: "resolve/" + urn + "b:data:mars"})
	if a.status != 302 || a.header["Location"] != base+"products/mars_1.10.html" {
		t.Errorf("resolved with %d to %v", a.status, a.header)
	}
}

func TestEveryRouteOfTheOpenAPIDocumentAnswers(t *testing.T) {
	s := newSite(t, archive())
	var document struct{ Paths map[string]any }
	s.json(api+"openapi.json", &document)
	for path := range document.Paths {
		id := urn + "b"
		if strings.Contains(path, "member-of") {
			id += ":data:odd"
		}
		s.get(api + strings.NewReplacer("{identifier}", id, "{class}", "bundle").Replace(path))
	}
	if len(document.Paths) != 14 {
		t.Errorf("%d paths", len(document.Paths))
	}
}

func TestAPIRefusesWithPositionAndFix(t *testing.T) {
	s := newSite(t, archive())
	s.checkRefuses(400, api+"products", [][2]string{
		{`?q=target_nam eq "Mars"`, `q, position 1: there is no field "target_nam"; did you mean target_name`},
		{`?q=start_date_time gt 2019`, "did you mean " + labelTime},
		{`?q=target_name = "Mars"`, "position 13: expected an operator, but found \"=\"; write eq"},
		{`?q=target_name eq`, "position 15: expected a value"},
		{`?q=target_name eq Mars Express`, "position 21: expected and, or or the end"},
		{`?q=(title eq "a"`, `position 1: this "(" is never closed`},
		{`?q=title eq "a`, "position 10: this quote is never closed"},
		{`?q=title eq "a" and`, "position 17: expected a field"},
		{`?q=1 lt vid gt 2`, "opposite directions"},
		{`?q=start_time gt "soon"`, `q, position 15: "soon" is not a time`},
		{"?limt=1", "did you mean limit"},
		{"?limit=10001", "Accept: text/csv"},
		{"?search-after=1", "each field in sort"},
		{"/" + urn + "b:data:odd/members", "a Product_Observational has no members"},
		{"/" + urn + "b/member-of", "a Product_Bundle has no member-of"},
	})
	s.checkRefuses(404, "", [][2]string{
		{api + "products/" + urn + "b::9.0", "leave out the version"},
		{api + "products/*", "no such product"},
		{api + "bundles/" + urn + "b:data", "no such product"},
		{api + "classes/bundel", "did you mean bundle"},
		{api + "prodcts", "did you mean products"},
		{"api/search/2/products", "start the path with"},
		{"resolve?id=urn:none", "no such product"},
		{"pdpa?X=1", "start the request with"},
	})
	checkContains(t, s.do(exchange.Request{URL: api + "products?q=title is 1"}),
		`{"request":"api/search/1/products","message":"q, position 7: `, `"parameter":"q","position":7,"fix":"write eq"}`)
}

func TestAPINegotiatesEachFormat(t *testing.T) {
	s := newSite(t, archive())
	s.store.Files["archive/b/mars_1.10.xml"] = []byte(`<P xmlns="urn:p" xmlns:i="urn:i"><t>a &amp; b</t><i:n unit="s">1</i:n><i:n>2</i:n></P>`)
	const request = api + "products?q=title like dust&facet-fields=target_name&fields=vid,Exposure.exposure_duration&fields=person"
	for accept, want := range map[string][]string{
		"*": {
			`"hits":1,`, `"facets":[{"property":"target_name","type":"terms","counts":{"Mars":1}}]`,
			`"label_url":"` + base + `archive/b/mars_1.10.xml"`,
			`"properties":{"` + exposure + `":["9.5"],"person":["null"],"vid":["1.10"]}`, `"targets":[{"id":"` + urn + `context:target:planet.mars"`,
		},
		"application/kvp+json":             {`"data":[{"` + exposure + `":"9.5","person":"null","vid":"1.10"}]`},
		"application/json;q=0.5, text/csv": {exposure + ",person,vid\r\n\"9.5\",\"\",\"1.10\"\r\n"},
		"*/*, text/xml":                    {"<hits>1</hits>", "<entry name=\"vid\">\n<value>1.10</value>"},
		"text/html,application/xml;q=0.9":  {"<td>9.5</td>"},
		"application/vnd.nasa.pds.pds4+json": {`"pds4":{"P":{"xmlns":"urn:p","xmlns:i":"urn:i","t":"a & ` +
			`b","i:n":[{"unit":"s","content":"1"},"2"]}}`},
		"application/vnd.nasa.pds.pds4+xml": {`<P xmlns="urn:p" xmlns:i="urn:i"><t>a &amp; b</t><i:n unit="s">1</i:n>`},
	} {
		a := s.get(request, accept)
		checkContains(t, a, want...)
		if strings.Contains(a.header["Content-Type"], "xml") && xml.Unmarshal(a.Bytes(), new(struct{})) != nil {
			t.Errorf("%s is not well-formed: %s", accept, a)
		}
	}
	if a := s.do(exchange.Request{URL: request, Header: map[string]string{"accept": "image/png, text/csv;q=0"}}); a.status != 406 {
		t.Errorf("status = %d", a.status)
	}
}

func manyProducts(count int) []field.Record {
	records := make([]field.Record, count)
	for i := range records {
		records[i] = product(fmt.Sprintf("b:c:p%05d::1.0", i), "Observational", field.Title, fmt.Sprint("Scan ", i%7))
	}
	return records
}

func TestPagingLosesAndRepeatsNothing(t *testing.T) {
	const count = 1234
	s := newSite(t, manyProducts(count))
	var ids []string
	for after := ""; ; {
		var page struct {
			Data []struct {
				ID         string
				Properties map[string][]string
			}
		}
		s.json(api+"products?sort="+field.HarvestTime+"&search-after="+after, &page)
		if len(page.Data) == 0 {
			break
		}
		for _, each := range page.Data {
			ids, after = append(ids, each.ID), each.Properties[field.HarvestTime][0]
		}
	}
	exported := s.votable(s.get("pdap/metadata?RESOURCE_CLASS=PRODUCT")).column("PRODUCT.LIDVID")
	if len(ids) != count || !slices.Equal(ids, exported) || len(slices.Compact(exported)) != count {
		t.Errorf("paged through %d and exported %d, want the same %d", len(ids), len(exported), count)
	}
	for request, want := range map[string]int{"api/search/1/products": 100, "api/search/1.1/products": 25, products: 50, "search?": 10} {
		if got := len(strings.Fields(s.found(request))); got != want {
			t.Errorf("%s has %d by default, want %d", request, got, want)
		}
	}
}

func TestAPISummariesNeedOnlyRows(t *testing.T) {
	record := member("all::1.0", "1.0", field.Title, "T", field.Description, "D", field.ArchiveStatus, "archived", field.LabelCreated,
		"2020-01-01T00:00:00Z",
		field.StartTime, "2019-01-01T00:00:00Z", field.StopTime, "2019-01-02T00:00:00Z", exposure, "1",
		field.RefLID+"investigation", "a", field.RefLID+"instrument_host", "b", field.RefLID+"instrument", "c", field.RefLID+"telescope", "d",
		field.RefLID+"facility", "e", field.RefLID+"airborne", "f", field.RefLID+"target", "g")
	s := newSite(t, []field.Record{record})
	summary := func(fields string) map[string]any {
		var answer struct{ Data []map[string]any }
		s.json(api+"products?fields="+fields, &answer)
		delete(answer.Data[0], "properties")
		return answer.Data[0]
	}
	if fromRow, fromAll := summary("title"), summary(exposure); !reflect.DeepEqual(fromRow, fromAll) {
		t.Errorf("from a row:\n%v\nfrom all fields:\n%v", fromRow, fromAll)
	}
}
