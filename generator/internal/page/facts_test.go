package page

import (
	"slices"
	"strconv"
	"testing"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/record"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

func target(name string) *archive.Name {
	return &archive.Name{ID: lidvid.ID{LID: "urn:nasa:pds:context:target:" + name}, Title: name}
}

func TestATargetIsListedOnceHoweverLabelsNameIt(t *testing.T) {
	f, mars, phobos := &Frame{}, target("mars"), target("phobos")
	references := []record.Mention{
		{Name: "Mars"}, {Name: "MARS", Product: mars}, {Name: "Sol IV", Product: mars}, {Product: phobos}, {Name: "Mars I", Product: phobos}, {Name: "Dust"},
	}
	for i := range references {
		references[i].Role = archive.Target
	}
	want := []Link{{Text: "Mars", URL: mars.Page()}, {Text: "phobos", URL: phobos.Page()}, {Text: "Dust", URL: "search/index.html?q=target_name%3A%22Dust%22"}}
	if got := contextFacts(f, references); len(got) != 1 || got[0].Name != "Targets" || !slices.Equal(got[0].Values, want) {
		t.Errorf("the facts are %+v", got)
	}
}

func BenchmarkTheFactsOfASurveyWithATargetForEachProduct(b *testing.B) {
	references := make([]record.Mention, 100_000)
	for i := range references {
		references[i] = record.Mention{Role: archive.Target, Product: target(strconv.Itoa(i))}
	}
	for b.Loop() {
		contextFacts(&Frame{}, references)
	}
}
