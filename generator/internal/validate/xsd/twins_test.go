package xsd

import (
	"reflect"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/internal/pds4/label"
)

func TestTwinsAreValidatedAsEachAlone(t *testing.T) {
	class := func(name, types string) string {
		return `<element name="` + name + `" minOccurs="0" maxOccurs="2"><complexType><sequence><element name="twin"><complexType><sequence>` +
			`<element name="v" type="` + types + `"/></sequence></complexType></element></sequence></complexType></element>`
	}
	set := compile(t, `<element name="r"><complexType><sequence>`+class("text", "string")+class("word", "token")+class("number", "integer")+
		class("id", "ID")+class("to", "IDREF")+class("odd", "t:undefined")+`</sequence></complexType></element>`)
	twin, arena, meanings := "<twin>"+strings.Repeat(" ", 200)+"<v> x </v></twin>", new(label.Arena), map[label.Twin]string{}
	for _, c := range []struct {
		classes  string
		findings int
	}{
		{"text", 0}, {"text word", 0}, {"word word", 0}, {"text text number", 1}, {"number", 1},
		{"id to", 0}, {"id to", 0}, {"id id", 1}, {"to", 1}, {"odd", 0}, {"odd", 0}, {"text word", 0},
	} {
		content := ""
		for name := range strings.FieldsSeq(c.classes) {
			content += "\n<" + name + ">" + twin + "</" + name + ">"
		}
		doc, err := arena.Parse([]byte(documentText(content)))
		if err != nil {
			t.Fatal(err)
		}
		got, want := set.Validate(doc.Root), set.Validate(parseRoot(t, documentText(content)))
		if !reflect.DeepEqual(got.Unchecked, want.Unchecked) || (got.Unchecked != nil) != (c.classes == "odd") {
			t.Errorf("%s leaves unchecked %v, want %v", c.classes, got.Unchecked, want.Unchecked)
		}
		if !reflect.DeepEqual(got.Findings, want.Findings) || got.Types != want.Types || len(got.Findings) != c.findings {
			t.Errorf("%s: got %v %q, want %v %q", c.classes, got.Findings, got.Types, want.Findings, want.Types)
		}
		for i, each := range got.Normalized.Children {
			value, key := each.Last().Text, each.Children[0].Twin
			if known, met := meanings[key]; value != want.Normalized.Children[i].Last().Text || met && key != 0 && known != value {
				t.Errorf("%s: %s has the value %q, and its twin %q", c.classes, each.Name, value, known)
			}
			meanings[key] = value
		}
	}
}
