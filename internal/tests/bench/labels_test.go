//go:build bench

package bench

import (
	"cmp"
	"crypto/md5"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"
)

const bundleLID = "urn:nasa:pds:lean"

func writeFile(path string, data []byte) {
	must(0, os.MkdirAll(filepath.Dir(path), 0o777))
	must(0, os.WriteFile(path, data, 0o666))
}

// labelOf has the least that the standard asks of any label.
func labelOf(class, lid, version, title, description, body string) []byte {
	const core = "https://pds.nasa.gov/pds4/pds/v1/PDS4_PDS_1O00"
	return fmt.Appendf(nil, `<?xml version="1.0" encoding="UTF-8"?>
<?xml-model href="%[6]s.sch" schematypens="http://purl.oclc.org/dsdl/schematron"?>
<%[1]s xmlns="http://pds.nasa.gov/pds4/pds/v1" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
  xsi:schemaLocation="http://pds.nasa.gov/pds4/pds/v1 %[6]s.xsd">
  <Identification_Area>
    <logical_identifier>%[2]s</logical_identifier>
    <version_id>%[7]s</version_id>
    <title>%[3]s</title>
    <information_model_version>1.24.0.0</information_model_version>
    <product_class>%[1]s</product_class>
    <Citation_Information><publication_year>2024</publication_year><description>%[4]s</description></Citation_Information>
  </Identification_Area>%[5]s
</%[1]s>
`, class, lid, title, description, body, core, version)
}

// observation is a product with one data object in one file.
type observation struct {
	collection  string
	number      int
	description string
	extension   string
	object      string
	data        []byte
}

func (o observation) name() string { return fmt.Sprintf("obs_%07d", o.number) }
func (o observation) lid() string  { return bundleLID + ":" + o.collection + ":" + o.name() }

func (o observation) path() string {
	return filepath.Join(o.collection, fmt.Sprint("part_", o.number/3000), o.name())
}

func (o observation) write(bundle string) {
	start := time.Date(2019, 1, 1, 0, 0, 0, 0, time.UTC).Add(time.Duration(o.number) * 37 * time.Minute)
	target := []string{"Mars", "Phobos", "Deimos", "Mars", "Mars"}[o.number%5]
	body := fmt.Sprintf(`
  <Observation_Area>
    <Time_Coordinates><start_date_time>%s</start_date_time><stop_date_time>%s</stop_date_time></Time_Coordinates>
    <Investigation_Area><name>Kestrel</name><type>Mission</type>
      <Internal_Reference><lid_reference>urn:nasa:pds:context:investigation:mission.kestrel</lid_reference><reference_type>data_to_investigation</reference_type></Internal_Reference>
    </Investigation_Area>
    <Observing_System><Observing_System_Component><name>Kestrel %s</name><type>Instrument</type></Observing_System_Component></Observing_System>
    <Target_Identification><name>%s</name><type>%s</type></Target_Identification>
  </Observation_Area>
  <File_Area_Observational>
    <File><file_name>%s</file_name><file_size unit="byte">%d</file_size><md5_checksum>%x</md5_checksum></File>%s
  </File_Area_Observational>`,
		start.Format(time.RFC3339), start.Add(time.Minute).Format(time.RFC3339), strings.TrimPrefix(o.collection, "data_"),
		target, cmp.Or(map[string]string{"Mars": "Planet"}[target], "Satellite"), o.name()+o.extension, len(o.data), md5.Sum(o.data), o.object)
	title := fmt.Sprintf("Observation %d of %s", o.number, target)
	writeFile(filepath.Join(bundle, o.path()+".xml"),
		labelOf("Product_Observational", o.lid(), "1.0", title, cmp.Or(o.description, "One observation."), body))
	writeFile(filepath.Join(bundle, o.path()+o.extension), o.data)
}

// writeBundle writes the observations from one number up to another, and lists all up to the last.
func writeBundle(bundle string, from, to int, each func(number int) observation, collections ...string) {
	writeRelease(bundle, 1, from, to, each, collections...)
}

// writeRelease is writeBundle with a version for the bundle and its collections. Earlier versions stay.
func writeRelease(bundle string, release, from, to int, each func(number int) observation, collections ...string) {
	version, suffix := fmt.Sprint(release, ".0"), ""
	if release > 1 {
		suffix = fmt.Sprint("_v", release)
	}
	inventories := make([][]byte, len(collections))
	for number := range to {
		o := observation{}
		if number >= from {
			o = each(number)
		}
		o.collection, o.number = collections[number%len(collections)], number
		if number >= from {
			o.write(bundle)
		}
		inventories[number%len(collections)] = fmt.Appendf(inventories[number%len(collections)], "P,%s::1.0\r\n", o.lid())
	}
	members := ""
	for i, name := range collections {
		writeFile(filepath.Join(bundle, name, "collection_"+name+suffix+".csv"), inventories[i])
		writeFile(filepath.Join(bundle, name, "collection_"+name+suffix+".xml"),
			labelOf("Product_Collection", bundleLID+":"+name, version, name, "Observations.", fmt.Sprintf(`
  <Collection><collection_type>Data</collection_type></Collection>
  <File_Area_Inventory><File><file_name>collection_%s.csv</file_name></File><Inventory>
    <offset unit="byte">0</offset><parsing_standard_id>PDS DSV 1</parsing_standard_id><records>%d</records>
    <record_delimiter>Carriage-Return Line-Feed</record_delimiter><field_delimiter>Comma</field_delimiter>
    <Record_Delimited><fields>2</fields><groups>0</groups>
      <Field_Delimited><name>Member Status</name><field_number>1</field_number><data_type>ASCII_String</data_type><maximum_field_length unit="byte">1</maximum_field_length></Field_Delimited>
      <Field_Delimited><name>LIDVID_LID</name><field_number>2</field_number><data_type>ASCII_LIDVID_LID</data_type><maximum_field_length unit="byte">255</maximum_field_length></Field_Delimited>
    </Record_Delimited><reference_type>inventory_has_member_product</reference_type>
  </Inventory></File_Area_Inventory>`, name+suffix, strings.Count(string(inventories[i]), "\n"))))
		members += fmt.Sprintf("\n  <Bundle_Member_Entry><lid_reference>%s:%s</lid_reference><member_status>Primary</member_status>"+
			"<reference_type>bundle_has_data_collection</reference_type></Bundle_Member_Entry>", bundleLID, name)
	}
	writeFile(filepath.Join(bundle, "bundle_lean"+suffix+".xml"),
		labelOf("Product_Bundle", bundleLID, version, "Lean archive", "Observations.", "<Bundle><bundle_type>Archive</bundle_type></Bundle>"+members))
}
