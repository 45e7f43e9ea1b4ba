package search_test

import (
	"archive/zip"
	"bytes"
	"crypto/md5"
	"fmt"
	"io/fs"
	"reflect"
	"testing"
)

func TestSimpleSyntaxHasEveryCommonParameter(t *testing.T) {
	newSite(t, archive()).checkFinds("search?", [][2]string{
		{"", "b data::2.0 mars::1.10 odd saturn titan"},
		{"archive-status=archived", "saturn"},
		{"identifier=" + urn + "b:data:mars", "mars::1.9 mars::1.10"},
		{"identifier=" + urn + "b:data:mars::1.9", "mars::1.9"},
		{"identifier=OLD/ID-1", "odd"},
		{"instrument=camera, wide", "mars::1.10"},
		{"instrument-host=cassini+orbiter&instrument-host-type=spacecraft&instrument-type=spectrometer&observing-system=vims*", "saturn"},
		{"person=roe", "saturn"},
		{"product-class=product_bundle", "b"},
		{"product-class=Product_Context", "planet.mars"},
		{"start-time=2019-03-31&stop-time=2019-04", "mars::1.10"},
		{"start-time=2005/", "mars::1.10 titan"},
		{"start-time=[2005 TO 2012]", "titan"},
		{"target-type=satellite", "titan"},
		{"title=etoile", "odd"},
		{"term=hazes images&sort=lidvid", "mars::1.10 titan"},
		{`term="dust images" (unbalanced "`, "mars::1.10"},
		{"term=the", ""},
		{"investigation=cassini-huygens&target=saturn&target=titan&title=*waveform*", "saturn"},
		{"Optical_Filter.filter_name=grn", "saturn"},
		{"start=2&rows=2", "mars::1.10 odd"},
		{"rows=0", ""},
		{"sort=start-time desc,title&rows=4", "mars::1.10 titan data::2.0 saturn"},
		{"fq=target:saturn&fq=title:raw", "titan"},
		{"q=raw haze dust&q.op=AND", ""},
	})
}

func TestLuceneSyntax(t *testing.T) {
	newSite(t, archive()).checkFinds("search?sort=lidvid&product-class=Product_Observational&q=", [][2]string{
		{"waveform OR haze", "saturn titan"},
		{"waveform haze", "saturn titan"},
		{"term:waveform", "saturn"},
		{"*:*", "mars::1.10 odd saturn titan"},
		{"investigation:cassini-huygens AND (target:mars OR target:titan)", "mars::1.10 titan"},
		{"target:mars OR target:saturn AND title:raw", "mars::1.10 titan"},
		{"target:saturn AND NOT title:*raw*", "saturn"},
		{"target:saturn && !title:raw", "saturn"},
		{"target:saturn NOT haze", "saturn"},
		{"target:saturn -haze", "saturn"},
		{"+target:saturn dust", "saturn titan"},
		{"target:titan OR NOT target:saturn", "mars::1.10 odd titan"},
		{"NOT NOT target:(mars OR titan)", "mars::1.10 titan"},
		{"start-time:[2001-01-01T00:00:00.000Z TO  2011-12-31T23:59:59.999Z]", "saturn"},
		{"start-time:{2004 TO 2019}", "titan"},
		{"start-time:{2004 TO *]", "mars::1.10 titan"},
		{"start-time:2004-07-01T00:00:00Z", "saturn"},
		{"stop-time:*", "mars::1.10"},
		{`"dust images"`, "mars::1.10"},
		{`"images dust"`, ""},
		{`instrument:"camera, wide"`, "mars::1.10"},
		{`instrument:camera,\ wide`, "mars::1.10"},
		{`target:67P\/Churyumov\*`, "odd"},
		{"Exposure.exposure_duration:[-5 TO 10]", "mars::1.10 titan"},
		{"img:Exposure.img:exposure_duration:>=1e2", "saturn"},
		{`img\:Exposure.img\:exposure_duration:-2`, "titan"},
		{"img:Exposure.exposure_duration:9.50", "mars::1.10"},
		{"No_Such.attribute:1", ""},
		{"lid:" + urn + "b:data:odd", "odd"},
		{"NOT is_latest:true", "mars::1.9"},
		{"of the", ""},
	})
}

func TestWhatPeoplePasteFindsItsProduct(t *testing.T) {
	newSite(t, archive()).checkFinds("search?rows=1&q=", [][2]string{
		{urn + "b:data:mars", "mars::1.10"},
		{urn + "b:data:mars::1.9", "mars::1.9"},
		{`"URN:NASA:PDS:B:DATA:TITAN"`, "titan"},
		{"<" + urn + "b:data:titan>,", "titan"},
		{urn + "context:target:planet.mars", "planet.mars"},
		{"Saturn: edited - waveform [V1.0] & more, 100%", "saturn"},
		{"“haze spectra”", "titan"},
		{"https://example.org/~haze haze", "titan"},
		{"waveform^0.01 haze^9", "titan"},
		{"waveform^9 haze^0.01", "saturn"},
	})
}

