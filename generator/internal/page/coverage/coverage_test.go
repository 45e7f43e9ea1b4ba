package coverage

import (
	"slices"
	"testing"

	"github.com/pdssite/pdssite/generator/internal/archive"
)

// covering returns the coverage of a collection whose members start at these times and look there.
func covering(area Footprint, starts ...string) *Coverage {
	s, collection := All{}, &archive.Product{Name: archive.Name{Class: "Product_Collection"}}
	for _, start := range starts {
		product := &archive.Product{Start: start, Parents: []archive.Parent{{Product: collection}}}
		s.Add(product, Share{Area: area})
	}
	return s[collection]
}

func TestATimelineTakesTheShortestPeriodThatFits(t *testing.T) {
	for _, each := range []struct{ starts, want []string }{
		{
			[]string{"1969-12-31T23:00:00Z", "1970-01-01T01:00:00Z", "1970-01-01T02:00:00Z"},
			[]string{"day from 1969-12-31: 1 product", "day from 1970-01-01: 2 products"},
		},
		{[]string{"2019-01-31Z", "2021-03-01Z"}, []string{"month from 2019-01: 1 product", "month from 2021-03: 1 product"}},
		{[]string{"2010-02-15Z", "2010-03-31Z", "2020-12-31Z"}, []string{"quarter from 2010-01: 2 products", "quarter from 2020-10: 1 product"}},
		{[]string{"1877-08-18Z", "2020-01-01Z"}, []string{"decade from 1870: 1 product", "decade from 2020: 1 product"}},
	} {
		var got []string
		for _, bar := range covering(Footprint{}, each.starts...).Timeline().Bars {
			got = append(got, bar.Label)
		}
		if !slices.Equal(got, each.want) {
			t.Errorf("%v gives %q", each.starts, got)
		}
	}
	if chart := covering(Footprint{}, "2019-01-01T01:00:00Z", "2019-01-01T02:00:00Z").Timeline(); chart != nil {
		t.Errorf("a single day gives %+v", chart)
	}
}

func TestAMapShadesTheCellsThatAFootprintTouches(t *testing.T) {
	for want, area := range map[string]Footprint{
		"M10 85h5v5h-5z":                 {West: 10, East: 15, South: 0, North: 5},
		"M0 85h10v5h-10zM355 85h5v5h-5z": {West: 358, East: 366, South: 1, North: 2},
		"M0 175h5v5h-5z":                 {South: -90, North: -90},
		"M0 0h360v5h-360z":               {East: 360, South: 88, North: 90},
	} {
		area.Known, area.Target = true, "mars"
		got := covering(area, "").Maps([]string{"Phobos", "Mars"})
		if !slices.Equal(got, []Map{{"Footprints on Mars, up to 1 in a 5° cell", [3]string{want}}}) {
			t.Errorf("%+v gives %q", area, got)
		}
	}
}
