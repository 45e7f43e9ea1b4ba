package config

import (
	"os"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/validate"
	"github.com/pdssite/pdssite/generator/internal/validate/integrity"
	"github.com/pdssite/pdssite/internal/fault"
)

func loadText(t *testing.T, text string) (*Config, error) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile(DefaultFile, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	return Load("")
}

func TestSettingsAreReadHoweverTheyWereSaved(t *testing.T) {
	const text = `title = "Phébé"
[[services]]
name = "Other"
url = "https://example.org/pdap"
[severity]
"file.missing" = "warning"
file.unlabelled = "Off"
"name.*" = "note"
`
	want := &Config{
		Title: "Phébé", Services: []Service{{Name: "Other", URL: "https://example.org/pdap"}}, Dir: ".",
		Severities: finding.Severities{validate.FileMissing: finding.Warning, integrity.FileUnlabelled: finding.Off, "name.*": finding.Note},
	}
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	latin1, _ := charmap.ISO8859_1.NewEncoder().String(text)
	for _, saved := range []string{
		text, "\ufeff" + text, utf16, latin1, strings.ReplaceAll(text, "\n", "\r\n"), strings.ReplaceAll(text, "\n", "\r"),
	} {
		if got, err := loadText(t, saved); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%q gives %+v, %v", saved, got, err)
		}
	}
}

func TestMistakesAreNamedWithTheirLineAndFix(t *testing.T) {
	for text, want := range map[string]string{
		"\ntitel = 'x'":                                        `pdssite.toml:2: unknown key "titel": did you mean "title"?`,
		"zzzzzzzz = 1":                                         "the keys here are ",
		"[severities]":                                         `pdssite.toml:1: unknown key "severities"`,
		"[[services]]\nnamme = 'x'":                            `pdssite.toml:2: unknown key "namme": did you mean "name"?`,
		"[[services]]\nname='x'\nurl='ftp://x'":                "pdssite.toml:1: each [[services]] needs a name and an http or https url",
		"[[maps]]\ntarget='Mars'":                              "pdssite.toml:1: [[maps]] number 1 needs a target and an image",
		"[[maps]]\ntarget='a'\nimage='b'\ncentre=nan":          "pdssite.toml:4: the centre of the map of a",
		"\nportal='example.org'":                               "pdssite.toml:2: the portal is",
		"[severity]\ntitle = 'x'":                              `pdssite.toml:2: "title" does not belong in [severity]`,
		"[severity]\nfile.mising = 'off'":                      `pdssite.toml:2: no rule has the code "file.mising": did you mean file.missing`,
		"[severity]\n'file.missing' = 'warnning'":              `pdssite.toml:2: the severity of file.missing is "warnning"`,
		"severity = 'off'":                                     "severity",
		"\n\ntitle = x":                                        "pdssite.toml:3: ",
		"[data_urls]\n'urn:a:b:c::1.0' = 'http://h/'":          `pdssite.toml:2: "urn:a:b:c::1.0" is not a bundle's LID`,
		"[data_urls]\n'urn:a:b:c' = 'http://h/{file}'":         "pdssite.toml:2: the address of urn:a:b:c",
		"data_urls = 'http://h/'":                              "data_urls",
		"\nfacets = " + strings.Repeat("[", 500_000):           "pdssite.toml:2: this is nested more than 32 deep",
		"a = " + strings.Repeat("{a=", 100_000):                "nested more than 32 deep",
		"a" + strings.Repeat(".a", 100_000) + " = 1":           "nested more than 32 deep",
		`a = ["\"", '\', """x"""", ` + strings.Repeat("[", 40): "nested more than 32 deep",
		"facets = " + strings.Repeat("[", 2_000_000):           "more than 1 MiB",
		"# " + strings.Repeat("[", 40) + "\ntitel = '" + strings.Repeat("[.", 40) + "'": "unknown key",
		"title = 3": "title",
	} {
		if _, err := loadText(t, text); fault.Status(err) != fault.StatusInput || !strings.Contains(err.Error(), want) {
			t.Errorf("%.200q gives %v, want %q", text, err, want)
		}
	}
}

func TestOnlyTheDefaultFileMayBeAbsent(t *testing.T) {
	t.Chdir(t.TempDir())
	if _, err := Load(""); err != nil {
		t.Error(err)
	}
	if _, err := Load("other.toml"); fault.Status(err) != fault.StatusInput {
		t.Errorf("got %v", err)
	}
}
