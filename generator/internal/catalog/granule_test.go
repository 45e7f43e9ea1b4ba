package catalog

import (
	"strings"
	"testing"

	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/shard"
)

func TestTargetsHaveTheFormsOfEPNTAP(t *testing.T) {
	for written, want := range map[[2]string]string{
		{"(4) Vesta", "Asteroid"}: "Vesta asteroid", {"4 VESTA", ""}: "Vesta asteroid",
		{"101955 Bennu (1999 RQ36)", "Asteroid"}: "Bennu asteroid",
		{"(52) Europa", ""}:                      "Europa asteroid", {"EUROPA", ""}: "Europa satellite",
		{"1 Ceres", "Asteroid"}:            "Ceres dwarf_planet#asteroid",
		{"(134340) Pluto", "Dwarf Planet"}: "Pluto dwarf_planet#asteroid", {"2014 MU69", "Asteroid"}: "2014 MU69 asteroid",
		{"(486958) 2014 MU69", "Trans-Neptunian Object"}: "2014 MU69 asteroid", {"51 Pegasi", "Star"}: "51 Pegasi star",
		{"1P/Halley", "Comet"}: "1P comet", {"C/1995 O1 (Hale-Bopp)", "Comet"}: "C/1995 O1 comet", {"Saturn Rings", "Ring"}: "Saturn planet",
		{"Saturn VI (Titan)", "Satellite"}: "Titan satellite", {"MOON", "Planet"}: "Moon satellite",
		{"Barnard's Star", "Star"}: "Barnard_s Star star",
	} {
		if name, class := targetOf(written[0], written[1]); name+" "+class != want {
			t.Errorf("%q gives %s, %s", written, name, class)
		}
	}
}

func TestARowFollowsEPNTAP(t *testing.T) {
	const firstField = "pds:Field_Delimited.pds:name"
	table := newEPNTable(schemaOf(map[string]shard.FieldInfo{"pds:Table_Delimited.pds:records": {Name: "pds:Table_Delimited.pds:records"}}),
		&shard.Manifest{}, inherited{"comet", "2015-01-01T00:00:00Z"})
	for _, test := range []struct {
		record map[string][]string
		want   map[string]string
	}{
		{nil, map[string]string{"target_name": "", "target_class": "comet",
			"creation_date": "2015-01-01T00:00:00", "release_date": "2015-01-01T00:00:00"}},
		{
			map[string][]string{field.DataCreated: {"2019-05-01T00:00:00Z"}, field.PublicationDate: {"2019-01-01T00:00:00Z"}},
			map[string]string{"release_date": "2019-05-01T00:00:00", "modification_date": "2019-05-01T00:00:00"},
		},
		{
			map[string][]string{
				field.Target: {"Mars"}, field.CoordinateSystem: {"Planetographic"},
				field.West: {"10"}, field.East: {"20"}, field.South: {"0"}, field.North: {"45"},
			},
			map[string]string{"c2max": "44.66176805", "s_region": "Polygon UNKNOWNFrame 10 0 20 0 20 44.66176805 10 44.66176805"},
		},
		{map[string][]string{"pds:Table_Delimited.pds:records": {"9"}, firstField: {"Record", "UTC"}},
			map[string]string{"dataproduct_type": "ts"}},
		{map[string][]string{"pds:Table_Delimited.pds:records": {"9"}, firstField: {"Name", "UTC"}},
			map[string]string{"dataproduct_type": "ca"}},
	} {
		g := table.granuleOf(field.NewRecord(test.record))
		for _, c := range epnColumns {
			if want, checked := test.want[c.name]; checked && c.cell(g) != want {
				t.Errorf("%s is %q, not %q", c.name, c.cell(g), want)
			}
		}
	}
}

func TestATargetOfNoKnownClassIsLeftOutAndCounted(t *testing.T) {
	table := newEPNTable(schemaOf(nil), &shard.Manifest{}, inherited{TargetClass: "planet"})
	for name, kind := range map[string]string{"Blob 7": "Thing", "M31": "Galaxy"} {
		table.add(field.NewRecord(map[string][]string{
			field.Latest: {"true"}, field.ResourceClass: {"PRODUCT"}, field.Target: {name}, field.TargetType: {kind},
		}))
	}
	text := string(table.encode("T"))
	if strings.Contains(text, "Blob") || !strings.Contains(text, "<TD>M31</TD><TD>sky</TD>") ||
		!strings.Contains(text, `"LEFT_OUT" value="1"`) {
		t.Error(text)
	}
}
