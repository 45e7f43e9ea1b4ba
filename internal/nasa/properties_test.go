package nasa

import (
	"reflect"
	"testing"
)

const properties = "! comment\nvalidate.target = \"a b.xml\", \\\n  c:\\\\pds\\u00e9\nvalidate.regexp:*.xml\nvalidate.local " +
	"true\nvalidate.rule=pds4.label\n"

func TestPropertiesAreReadAsJavaReadsThem(t *testing.T) {
	c := call{values: map[string][]string{"rule": {"pds4.bundle"}}}
	want := map[string][]string{"target": {"a b.xml", `c:\pdsé`}, "regexp": {"*.xml"}, "local": {"true"}, "rule": {"pds4.bundle"}}
	if err := c.takeProperties("config", properties); err != nil || !reflect.DeepEqual(c.values, want) {
		t.Errorf("got %q and %v", c.values, err)
	}
}

func TestASettingsOlderNameStillWorks(t *testing.T) {
	c := call{values: map[string][]string{}}
	if err := c.takeProperties("config", "validate.checkInbetweenFields=true"); err != nil || !c.has("strict-field-checks") {
		t.Errorf("got %q and %v", c.values, err)
	}
}

func FuzzProperties(f *testing.F) {
	f.Add(properties)
	f.Fuzz(func(t *testing.T, text string) {
		c := call{values: map[string][]string{}}
		if err := c.takeProperties("config", text); err != nil && len(c.values) > 0 {
			t.Errorf("a refused file set %q", c.values)
		}
	})
}
