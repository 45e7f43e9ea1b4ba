package config

import "testing"

func TestPatternsChooseAsAShellDoes(t *testing.T) {
	for _, test := range []struct {
		pattern Pattern
		file    string
		want    bool
	}{
		{"errata.txt", "data/ERRATA.TXT", true},
		{"/errata.txt", "data/errata.txt", false},
		{"./errata.txt", "errata.txt", true},
		{"*.md5", "a/b/all.md5", true},
		{"**/*.md5", "a/b/all.md5", true},
		{"extras/*.pdf", "extras/a.pdf", true},
		{"extras/*.pdf", "data/extras/a.pdf", false},
		{"extras/", "extras/deep/a.pdf", true},
		{"extras/**", "extras/deep/a.pdf", true},
		{"extras/a.pdf", "extras", false},
		{"*", ".env", false},
		{"*", ".ssh/id_rsa", false},
		{"extras", "extras/.env", false},
		{".well-known/*", ".well-known/a.txt", true},
	} {
		if got := test.pattern.Matches(test.file); got != test.want {
			t.Errorf("%q on %q gives %v", test.pattern, test.file, got)
		}
	}
}
