package program

import (
	"fmt"
	"net/url"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const typedSchema = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns="http://pds.nasa.gov/pds4/pds/v1"
  targetNamespace="http://pds.nasa.gov/pds4/pds/v1" elementFormDefault="qualified">
<xs:element name="Product_Observational"><xs:complexType><xs:sequence>
  <xs:any processContents="lax" maxOccurs="unbounded"/>
</xs:sequence></xs:complexType></xs:element>
<xs:simpleType name="ASCII_Date_DOY"><xs:restriction base="xs:string"/></xs:simpleType>
<xs:element name="code" type="xs:token"/>
<xs:element name="flag" type="xs:boolean"/>
<xs:element name="size" type="xs:double"/>
<xs:element name="epoch"><xs:simpleType><xs:restriction base="ASCII_Date_DOY"/></xs:simpleType></xs:element>
</xs:schema>`

// typedSite builds a product for each of some attributes, with or without their schema.
func typedSite(t *testing.T, dir, name string, withSchema bool) string {
	input, site := filepath.Join(dir, name+"-input"), filepath.Join(dir, name)
	for i, values := range [][4]string{
		{"1.10", "1", "2", "2004-03-01Z"}, {"1.1", "true", "2.0", "2004-03-01T03:00:00Z"}, {"0134", "0", "10", "2004-02"},
	} {
		write(t, input, fmt.Sprint(i, ".xml"), fmt.Sprintf(`<Product_Observational xmlns="http://pds.nasa.gov/pds4/pds/v1"
 xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="http://pds.nasa.gov/pds4/pds/v1 https://example.org/TYPED.xsd">
<Identification_Area><logical_identifier>urn:nasa:pds:b:c:%s%d</logical_identifier>
<version_id>1.0</version_id><title>T</title></Identification_Area>
<Observation_Area><Time_Coordinates><start_date_time>%[6]s</start_date_time><stop_date_time>%[6]s</stop_date_time></Time_Coordinates>
<Own><code>%[3]s</code><flag>%[4]s</flag><size>%[5]s</size><epoch>2019-06%[2]d</epoch></Own></Observation_Area></Product_Observational>`,
			name, i, values[0], values[1], values[2], values[3]))
	}
	args := []string{"build", input, "-o", site}
	if withSchema {
		write(t, dir, "schemas/TYPED.xsd", typedSchema)
		args = append(args, "--schemas", filepath.Join(dir, "schemas"))
	}
	pdssite(t, 0, args...)
	return site
}

func TestAttributesHaveTheTypesOfTheirDictionaries(t *testing.T) {
	dir := t.TempDir()
	typed, plain, portal := typedSite(t, dir, "t", true), typedSite(t, dir, "p", false), filepath.Join(dir, "portal")
	pdssite(t, 0, "join", typed, plain, "-o", portal)
	found := func(site, condition string) string {
		answer := pdssite(t, 0, "query", site, "api/search/1/products?fields=lid&q="+url.QueryEscape(condition), "--accept", "text/csv")
		names := regexp.MustCompile(`[tp]\d`).FindAllString(answer, -1)
		slices.Sort(names)
		return strings.Join(names, " ")
	}
	for _, test := range []struct{ condition, want, wantPlain string }{
		{`Own.code eq "1.10"`, "0", "0"},
		{`Own.code eq 1.10`, "0", "0 1"},
		{`Own.code eq "134"`, "", ""},
		{`Own.code eq "0134"`, "2", "2"},
		{`Own.code gt "1.1"`, "0", "2"},
		{`Own.flag eq "true"`, "0 1", "0 1"},
		{`Own.flag eq "1"`, "0 1", "0 1"},
		{`Own.flag ne "true"`, "2", "2"},
		{`Own.size eq 2`, "0 1", "0 1"},
		{`Own.epoch eq "2019-03-02"`, "1", ""},
		{`stop_time ge "2004-03-01T06:00:00"`, "0", "0"},
		{`stop_time lt "2004-03-01T02:00:00"`, "0 2", "0 2"},
		{`stop_time lt "2004-03-01T00:00:00"`, "2", "2"},
		{`start_time gt "2004-02-29"`, "0 1", "0 1"},
		{`start_time gt "2004-02-28"`, "0 1 2", "0 1 2"},
		{`Time_Coordinates.start_date_time eq "2004-03-01T03:00:00"`, "0 1", "0 1"},
	} {
		named := func(prefix, numbers string) string {
			return regexp.MustCompile(`\d`).ReplaceAllString(numbers, prefix+"$0")
		}
		for site, want := range map[string]string{
			typed: named("t", test.want), plain: named("p", test.wantPlain),
			portal: strings.TrimSpace(named("p", test.want) + " " + named("t", test.want)),
		} {
			if got := found(site, test.condition); got != want {
				t.Errorf("%s in %s finds %q, not %q", test.condition, filepath.Base(site), got, want)
			}
		}
	}
	columns := func(site string) string { return strings.Join(strings.Fields(read(t, site, "catalog/index.json")), "") }
	expect(t, columns(typed), `code","type":"string"`, `flag","type":"boolean"`, `size","type":"float"`, `epoch","type":"timestamp"`)
	expect(t, columns(plain), `code","type":"string"`, `size","type":"float"`)
}
