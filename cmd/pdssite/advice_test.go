package main

import (
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator"
)

func TestAPathBecomesOneWordOrNone(t *testing.T) {
	for _, each := range []struct{ system, path, want string }{
		{"linux", "data/My_bundle-1.0", "data/My_bundle-1.0"},
		{"linux", "-o", "./-o"},
		{"linux", "~a b;$(c)é", "'~a b;$(c)é'"},
		{"linux", `it's\`, `'it'\''s'\\''`},
		{"linux", "a\x1b[2Jb", ""},
		{"linux", "a\nb", ""},
		{"linux", "a\xffb", ""},
		{"windows", `C:\data\bundle`, `C:\data\bundle`},
		{"windows", `C:\my data`, `"C:\my data"`},
		{"windows", `C:\my data\`, ""},
		{"windows", `%PATH% $x`, ""},
	} {
		if got, ok := shellWord(each.path, each.system); ok != (each.want != "") || ok && got != each.want {
			t.Errorf("on %s, %q gives %s, %v; want %s", each.system, each.path, got, ok, each.want)
		}
	}
}

func TestOnlyTheAdviceChangesHoweverItIsWritten(t *testing.T) {
	const evidence, advice = "    pdssite schemas fetch INPUT\n", "Unchecked: run: pdssite schemas fetch "
	for input, want := range map[string]string{"a": "a b --schemas c", "a\n": "INPUT"} {
		var got strings.Builder
		out := namingInputs(&got, generator.Source{Inputs: []string{input, "b"}, Schemas: []string{"c"}})
		for _, each := range []byte(evidence + advice + "INPUT\n") {
			if _, err := out.Write([]byte{each}); err != nil {
				t.Fatal(err)
			}
		}
		if got.String() != evidence+advice+want+"\n" {
			t.Errorf("for %q it wrote %q", input, got.String())
		}
	}
}
