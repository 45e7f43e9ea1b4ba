package markup

import (
	"html/template"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/testenv/labels"
)

func TestTwinsAreShownAsEachWouldBeAlone(t *testing.T) {
	treeOf := func(arena *label.Arena, text string) []template.HTML {
		doc, err := arena.Parse([]byte(text))
		if err != nil {
			t.Fatal(err)
		}
		return Tree(doc.Root)
	}
	split := 0
	for seed := range uint64(20) {
		random, arena := rand.New(rand.NewPCG(seed, 0)), new(label.Arena)
		for i, text := range labels.Series(random, 20) {
			if i%3 == 1 { // a part then ends within some class
				filler := strings.Repeat(labels.E("v", strings.Repeat("x", 991)), (maxTreePart-500)/1000-random.IntN(3))
				text = strings.Replace(text, "<title>", filler+"<title>", 1)
			}
			got, want := treeOf(arena, text), treeOf(nil, text)
			if !slices.Equal(got, want) {
				t.Fatalf("seed %d: label %d differs", seed, i)
			}
			split += len(want) - 1
		}
	}
	if split < 20 {
		t.Errorf("only %d labels have several parts", split)
	}
}
