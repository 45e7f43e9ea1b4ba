package page

import (
	"slices"
	"strconv"
	"testing"

	"github.com/pdssite/pdssite/generator/internal/bundle"
	"github.com/pdssite/pdssite/generator/internal/record"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

func target(name string) *bundle.Product {
	return &bundle.Product{ID: lidvid.ID{LID: "urn:nasa:pds:context:target:" + name}, Title: name}
}

func TestATargetIsListedOnceHoweverLabelsNameIt(t *testing.T) {
	f, mars, phobos := &Frame{}, target("mars"), target("phobos")
	references := []*bundle.Reference{
		{Name: "Mars"}, {Name: "MARS", Product: mars}, {Name: "Sol IV", Product: mars}, {Product: phobos}, {Name: "Mars I", Product: phobos}, {Name: "Dust"},
	}
	for _, each := range references {
		each.Role = bundle.Target
	}
	want := []Link{{Text: "Mars", URL: record.Page(mars)}, {Text: "phobos", URL: record.Page(phobos)}, {Text: "Dust", URL: "search/index.html?q=target_name%3A%22Dust%22"}}
	if got := contextFacts(f, references); len(got) != 1 || got[0].Name != "Targets" || !slices.Equal(got[0].Values, want) {
		t.Errorf("the facts are %+v", got)
	}
}

func BenchmarkTheFactsOfASurveyWithATargetForEachProduct(b *testing.B) {
	references := make([]*bundle.Reference, 100_000)
	for i := range references {
		references[i] = &bundle.Reference{Role: bundle.Target, Product: target(strconv.Itoa(i))}
	}
	for b.Loop() {
		contextFacts(&Frame{}, references)
	}
}
