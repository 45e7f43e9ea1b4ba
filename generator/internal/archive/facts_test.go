package archive

import (
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"github.com/pdssite/pdssite/generator/internal/codec"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

// Any field that is added to facts, a File or a Finding must be spilled too.
func TestFactsSurviveTheSpill(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		want := rapid.Make[Facts]().Draw(t, "facts")
		for value, i := reflect.ValueOf(&want).Elem(), 0; i < value.NumField(); i++ {
			if field := value.Field(i); field.Kind() == reflect.Slice && field.Len() == 0 {
				field.SetZero()
			}
		}
		source := codec.Decode(EncodeFacts(new(codec.Encoder), &want))
		if got := DecodeFacts(source); source.Damaged || source.Rest != "" || !reflect.DeepEqual(got, want) {
			t.Fatalf("got %+v", got)
		}
	})
}

func FuzzDamagedRecordsAreReadSafely(f *testing.F) {
	doc, err := label.Parse([]byte(`<?a b?><c xmlns="urn:c"><d e="f">g<d/>h</d><i:j xmlns:i="urn:i">k</i:j></c>`))
	if err != nil {
		f.Fatal(err)
	}
	var e codec.Encoder
	e.Reset()
	appendDocument(&e, doc)
	record := string(e.Record)
	f.Add(record)
	f.Add(record[:len(record)/2])
	f.Fuzz(func(t *testing.T, text string) {
		DecodeFacts(&codec.Decoder{Rest: text})
		source := &codec.Decoder{Rest: text}
		decodeDocument(source, nil)
		if len(text) < len(record) && record[:len(text)] == text && !source.Damaged {
			t.Error("a record that was cut short passed as whole")
		}
	})
}
