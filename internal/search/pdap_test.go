package search_test

import (
	"encoding/csv"
	"slices"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/internal/search/exchange"
)

const products = "pdap?RESOURCE_CLASS=PRODUCT&"

func TestPDAPFindsProducts(t *testing.T) {
	newSite(t, archive()).checkFinds(products, [][2]string{
		{"", "mars::1.10 odd saturn titan"},
		{"TARGET_NAME=MARS", "mars::1.10"},
		{"TARGET_NAME='mars'", "mars::1.10"},
		{"TARGET_NAME=mars,titan", "mars::1.10 titan"},
		{"TARGET_NAME='mars','titan'", "mars::1.10 titan"},
		{"TARGET_NAME=mars&TARGET_NAME=titan&TARGET_TYPE=satellite", "titan"},
		{"TARGET_NAME=&INSTRUMENT_NAME=Camera,+Wide", "mars::1.10"},
		{`TARGET_NAME=67P/Churyumov\*`, "odd"},
		{`TARGET_NAME=Ma\*`, ""},
		{"INSTRUMENT_NAME=*INFRARED*&INSTRUMENT_TYPE=SPECTROMETER&INSTRUMENT_HOST_NAME=CASSINI ORBITER", "saturn"},
		{"MISSION_NAME=cassini-huygens&TARGET_NAME=t?tan", "titan"},
		{"PRODUCT_ID=" + urn + "b:data:mars", "mars::1.10"},
		{"PRODUCT_ID=" + urn + "b:data:mars::1.9", "mars::1.9"},
		{"PRODUCT_ID=old/id-1", "odd"},
		{"PRODUCT_ID=" + urn + "context:target:planet.mars", "planet.mars"},
		{"DATA_SET_ID=A/B-M-V1.0&PAGE_SIZE=3&PAGE_NUMBER=2", "titan"},
		{"DATA_SET_ID=" + urn + "b:data::1.0", "mars::1.9 saturn"},
		{"START_TIME=2019-03", "mars::1.10"},
		{"START_TIME=2019-090", "mars::1.10"},
		{"START_TIME=/2019-03&STOP_TIME=2019-04/", "mars::1.10"},
		{"START_TIME=2001-01-01T00:00:00.000Z/2011-12-31T23:59:59.999Z", "saturn"},
		{"START_TIME=2004,2011/2012", "saturn titan"},
		{"WAVELENGTH=0.2/0.8", "mars::1.10"},
		{"WAVELENGTH=0.7/0.85", "mars::1.10 saturn"},
		{"WAVELENGTH=2", "saturn"},
		{"SPACECRAFT_ALTITUDE=/1000", "saturn"},
		{" SPACECRAFT_ALTITUDE =/899", ""},
		{"PAGE_NUMBER=2147483647&PAGE_SIZE=2147483647", ""},
	})
}

func TestPDAPFindsFootprintsAcrossTheMeridianAndAtThePoles(t *testing.T) {
	newSite(t, archive()).checkFinds("pdap?RESOURCE_CLASS=MAP_PROJECTED&", [][2]string{
		{"", "mars::1.10 odd saturn"},
		{"LATITUDE=/85&LONGITUDE=355/5", "mars::1.10"},
		{"LATITUDE=/85&LONGITUDE=-5/-1", "mars::1.10"},
		{"LATITUDE=/85&LONGITUDE=10", "mars::1.10"},
		{"LATITUDE=/85&LONGITUDE=11/349", "saturn"},
		{"LATITUDE=/85&LONGITUDE=41/349", ""},
		{"LATITUDE=/85&LONGITUDE=349/", "mars::1.10"},
		{"LATITUDE=/85&LONGITUDE=/15", "mars::1.10"},
		{"LATITUDE=/85&LONGITUDE=-180/180", "mars::1.10 saturn"},
		{"LATITUDE=/85&LONGITUDE=0/360", "mars::1.10 saturn"},
		{"LATITUDE=85/90&LONGITUDE=200/210", "odd"},
		{"LATITUDE=90&LONGITUDE=200/210", "odd saturn"},
	})
}

func TestPDAPDataSetsHaveNASAsColumns(t *testing.T) {
	s := newSite(t, archive())
	s.checkFinds("pdap?RESOURCE_CLASS=DATA_SET&", [][2]string{
		{"TARGET_NAME=SATURN,TITAN", "b data::2.0"},
		{"DATA_SET_ID=a/b-m-v1.0", "data::2.0"},
		{"DATA_SET_ID=" + urn + "b:data::1.0", "data"},
	})
	table := s.votable(s.get("pdap?RESOURCE_CLASS=DATA_SET&PAGE_SIZE=1&PAGE_NUMBER=2"))
	if len(table.Fields) != 21 || table.Fields[0].ID != "DATA_SET.DATA_SET_ID" || table.Fields[20].ID != "DATA_SET.RIGHTS" {
		t.Errorf("fields = %v", table.Fields)
	}
	for name, want := range map[string]string{"QUERY_STATUS": "OK", "TOTAL_RECORDS": "2", "PAGE_NUMBER": "2", "PAGE_SIZE": "1"} {
		if table.item(name).Value != want || table.item(strings.ReplaceAll(name, "_", " ")).Value != want {
			t.Errorf("%s is not %s in both spellings", name, want)
		}
	}
	served := s.votable(s.do(exchange.Request{URL: "pdap?RESOURCE_CLASS=DATA_SET&PAGE_SIZE=1", Served: true}))
	if got := served.column("DATA_ACCESS_REFERENCE")[0]; got != base+"search?package=zip&data_set_id="+urn+"b::1.0#"+urn+"b::1.0" ||
		served.column("DATA_SET.REFERENCE_FORMAT")[0] != "application/zip" {
		t.Errorf("a served data set's reference is %s", got)
	}
}

