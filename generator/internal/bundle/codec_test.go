package bundle

import (
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"github.com/pdssite/pdssite/internal/pds4/label"
)

// Any field that is added to facts, a File or a Finding must be spilled too.
func TestFactsSurviveTheSpill(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		want := rapid.Make[facts]().Draw(t, "facts")
		for value, i := reflect.ValueOf(&want).Elem(), 0; i < value.NumField(); i++ {
			if field := value.Field(i); field.Kind() == reflect.Slice && field.Len() == 0 {
				field.SetZero()
			}
		}
		source := decoder{rest: string(new(encoder).facts(&want))}
		if got := source.facts(); source.damaged || source.rest != "" || !reflect.DeepEqual(got, want) {
			t.Fatalf("got %+v", got)
		}
	})
}

func FuzzDamagedRecordsAreReadSafely(f *testing.F) {
	doc, err := label.Parse([]byte(sample()["data/collection.xml"]))
	if err != nil {
		f.Fatal(err)
	}
	record := string(new(encoder).document(doc))
	f.Add(record)
	f.Add(record[:len(record)/2])
	f.Fuzz(func(t *testing.T, text string) {
		(&decoder{rest: text}).facts()
		source := decoder{rest: text}
		source.document(nil)
		if len(text) < len(record) && record[:len(text)] == text && !source.damaged {
			t.Error("a record that was cut short passed as whole")
		}
	})
}
