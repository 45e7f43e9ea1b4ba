package program

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestSettingsNameTheAttributesOfAFootprint(t *testing.T) {
	dir := t.TempDir()
	write(t, dir, "in/p.xml",
		`<Product_Observational xmlns="http://pds.nasa.gov/pds4/pds/v1" xmlns:isda="https://isda.issdc.gov.in/pds4/isda/v1">
		<Identification_Area><logical_identifier>urn:isro:isda:b:c:p</logical_identifier><version_id>1.0</version_id><title>P</title></Identification_Area>
		<Observation_Area><Mission_Area><isda:Geometry_Parameters><isda:System_Level_Coordinates>
		<isda:upper_left_latitude unit="deg">-60</isda:upper_left_latitude><isda:upper_left_longitude unit="deg">23</isda:upper_left_longitude>
		<isda:lower_right_latitude unit="deg">-61</isda:lower_right_latitude><isda:lower_right_longitude unit="deg">24</isda:lower_right_longitude>
		</isda:System_Level_Coordinates></isda:Geometry_Parameters></Mission_Area></Observation_Area></Product_Observational>`)
	const rule = `[[footprints]]
		class = "System_Level_Coordinates"
		longitudes = ["upper_left_longitude", "lower_right_longitude"]
		latitudes = ["upper_left_latitude", "lower_right_latitude"]`
	site := filepath.Join(dir, "site")
	build := func(status int, settings string) string {
		write(t, dir, "pdssite.toml", settings)
		return pdssite(t, status, "build", filepath.Join(dir, "in"), "-o", site, "--config", filepath.Join(dir, "pdssite.toml"))
	}
	expect(t, build(1, strings.Replace(rule, `, "lower_right_latitude"`, "", 1)), "pdssite.toml:1", "as many longitudes as latitudes")
	expect(t, build(0, strings.Replace(rule, "lower_right_lat", "lower_rigth_lat", 1)),
		"no label has System_Level_Coordinates.lower_rigth_latitude")
	build(0, rule)
	expect(t, pdssite(t, 0, "query", site, "pdap?RESOURCE_CLASS=MAP_PROJECTED&LATITUDE=-60.5"), "POLYGON(23:-61,24:-61,24:-60,23:-60)")
}
