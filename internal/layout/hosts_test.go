package layout

import "testing"

func TestDataAddresses(t *testing.T) {
	const file = "b/data/a+b {path} é.tab"
	const escaped = "data/a%2Bb%20%7Bpath%7D%20%C3%A9.tab"
	for written, want := range map[string]string{
		"https://h/pds":                  "https://h/pds/b/" + escaped,
		"https://h/pds/index.html":       "https://h/pds/b/" + escaped,
		"https://h/urn-x/{path}":         "https://h/urn-x/" + escaped,
		"https://h/a b/{bundle}_v1":      "https://h/a%20b/b_v1/" + escaped,
		"http://{bundle}.h/{path}/bytes": "http://b.h/" + escaped + "/bytes",
		"https://h/{file}":               "",
		"https://h/get?f={path}":         "",
		"https://h{path}":                "",
		"ftp://h/{path}":                 "",
		"{path}":                         "",
	} {
		address, err := DataAddress(written)
		if got := (Hosts{{"b", address}}).URL("../", file); (err != nil) != (want == "") || err == nil && got != want {
			t.Errorf("%s gives %s, %v", written, got, err)
		}
	}
	hosts := Hosts{{"all/b", "https://h/{path}"}, {"all/c", ""}, {"all", "https://o/{bundle}/{path}"}}
	for path, want := range map[string]string{"all/b/x": "https://h/x", "all/c/x": "../archive/all/c/x", "all/bb/x": "https://o/all/bb/x"} {
		if got := hosts.URL("../", path); got != want {
			t.Errorf("%s is at %s", path, got)
		}
	}
}