func TestSearchProtocolRefusesWithPositionAndFix(t *testing.T) {
	newSite(t, archive()).checkRefuses(400, "search?", [][2]string{
		{"q=mars AND targt:mars", `q, position 10: there is no field "targt"; did you mean target`},
		{"q=targt: mars", "did you mean target"},
		{"q=é (mars", `position 3: this "(" is never closed`},
		{"q=mars)", `position 5: this ")" closes nothing`},
		{`q=title:"dust`, "position 7: this quote is never closed"},
		{"q=mars AND", "position 9: a clause is missing"},
		{"q=OR mars", "position 1: OR needs a clause"},
		{"q=target:", "has no value"},
		{"q=start-time:[2001 2002]", "position 18: a range needs TO"},
		{"q=start-time:[2001 TO 2002", "not closed"},
		{"q=start-time:[2001 TO soon]", `position 13: "soon" is not a time`},
		{"q=mars~2", "position 5: fuzzy"},
		{"q=mars^x", "needs a number"},
		{"fq=(a&facet.query=b", "fq, position 1"},
		{"facet.query=a AND&return-type=json", "facet.query, position 6"},
		{"term=a&term=b", "only once"},
		{"Target=mars", `there is no parameter "Target"; did you mean target`},
		{"start-time=yesterday", "not a time"},
		{"rows=-1", "whole number"},
		{"rows=10001", "return-type=csv"},
		{"sort=title up", "not a direction"},
		{"fl=titel", "did you mean title"},
		{"package=tar", "use one of zip"},
	})
}

func TestJSONHasDocumentsFacetsAndServices(t *testing.T) {
	s := newSite(t, archive())
	checkContains(t, s.get("search?q=waveform&target=saturn&target=titan&return-type=json"),
		`"params":{"q":"waveform","target":["saturn","titan"],"return-type":"json"}},"response":{"numFound":1,"start":0,"maxScore":`,
		`"identifier":"`+urn+`b:data:saturn","resLocation":"`+base+`products/saturn_1.0.html"`, `"title":"Edited waveform of Saturn"`,
		`"facet_target":["Saturn",1]`, `"url":"https://other.example.org/search?q=waveform&target=saturn&target=titan"`)
	checkContains(t, s.get("search?return-type=json&fl=lid,Exposure.exposure_duration&q=haze&facet=false"),
		`"docs":[{"lid":"`+urn+`b:data:titan","Exposure.exposure_duration":["-2"]}]},"services"`)
	checkContains(t,
		s.get("search?return-type=xml&rows=0&facet.field=target&facet.limit=2&facet.query=start-time:[* TO 2011]&facet.query=dust"),
		"<lst name=\"target\">\n<int name=\"Saturn\">4</int>\n<int name=\"Titan\">3</int>\n</lst>",
		`<int name="start-time:[* TO 2011]">3</int>`, `<int name="dust">1</int>`)
}

func TestSearchProtocolExportsTables(t *testing.T) {
	s := newSite(t, archive())
	if got := s.get("search?target=titan&title=raw&fl=vid target,Exposure.exposure_duration&return-type=csv&rows=999999").String(); got !=
		"vid,target,Exposure.exposure_duration\r\n\"1.0\",\"Titan|Saturn\",\"-2\"\r\n" {
		t.Errorf("CSV = %q", got)
	}
	if got := s.votable(s.get("search?q=waveform&fl=*&return-type=votable")).column("img_Exposure.img_exposure_duration"); got[0] != "100" {
		t.Errorf("exposure = %q", got)
	}
	checkContains(t, s.get("search?q=etoile"), "<!DOCTYPE html>", "&lt;b&gt;&quot;Étoile", `href="`+base+`products/odd_1.0.html"`,
		"Search Elsewhere")
}

func TestSuggestions(t *testing.T) {
	s := newSite(t, archive())
	for typed, want := range map[string]string{
		"dust AND wavef":          `{"kind":"word","text":"waveform","count":1,"q":"dust AND waveform"}`,
		"-tar":                    `{"kind":"field","text":"target-type","q":"-target-type:"}`,
		"exposure_d":              `"q":"img:Exposure.img:exposure_duration:"`,
		`a (instrument:"camera`:   `"q":"a (instrument:\"Camera, Wide\""`,
		"target:t":                `{"kind":"value","text":"Titan","count":3,"q":"target:Titan"}`,
		"dust wavefrom hzae":      `"didYouMean":"dust waveform haze"`,
		"dust (target:titn) haze": `"didYouMean":"dust (target:Titan) haze"`,
		"instrument:wide":         `"didYouMean":"instrument:\"Camera, Wide\""`,
		"target:satrun":           `{"kind":"value","text":"Saturn",`,
		"target:titan ":           `{"suggestions":[]}`,
		"dust ":                   `{"suggestions":[]}`,
	} {
		checkContains(t, s.get("search/suggest?q="+typed), want)
	}
}

func TestPackageHasLabelsFilesAndChecksums(t *testing.T) {
	s := newSite(t, archive())
	want := map[string]string{"b/mars_1.10.xml": "<a/>", "b/a b.tab": string(bytes.Repeat([]byte("12345"), 40_000))}
	for name, content := range want {
		s.store.Files["archive/"+name] = []byte(content)
	}
	manifest := ""
	for _, name := range []string{"b/mars_1.10.xml", "b/a b.tab"} {
		manifest += fmt.Sprintf("%x  %s\n", md5.Sum([]byte(want[name])), name)
	}
	want["checksums.md5"] = manifest

	a := s.get("search?title=dust&package=ZIP")
	unpacked, err := zip.NewReader(bytes.NewReader(a.Bytes()), int64(a.Len()))
	if err != nil {
		t.Fatal(err)
	}
	got := map[string]string{}
	for _, file := range unpacked.File {
		content, err := fs.ReadFile(unpacked, file.Name)
		if err != nil {
			t.Fatal(err)
		}
		got[file.Name] = string(content)
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("package = %.200q", got)
	}
	s.checkRefuses(500, "search?package=&", [][2]string{{"title=haze", "titan_1.0.xml"}})
	// This store, like a browser's, cannot fetch the file that one of these has on another host.
	s.checkRefuses(403, "search?title=dust&title=etoile&", [][2]string{
		{"package=zip", "return-type=sh"}, {"transform=csv", "odd.img is hosted"},
	})
}
