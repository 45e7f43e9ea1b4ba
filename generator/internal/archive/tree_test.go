package archive

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/pdssite/pdssite/generator/internal/codec"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/spill"
	"github.com/pdssite/pdssite/internal/testenv/labels"
)

func emptyArchive(t testing.TB) *Archive {
	a, err := New(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = a.Close() })
	return a
}

func encodeTree(t testing.TB, a *Archive, arena *label.Arena, text string) []byte {
	doc, err := arena.Parse([]byte(text))
	var e codec.Encoder
	if err == nil {
		err = a.appendDocument(&e, doc)
	}
	if err != nil {
		t.Fatal(err)
	}
	return e.Record
}

func TestTreesSurviveTheSpillWithTheirTwinsStoredOnce(t *testing.T) {
	a, arena, series := emptyArchive(t), new(label.Arena), labels.Series(rand.New(rand.NewPCG(1, 0)), 200)
	var places []spill.Span
	written := int64(0)
	for _, text := range series {
		place, err := a.spill.Add(encodeTree(t, a, arena, text))
		if err != nil {
			t.Fatal(err)
		}
		places, written = append(places, place), written+int64(len(text))
	}
	for i, place := range places {
		got, err := a.readDocument(place, arena)
		if err != nil {
			t.Fatal(err)
		}
		got.Root.Walk(func(node *label.Node) bool { node.Twin = 0; return true })
		if want, _ := label.Parse([]byte(series[i])); !reflect.DeepEqual(got, want) {
			t.Fatalf("label %d has changed", i)
		}
	}
	if stored := places[len(places)-1].Offset; stored > written/3 {
		t.Errorf("%d bytes of labels take %d", written, stored)
	}
}

func FuzzDamagedRecordsAreReadSafely(f *testing.F) {
	a := emptyArchive(f)
	record := string(encodeTree(f, a, nil, `<?a b?><c xmlns="urn:c"><d e="f">g<d/>h</d><i:j xmlns:i="urn:i">k</i:j></c>`))
	f.Add(record)
	f.Add(record[:len(record)/2])
	f.Fuzz(func(t *testing.T, text string) {
		DecodeFacts(&codec.Decoder{Rest: text})
		source := &codec.Decoder{Rest: text}
		(&treeDecoder{archive: a}).document(source, nil)
		if len(text) < len(record) && record[:len(text)] == text && !source.Damaged {
			t.Error("a record that was cut short passed as whole")
		}
	})
}
