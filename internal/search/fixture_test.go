package search_test

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"slices"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/internal/indexer/indextest"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
	"github.com/pdssite/pdssite/internal/search"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/shard"
)

const (
	urn       = "urn:nasa:pds:"
	base      = "https://example.org/site/"
	labelTime = "pds:Time_Coordinates.pds:start_date_time"
	filterID  = "img:Optical_Filter.img:filter_name"
	exposure  = "img:Exposure.img:exposure_duration"
	hostile   = `=1+1 <b>"Étoile"</b> & ]]> 😀`
)

// product makes a record from its LIDVID without urn, and pairs of a field and
// its values parted by "|". An empty value removes a field.
func product(short, class string, pairs ...string) field.Record {
	id := lidvid.Split(urn + short)
	stem := id.Name() + "_" + id.VID
	values := map[string][]string{
		field.LID: {id.LID}, field.VID: {id.VID}, field.LIDVID: {id.String()}, field.Identifier: {id.LID, id.String()},
		field.ProductClass: {"Product_" + class}, field.Latest: {"true"}, field.ResourceClass: {"PRODUCT"},
		field.PageURL: {"products/" + stem + ".html"}, field.LabelURL: {"archive/b/" + stem + ".xml"},
		field.AccessURL: {"archive/b/" + stem + ".tab"}, field.AccessFormat: {"text/plain"},
	}
	if class == "Bundle" || class == "Collection" {
		values[field.ResourceClass] = []string{"DATA_SET"}
	}
	for i := 0; i < len(pairs); i += 2 {
		values[pairs[i]] = strings.FieldsFunc(pairs[i+1], func(r rune) bool { return r == '|' })
	}
	return field.NewRecord(values)
}

func member(short, collectionVersions string, pairs ...string) field.Record {
	var parents []string
	for version := range strings.FieldsSeq(collectionVersions) {
		parents = append(parents, urn+"b:data::"+version)
	}
	collections := strings.Join(parents, "|")
	return product("b:data:"+short, "Observational", append([]string{
		field.ParentCollection, collections, field.ParentBundle, urn + "b::1.0", field.Collection, urn + "b:data", field.CollectionTitle, "Data",
		field.DataSet, urn + "b|" + urn + "b::1.0|" + urn + "b:data|A/B-M-V1.0|" + collections, field.Investigation, "Cassini-Huygens",
	}, pairs...)...)
}

func box(west, east, south, north string) []string {
	return []string{field.West, west, field.East, east, field.South, south, field.North, north}
}

func archive() []field.Record {
	inBundle := urn + "b|" + urn + "b::1.0|"
	return []field.Record{
		product("b::1.0", "Bundle", field.Title, "Bundle", field.Target, "Mars|Saturn|Titan", field.DataSet, inBundle),
		product("b:data::1.0", "Collection", field.Title, "Data", field.Latest, "", field.ParentBundle, urn+"b::1.0",
			field.DataSet, inBundle+urn+"b:data|"+urn+"b:data::1.0"),
		product("b:data::2.0", "Collection", field.Title, "Data", field.Target, "Saturn|Titan", field.ParentBundle, urn+"b::1.0",
			field.DataSet, inBundle+urn+"b:data|"+urn+"b:data::2.0|A/B-M-V1.0", field.StartTime, "2004-07-01T00:00:00Z"),
		member("mars::1.9", "1.0", field.Title, "Raw dust images", field.Target, "Mars", field.Latest, ""),
		member("mars::1.10", "2.0", append(box("350", "370", "-10", "10"), field.Title, "Calibrated dust images", field.Target, "Mars",
			field.TargetType, "Planet", field.Instrument, "Camera, Wide", field.StartTime, "2019-03-31T23:00:00Z", labelTime, "2019-03-31T23:00:00Z",
			field.StopTime, "2019-04-01T01:00:00Z", filterID, "BL1", exposure, "9.5", field.MinWavelength, "0.4", field.MaxWavelength, "0.7",
			field.RefLID+"target", urn+"context:target:planet.mars", field.DataURL, "archive/b/a%20b.tab")...),
		member("odd::1.0", "2.0", append(box("100", "100", "90", "90"), field.Title, hostile, field.Target, "67P/Churyumov*",
			field.Identifier, urn+"b:data:odd|"+urn+"b:data:odd::1.0|OLD/ID-1", field.DataURL, "https://data.example.org/odd.img")...),
		member("saturn::1.0", "1.0 2.0", append(box("20", "40", "80", "90"), field.Title, "Edited waveform of Saturn", field.Target, "Saturn",
			field.TargetType, "Planet", field.Instrument, "Visual and Infrared Mapping Spectrometer", field.InstrumentType, "Spectrometer",
			field.Host, "Cassini Orbiter", field.HostType, "Spacecraft", field.ObservingSystem, "VIMS system", field.ArchiveStatus, "ARCHIVED",
			field.Person, "Doe, J.; Roe, R.", field.StartTime, "2004-07-01T00:00:00Z", labelTime, "2004-07-01T00:00:00Z", filterID, "GRN",
			exposure, "100",
			field.MinWavelength, "0.85", field.MaxWavelength, "5.1", field.MinAltitude, "900", field.MaxAltitude, "20000")...),
		member("titan::1.0", "2.0", field.Title, "Raw haze spectra", field.Target, "Titan|Saturn", field.TargetType, "Satellite",
			field.StartTime, "2011-12-31T23:59:60Z", labelTime, "2011-12-31T23:59:60Z", exposure, "-2"),
		product("context:target:planet.mars::1.0", "Context", field.Title, "Mars", field.Target, "Mars", field.External, "label",
			"pds:Identification_Area.pds:title", "Mars"),
	}
}

