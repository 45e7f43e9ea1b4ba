package record

import (
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/testenv/labels"
)

func TestTwinsGiveTheRecordThatEachWouldAlone(t *testing.T) {
	recordOf := func(arena *label.Arena, text, types string) field.Record {
		doc, err := arena.Parse([]byte(text))
		if err != nil {
			t.Fatal(err)
		}
		b := builders.Get().(*builder)
		defer b.release()
		b.addAttributes(doc.Root, types)
		return b.declared()
	}
	schemas := []string{"", strings.Repeat(string(field.TextType), 1000), strings.Repeat(string(field.TimeType), 20)}
	for seed := range uint64(20) {
		random, arena := rand.New(rand.NewPCG(seed, 0)), new(label.Arena)
		for _, text := range labels.Series(random, 20) {
			types := schemas[random.IntN(len(schemas))]
			if got, want := recordOf(arena, text, types), recordOf(nil, text, types); !reflect.DeepEqual(got, want) {
				t.Fatalf("seed %d: got\n%v\nwant\n%v", seed, got, want)
			}
		}
	}
}
