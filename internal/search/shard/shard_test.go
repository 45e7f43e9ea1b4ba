package shard

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/pdssite/pdssite/internal/search/field"
)

const example = `{"shared":[0,13],"keys":["target_name\txmars","phobos"],"runs":["BBI","HA"],"labels":["Mars","Phobos"]}`

const recordsExample = `{"shared":[0,0],"names":["lid","target_name"],"records":[[[0,"urn:nasa:pds:a:b:x1"],[1,"Mars","Io"]],[[0,[18,"2",0]],[1,0]]]}`

func TestTheDocumentedRecordsReadAsDescribed(t *testing.T) {
	block, _, err := Decode([]byte(recordsExample), &Segment{Records: 2})
	want := field.NewRecord(map[string][]string{"lid": {"urn:nasa:pds:a:b:x2"}, "target_name": {"Mars"}})
	if err != nil || !reflect.DeepEqual(block[1].Record, want) || string(Encode(block)) != recordsExample {
		t.Errorf("got %v, %v", block, err)
	}
}

func TestValuesComeBackAsWritten(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		value := rapid.StringMatching(`[aZ1]([aZ1_]| b|É){0,40}`).Draw(t, "value")
		if got := ValueEntry("f", value, field.KindOf("f", value)).Value().Written; got != value {
			t.Fatalf("got %q", got)
		}
	})
}

func members(runs Runs) (numbers []int) {
	for start, end := range runs.All() {
		for number := start; number < end; number++ {
			numbers = append(numbers, number)
		}
	}
	return numbers
}

func TestTheDocumentedExampleReadsAsDescribed(t *testing.T) {
	block, _, err := Decode([]byte(example), &Segment{Records: 8})
	if err != nil || block[1].Key != "target_name\txphobos" || string(Encode(block)) != example {
		t.Fatalf("got %v, %v", block, err)
	}
	mars, phobos := members(block[0].Runs), members(block[1].Runs)
	if !slices.Equal(mars, []int{0, 1, 2, 7}) || !slices.Equal(phobos, []int{3, 4}) {
		t.Errorf("Mars is in %v, Phobos in %v", mars, phobos)
	}
	if _, _, err := Decode([]byte(example), &Segment{Records: 7}); err == nil {
		t.Error("a record number past the segment's end was accepted")
	}
}

func TestBlocksSurviveARoundTrip(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		keys := rapid.SliceOfN(rapid.StringOf(rapid.RuneFrom([]rune("aéè\t\"😀"))), 1, 20).Draw(t, "keys")
		slices.Sort(keys)
		var block Block
		for _, key := range keys {
			numbers := slices.Sorted(slices.Values(rapid.SliceOfDistinct(rapid.IntRange(0, 99999), rapid.ID).Draw(t, "numbers")))
			var runs RunsBuilder
			for _, number := range numbers {
				runs.Add(number, number+1)
			}
			values := rapid.MapOfN(rapid.StringMatching("[a-d]"), rapid.SliceOfN(rapid.StringMatching("(abcdefgh)?[éèx]{1,2}(stuvwxyz)?"), 1, 2), 1,
				4).Draw(t, "record")
			entry := Entry{key, runs.Take(), rapid.String().Draw(t, "label"), rapid.IntMin(0).Draw(t, "count"), field.NewRecord(values)}
			if !slices.Equal(members(entry.Runs), numbers) {
				t.Fatalf("%v became %v", numbers, members(entry.Runs))
			}
			block = append(block, entry)
		}
		if got, _, err := Decode(Encode(block), &Segment{Records: 100000}); err != nil || !reflect.DeepEqual(got, block) {
			t.Fatalf("got %v, %v", got, err)
		}
	})
}

func TestAnEditChangesFewShards(t *testing.T) {
	files := map[string]bool{}
	write := func(extra int) int {
		before := len(files)
		writer := NewWriter(func(path string, _ []byte) error { files[path] = true; return nil }, 1000)
		for i := range 20000 {
			if i%2 == 0 || i == extra {
				_ = writer.Add(Entry{Key: fmt.Sprintf("%06d", i), Label: "some label"})
			}
		}
		if _, err := writer.Finish(); err != nil {
			t.Fatal(err)
		}
		return len(files) - before
	}
	if all, changed := write(0), write(101); all < 100 || changed > 8 {
		t.Errorf("one more entry changed %d of %d shards", changed, all)
	}
}

func TestSiteSurvivesARoundTripAndRefusesNewerFormats(t *testing.T) {
	site := Manifest{
		Format: Format, Status: InReview, Title: `A "title"`, BaseURL: "https://example.org/",
		Services: []Service{{"Other", "https://example.org/s"}}, Segments: []Segment{{Records: 3, Words: 9}},
	}
	site.Segments[0].Trees[Words] = Tree{Height: 1, Top: Block{{Label: Hash(nil)}}}
	if got, err := DecodeManifest(site.Encode()); err != nil || !reflect.DeepEqual(*got, site) {
		t.Errorf("got %+v, %v", got, err)
	}
	escaping := strings.Replace(string(site.Encode()), Hash(nil), "../../../../../x", 1)
	if _, err := DecodeManifest([]byte(escaping)); err == nil {
		t.Error("a shard name that leaves the site was accepted")
	}
	_, err := DecodeManifest([]byte(`{"format":99,"segments":"of another shape"}`))
	if newer := new(NewerFormatError); !errors.As(err, &newer) {
		t.Errorf("a newer format gave %v", err)
	}
}

func TestImpactsRoundDownByAtMostAFifth(t *testing.T) {
	for number := range 100000 {
		if got := restore(coarse(number)); got > number || got*5 < number*4 {
			t.Fatalf("%d became %d", number, got)
		}
	}
}

func FuzzDecode(f *testing.F) {
	f.Add(example)
	f.Add(recordsExample)
	f.Add(string((&Manifest{Segments: []Segment{{Records: 1}}}).Encode()))
	f.Fuzz(func(t *testing.T, data string) {
		_, _ = DecodeManifest([]byte(data))
		block, _, _ := Decode([]byte(data), &Segment{Records: 100})
		for _, entry := range block {
			_, _ = entry.Value(), entry.Impact()
			entry.Position()
			if numbers := members(entry.Runs); len(numbers) > 0 && slices.Max(numbers) >= 100 {
				t.Fatalf("%q has records %v", data, numbers)
			}
		}
	})
}