type site struct {
	t      testing.TB
	store  *indextest.Store
	engine *search.Engine
}

func newSite(t testing.TB, records []field.Record) *site {
	t.Helper()
	slices.SortFunc(records, func(a, b field.Record) int {
		return lidvid.Compare(lidvid.Split(a.First(field.LIDVID)), lidvid.Split(b.First(field.LIDVID)))
	})
	s := &site{t: t, store: indextest.Build(t, shard.Manifest{
		Title: "Test archive", Publisher: "Test node", Contact: "Help desk <help@example.org>", BaseURL: base,
		Services: []shard.Service{{Name: "Elsewhere", URL: "https://other.example.org/search"}},
	}, records)}
	return s.reopened(t)
}

// reopened returns the site with nothing cached, reporting to another test.
func (s *site) reopened(t testing.TB) *site {
	engine, err := search.Open(t.Context(), s.store)
	if err != nil {
		t.Fatal(err)
	}
	return &site{t, s.store, engine}
}

type answer struct {
	bytes.Buffer
	status int
	header map[string]string
	err    error
}

func (a *answer) WriteHeader(status int, headers []exchange.Header) {
	a.status, a.header = status, map[string]string{}
	for _, header := range headers {
		a.header[header.Name] = header.Value
	}
}

func (s *site) do(request exchange.Request) *answer {
	a := &answer{}
	a.err = s.engine.Answer(s.t.Context(), request, a)
	return a
}

// get asks for a URL that must succeed, with an optional Accept header.
func (s *site) get(url string, accept ...string) *answer {
	s.t.Helper()
	a := s.do(exchange.Request{URL: url, Header: map[string]string{"accept": strings.Join(accept, ",")}})
	if a.status != 200 || a.err != nil {
		s.t.Fatalf("%s: status %d, %v", url, a.status, a.err)
	}
	return a
}

func (s *site) json(url string, into any) {
	s.t.Helper()
	if a := s.get(url); json.Unmarshal(a.Bytes(), into) != nil {
		s.t.Fatalf("%s: not the JSON expected: %s", url, a)
	}
}

type votable struct {
	Infos  []votableItem `xml:"RESOURCE>INFO"`
	Params []votableItem `xml:"RESOURCE>PARAM"`
	Fields []votableItem `xml:"RESOURCE>TABLE>FIELD"`
	Rows   []struct {
		Cells []string `xml:"TD"`
	} `xml:"RESOURCE>TABLE>DATA>TABLEDATA>TR"`
}

type votableItem struct {
	ID       string `xml:"ID,attr"`
	Name     string `xml:"name,attr"`
	Value    string `xml:"value,attr"`
	Datatype string `xml:"datatype,attr"`
	Text     string `xml:",chardata"`
}

func (s *site) votable(a *answer) (table votable) {
	s.t.Helper()
	if err := xml.Unmarshal(a.Bytes(), &table); err != nil {
		s.t.Fatalf("%v in %s", err, a)
	}
	return table
}

func (v votable) item(name string) votableItem {
	for _, item := range slices.Concat(v.Infos, v.Params, v.Fields) {
		if item.Name == name {
			return item
		}
	}
	return votableItem{}
}

func (v votable) column(id string) (cells []string) {
	at := slices.IndexFunc(v.Fields, func(f votableItem) bool { return f.ID == id })
	for _, row := range v.Rows {
		cells = append(cells, row.Cells[at])
	}
	return cells
}

// found returns the last part of each LIDVID that a request of any protocol finds, in order.
func (s *site) found(url string) string {
	s.t.Helper()
	var ids []string
	var body struct {
		Response struct{ Docs []struct{ LIDVID string } }
		Data     []struct{ ID string }
	}
	switch {
	case strings.HasPrefix(url, "pdap"):
		for _, reference := range s.votable(s.get(url)).column("DATA_ACCESS_REFERENCE") {
			ids = append(ids, reference[strings.Index(reference, "#"):])
		}
	case strings.HasPrefix(url, "search"):
		s.json(url+"&return-type=json", &body)
	default:
		s.json(url, &body)
	}
	for _, doc := range body.Response.Docs {
		ids = append(ids, doc.LIDVID)
	}
	for _, each := range body.Data {
		ids = append(ids, each.ID)
	}
	for i, id := range ids {
		split := lidvid.Split(id)
		ids[i] = strings.TrimSuffix(split.Name()+"::"+split.VID, "::1.0")
	}
	return strings.Join(ids, " ")
}

// checkFinds takes pairs of what follows the prefix, and what that must find.
func (s *site) checkFinds(prefix string, cases [][2]string) {
	s.t.Helper()
	for _, c := range cases {
		if got := s.found(prefix + c[0]); got != c[1] {
			s.t.Errorf("%s%s\n found %q\n  want %q", prefix, c[0], got, c[1])
		}
	}
}

// checkRefuses takes pairs of what follows the prefix, and part of the message.
func (s *site) checkRefuses(status int, prefix string, cases [][2]string) {
	s.t.Helper()
	for _, c := range cases {
		a := s.do(exchange.Request{URL: prefix + c[0]})
		if a.status != status || a.err == nil || !strings.Contains(exchange.Describe(a.err).Error(), c[1]) {
			s.t.Errorf("%s%s\n   got %d, %v\n  want %d, %s", prefix, c[0], a.status, a.err, status, c[1])
		}
	}
}

func checkContains(t testing.TB, a *answer, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(a.String(), part) {
			t.Errorf("%s is not in:\n%s", part, a)
		}
	}
}
