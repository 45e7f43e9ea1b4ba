package archive

import (
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"github.com/pdssite/pdssite/generator/internal/codec"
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
