package relate

import "testing"

func TestFolderNamesAreSafeEverywhere(t *testing.T) {
	for name, want := range map[string]string{
		"mars2020.spice": "mars2020.spice", "My Data": "My_Data", "..": "input", "/": "_", "CON": "_CON", "aux.x": "_aux.x", "data": "data",
	} {
		if got := safeFolderName(name); got != want {
			t.Errorf("%q became %q, want %q", name, got, want)
		}
	}
}
