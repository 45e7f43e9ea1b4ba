package search_test

import (
	"testing"

	"github.com/pdssite/pdssite/internal/search/field"
)

func TestANameWithoutPrefixTestsEveryFieldThatItFits(t *testing.T) {
	const other = "psa:Exposure.psa:exposure_duration"
	s := newSite(t, []field.Record{
		member("one::1.0", "1.0", exposure, "1"),
		member("two::1.0", "1.0", exposure, "2"),
		member("rare::1.0", "1.0", other, "2"),
		member("dark::1.0", "1.0", "img:Dark.img:exposure_duration", "2"),
	})
	s.checkFinds(api+"products?q=", [][2]string{
		{"Exposure.exposure_duration eq 2", "rare two"},
		{"Exposure.exposure_duration ne 1", "rare two"},
		{"not Exposure.exposure_duration exists", "dark"},
		{"2 le img.exposure_duration le 3", "dark two"},
		{other + " eq 2", "rare"},
		{"*&sort=Exposure.exposure_duration desc", "two one dark rare"},
	})
	s.checkFinds("search?sort=lid asc&", [][2]string{
		{"q=Exposure.exposure_duration:(2 OR 3)", "rare two"},
		{"q=-Exposure.exposure_duration:>1^2", "dark one"},
		{"Exposure.exposure_duration=2", "rare two"},
		{"Exposure.exposure_duration=[2 TO 3]", "rare two"},
	})
}
