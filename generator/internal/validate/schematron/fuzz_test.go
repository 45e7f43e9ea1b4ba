package schematron

import (
	"reflect"
	"testing"

	"github.com/pdssite/pdssite/internal/pds4/label"
)

// FuzzValidate compiles any rules and applies them to any document. Environments
// are reused, so a second run must repeat the first.
func FuzzValidate(f *testing.F) {
	f.Add(inPattern(`<rule context="t:b/* | t:a[1]" role="warn"><assert test="@n = (1, 2)"><name/> <value-of select="."/></assert></rule>`),
		document)
	f.Add(inPattern(`<let name="all" value="count(//t:a)"/><rule context="/"><report test="every $a in //t:a satisfies $a > $all"/></rule>`),
		document)
	f.Add(inPattern(`<rule abstract="true" id="x"><extends rule="x"/></rule><rule context="t:a/@n"><extends rule="x"/></rule>`), document)
	f.Add(`<phase id="usual"><active pattern="p"/></phase><pattern id="p"><rule context="t:b"><report test="matches(., `+
		`'a+')"/></rule></pattern>`, document)
	f.Fuzz(func(t *testing.T, body, text string) {
		_, schemaErr := label.Parse([]byte(schemaText(body)))
		doc, err := label.Parse([]byte(text))
		if schemaErr != nil || err != nil {
			return
		}
		schema := compile(t, body)
		first, _ := schema.Validate(doc.Root)
		if second, _ := schema.Validate(doc.Root); !reflect.DeepEqual(first, second) {
			t.Errorf("first %v, then %v", first, second)
		}
	})
}