func TestPDAPFollowsESAsClients(t *testing.T) {
	s := newSite(t, archive())
	s.checkFinds("pdap/metadata?", [][2]string{
		{"RETURN_TYPE=VOTABLE&RESOURE_CLASS=DATA_SET", "b data::2.0"},
		{"RESOURCE_CLASS='PRODUCT'&PRODUCT_ID=" + urn + "b:data:mars", "mars::1.9 mars::1.10"},
	})
	files := s.votable(s.get("pdap/files?RESOURCE_CLASS=PRODUCT&PRODUCT_ID=" + urn + "b:data:mars::1.10"))
	if got := files.Rows[1].Cells; !slices.Equal(got, []string{base + "archive/b/a%20b.tab", urn + "b:data", "mars", "b/", "a b.tab"}) {
		t.Errorf("file = %q", got)
	}
}

func TestPDAPDescribesItself(t *testing.T) {
	s := newSite(t, archive())
	table := s.votable(s.get("pdap?START_TIME=ignored"))
	for name, want := range map[string]string{
		"PDAP_VERSION": "1.0", "Title": "Test archive", "Publisher": "Test node", "Contact.Name": "Help desk",
		"Contact.Email": "help@example.org", "ReferenceURL": base + "index.html", "INPUT:PAGE_SIZE": "50",
	} {
		if got := table.item(name).Value; got != want {
			t.Errorf("%s = %q, want %q", name, got, want)
		}
	}
	if table.item("INPUT:LONGITUDE").Datatype != "char" {
		t.Error("LONGITUDE is not described")
	}
}

func TestPDAPNamesAnUnknownParameterBesideAnEmptyTable(t *testing.T) {
	s := newSite(t, archive())
	table := s.votable(s.get(products + "target_name=mars"))
	info := table.item("UNKNOWN_PARAMETER")
	if len(table.Rows) != 0 || info.Value != "target_name" || !strings.Contains(info.Text, "TARGET_NAME") {
		t.Errorf("%d rows, and %v", len(table.Rows), info)
	}
}

func TestPDAPRefusesWithAnErrorTable(t *testing.T) {
	s := newSite(t, archive())
	s.checkRefuses(400, products, [][2]string{
		{"START_TIME=2019/soon", `START_TIME, position 6: "soon" is not a time`},
		{"START_TIME=2020/2019", "write 2019/2020"},
		{"WAVELENGTH=1,2um", `position 3: "2um" is not a number`},
		{"WAVELENGTH=NaN", "not a number"},
		{"WAVELENGTH=/", "a value is missing"},
		{"LATITUDE=80/100", "from -90 to 90"},
		{"LATITUDE=30/25", "write 25/30"},
		{"PAGE_NUMBER=0", "whole number from 1"},
		{"RESOURCE_CLASS=PRODUCT", "only once"},
		{"RETURN_TYPE=FITS", "use one of VOTABLE"},
		{"RETURN_TYPE=HTML&PAGE_SIZE=10001", "at most 10000"},
		{"SELECTED_FIELDS=TARGET_NAMES", "PRODUCT.TARGET_NAME"},
	})
	table := s.votable(s.do(exchange.Request{URL: products + "STOP_TIME=<never>"}))
	if status := table.item("QUERY_STATUS"); status.Value != "ERROR" || !strings.Contains(status.Text, `"<never>"`) {
		t.Errorf("status = %v", status)
	}
}

func TestPDAPReturnsEachTypeWithTextKeptAsText(t *testing.T) {
	s := newSite(t, archive())
	const selected = "pdap?RESOURCE_CLASS=MAP_PROJECTED&SELECTED_FIELDS=TITLE,FOOTPRINT,Optical_Filter.filter_name&RETURN_TYPE="
	table := s.votable(s.get(selected + "votable"))
	if table.Fields[0].Datatype != "unicodeChar" || table.Fields[1].Datatype != "char" ||
		table.Rows[1].Cells[0] != strings.Replace(hostile, "😀", "\uFFFD", 1) {
		t.Errorf("table = %v", table)
	}
	rows, err := csv.NewReader(s.get(selected + "CSV")).ReadAll()
	if err != nil || !slices.Equal(rows[1], []string{"Calibrated dust images", "POLYGON(350:-10,10:-10,10:10,350:10)", "BL1"}) ||
		!slices.Equal(rows[2], []string{"'" + hostile, "POINT(100:90)", ""}) {
		t.Errorf("CSV = %q, %v", rows, err)
	}
	checkContains(t, s.get(selected+"ASCII"), "\nEdited waveform of Saturn     POLYGON(20:80,40:80,40:90,20:90)      GRN\n")
	checkContains(t, s.get(selected+"HTML&PAGE_SIZE=2"), "<td>=1+1 &lt;b&gt;", "Results 1 to 2 of 3.", `PAGE_NUMBER=2">Next page`)
	checkContains(t, s.get(selected+"KML"), "<coordinates>-10,-10 0,-10 0,10 -10,10 -10,-10<", "<coordinates>0,-10 10,-10",
		"<Point><coordinates>100,90<", "&amp;lt;b&amp;gt;")
	checkContains(t, s.get(selected+"XML"), `<int name="status">0</int>`, `<result name="response" numFound="3" start="0" maxScore="1.0">`,
		`<date name="start_time">2004-07-01T00:00:00Z</date>`, "<arr name=\"target_name\">\n<str>Saturn</str>")
}
