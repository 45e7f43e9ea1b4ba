package record

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/bundletest"
	"github.com/pdssite/pdssite/generator/internal/read"
	"github.com/pdssite/pdssite/generator/internal/topic"
	"github.com/pdssite/pdssite/internal/demo"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
	"github.com/pdssite/pdssite/internal/search/field"
)

func recordsOf(t *testing.T, dir string) map[string]field.Record {
	t.Helper()
	a, err := bundletest.Related(t.Context(), read.Options{Inputs: []string{dir}})
	if err != nil {
		t.Fatal(err)
	}
	defer a.Close()
	relatives, err := NewRelatives(a, topic.Gather(a))
	if err != nil {
		t.Fatal(err)
	}
	defer relatives.Close()
	records := map[string]field.Record{}
	for _, product := range a.Products {
		detail, err := a.Load(product)
		if err != nil {
			t.Fatal(err)
		}
		given, err := relatives.Given(product, detail.References)
		if err != nil {
			t.Fatal(err)
		}
		records[product.ID.String()] = Make(&product.Name, detail, &given, relatives.Lineage(product), URLs{})
	}
	return records
}

// recordOf returns the record of a label with this content, whose dictionary has
// the prefix g where everybody else writes geom.
func recordOf(t *testing.T, class, content string) field.Record {
	t.Helper()
	dir := t.TempDir()
	label := fmt.Sprintf(`<%s xmlns="http://pds.nasa.gov/pds4/pds/v1" xmlns:g="http://pds.nasa.gov/pds4/geom/v1"
		xmlns:psa="http://psa.esa.int/psa/v1" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"><Identification_Area>
		<logical_identifier>urn:nasa:pds:b:c:p</logical_identifier><version_id>1.0</version_id><title>Title</title>
		<Alias_List><Alias><alternate_id>OLD-ID</alternate_id></Alias></Alias_List></Identification_Area>%s</%[1]s>`, class, content)
	if err := os.WriteFile(filepath.Join(dir, "p.xml"), []byte(label), 0o666); err != nil {
		t.Fatal(err)
	}
	return recordsOf(t, dir)["urn:nasa:pds:b:c:p::1.0"]
}

func observing(t *testing.T, dictionaries string) field.Record {
	t.Helper()
	return recordOf(t, "Product_Observational", "<Observation_Area><Discipline_Area>"+dictionaries+"</Discipline_Area></Observation_Area>")
}

func expect(t *testing.T, record field.Record, want map[string]string) {
	t.Helper()
	for name, values := range want {
		if got := strings.Join(record.Values(name), "|"); got != values {
			t.Errorf("%s is %q, want %q", name, got, values)
		}
	}
}

func TestAttributesAreNamedByDictionaryAndHeldInFixedUnits(t *testing.T) {
	record := observing(t, `<g:A><g:range unit="km">1.5</g:range><g:range unit="m">20</g:range><g:time>2019-060T12Z</g:time>
		<g:none xsi:nil="true"/><psa:note> two
		lines </psa:note></g:A>`)
	expect(t, record, map[string]string{
		"geom:A.geom:range": "1500|20", "geom:A.geom:time": "2019-03-01T12:00:00Z", "geom:A.geom:none": "", "geom:A.psa:note": "two lines",
		field.Identifier: "urn:nasa:pds:b:c:p|urn:nasa:pds:b:c:p::1.0|OLD-ID",
	})
	if at, _ := record.Find("geom:A.geom:range"); record[at].Unit != "m" {
		t.Errorf("the unit is %q", record[at].Unit)
	}
}

func TestFootprintsAreEastPositiveBoxes(t *testing.T) {
	bounds := func(west, east int, direction string) string {
		return fmt.Sprintf(`<Bounding_Coordinates><west_bounding_coordinate>%d</west_bounding_coordinate><east_bounding_coordinate>%d</east_bounding_coordinate>
			<north_bounding_coordinate>5</north_bounding_coordinate><south_bounding_coordinate>-5</south_bounding_coordinate></Bounding_Coordinates>
			<Model><longitude_direction>Positive %s</longitude_direction></Model>`, west, east, direction)
	}
	polygon := func(points ...int) (xml string) {
		for i := 0; i < len(points); i += 2 {
			xml += fmt.Sprintf("<Pixel_Intercept><pixel_longitude>%d</pixel_longitude><pixel_latitude>%d</pixel_latitude></Pixel_Intercept>",
				points[i], points[i+1])
		}
		return "<Footprint_Vertices>" + xml + "</Footprint_Vertices>"
	}
	for source, want := range map[string]string{
		bounds(10, 20, "East"):                       "10 20 -5 5",
		bounds(350, 10, "East"):                      "350 370 -5 5",
		bounds(-10, 10, "East"):                      "350 370 -5 5",
		bounds(-180, 180, "East"):                    "0 360 -5 5",
		bounds(50, 40, "West"):                       "310 320 -5 5",
		bounds(-9999, -9999, "East"):                 "   ",
		polygon(355, 1, 5, 1, 5, 3, 355, 3):          "355 365 1 3",
		polygon(0, -80, 90, -81, 180, -80, 270, -79): "0 360 -90 -79",
	} {
		r := observing(t, source)
		if got := strings.Join([]string{r.First(field.West), r.First(field.East), r.First(field.South), r.First(field.North)}, " "); got != want {
			t.Errorf("%s gives %q, want %q", source, got, want)
		}
	}
}

