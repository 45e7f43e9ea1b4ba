package xsd

import (
	"reflect"
	"slices"
	"testing"

	"github.com/pdssite/pdssite/internal/pds4/label"
)

// FuzzValidate compiles any schema and validates any document. The automata are
// built as documents need them, so a second run must repeat the first.
func FuzzValidate(f *testing.F) {
	for _, feature := range features {
		for _, content := range slices.Concat(feature.valid[:1], feature.invalid[:1]) {
			f.Add(feature.schema, content)
		}
	}
	f.Fuzz(func(t *testing.T, body, content string) {
		_, schemaErr := label.Parse([]byte(schemaText(body)))
		doc, err := label.Parse([]byte(documentText(content)))
		if schemaErr != nil || err != nil {
			return
		}
		set := compile(t, body)
		first, second := set.Validate(doc.Root), set.Validate(doc.Root)
		if !reflect.DeepEqual(first.Findings, second.Findings) {
			t.Errorf("first %v, then %v", first.Findings, second.Findings)
		}
		set.Problems()
	})
}