func TestWavelengthsAndAltitudesAreInPDAPsUnits(t *testing.T) {
	expect(t, observing(t, `<Filter><center_filter_wavelength unit="nm">650</center_filter_wavelength><bandwidth unit="nm">100</bandwidth>
		<sampling_interval_wavelength unit="nm">1</sampling_interval_wavelength></Filter>
		<Bins><last_center_wavenumber unit="1/cm">5000</last_center_wavenumber><spacecraft_altitude unit="m">2500</spacecraft_altitude></Bins>`),
		map[string]string{field.MinWavelength: "0.6", field.MaxWavelength: "2", field.MinAltitude: "2.5"})
}

func TestProductsMigratedFromPDS3FillTheCommonFields(t *testing.T) {
	expect(t, recordOf(t, "Product_Data_Set_PDS3", `<Data_Set_PDS3><data_set_id>A/B-V1.0</data_set_id><archive_status>ARCHIVED</archive_status>
		<start_date_time>1969-11-19Z</start_date_time></Data_Set_PDS3>`),
		map[string]string{
			field.ResourceClass: "DATA_SET", field.ArchiveStatus: "ARCHIVED", field.StartTime: "1969-11-19T00:00:00Z",
			field.DataSet: "urn:nasa:pds:b:c:p|urn:nasa:pds:b:c:p::1.0|A/B-V1.0|OLD-ID",
		})
	expect(t, recordOf(t, "Product_Mission_PDS3",
		`<Mission_PDS3><mission_name>APOLLO 12</mission_name><mission_stop_date>1969-11-24</mission_stop_date></Mission_PDS3>`),
		map[string]string{field.Investigation: "APOLLO 12", field.InvestigationAlias: "Title|OLD-ID",
			field.StopTime: "1969-11-24T23:59:59.999999Z"})
	expect(t,
		recordOf(t, "Product_Instrument_PDS3", `<Instrument_PDS3><instrument_id>SWS</instrument_id><instrument_name>SOLAR WIND</instrument_name>
		<instrument_type>FARADAY CUP</instrument_type></Instrument_PDS3>`),
		map[string]string{field.Instrument: "SOLAR WIND", field.InstrumentType: "FARADAY CUP", field.InstrumentID: "OLD-ID|SWS"})
}

func TestRecordsInheritFromContextParentsAndMembers(t *testing.T) {
	dir := t.TempDir()
	if err := demo.Write(t.Context(), dir, 10); err != nil {
		t.Fatal(err)
	}
	records := recordsOf(t, dir)
	expect(t, records["urn:nasa:pds:kestrel:data_radiometer:scan_0000001::1.0"], map[string]string{
		field.InstrumentType: "Radiometer", field.InstrumentAlias: "KRAD", field.HostType: "Spacecraft",
		field.ParentCollection: "urn:nasa:pds:kestrel:data_radiometer::1.0", field.ParentBundle: "urn:nasa:pds:kestrel::1.0",
		field.RefLID + "instrument_host": "urn:nasa:pds:context:instrument_host:spacecraft.kestrel",
		field.AccessURL:                  "archive/kestrel/data_radiometer/part_0000/scan_0000001.tab", field.Latest: "true",
	})
	expect(t, records["urn:nasa:pds:kestrel::1.0"], map[string]string{
		field.InstrumentType: "Imager|Spectrometer|Radiometer|Magnetometer", field.Person: "Kestrel Science Team",
		field.StartTime: "2019-01-01T00:00:00.000Z",
	})
	expect(t, records["urn:nasa:pds:kestrel:document:user_guide::1.0"], map[string]string{field.Latest: ""})
}

// Stored VOTables are made of rows, and are not made again for a new lineage.
func TestRowsHaveNoLineage(t *testing.T) {
	b := builders.Get().(*builder)
	defer b.release()
	b.addMembership(&Given{}, Lineage{
		{&archive.Name{ID: lidvid.Split("urn:a:b:c:d::1.0")}, []string{"d"}},
		{&archive.Name{ID: lidvid.Split("urn:a:b:c::1.0"), Class: archive.BundleClass}, []string{"c"}},
	})
	made := b.record()
	if left := WithoutLineage(made); len(made) == 0 || len(left) > 0 {
		t.Errorf("of %v, %v is left", made, left)
	}
	for _, each := range made {
		if field.InRow(each.Name) {
			t.Errorf("rows have %s", each.Name)
		}
	}
}
