package label

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/internal/testenv/labels"
)

// dump gives all of an element but its Twin and Tail, with lines and orders counted from another's.
func dump(node, from *Node) string {
	text := fmt.Sprintf("(%s %s %s %q %v %d %d", node.Space, node.Prefix, node.Name, node.Text, node.Attrs,
		node.Line-from.Line, node.Order-from.Order)
	for _, child := range node.Children {
		text += fmt.Sprintf("%s %q %t", dump(child, from), child.Tail, child.Parent == node)
	}
	return text + ")"
}

func TestAnArenaReadsASeriesAsEachAlone(t *testing.T) {
	meanings, twins := map[Twin]string{}, 0
	for seed := range uint64(30) {
		random, arena := rand.New(rand.NewPCG(seed, 0)), new(Arena)
		for _, text := range labels.Series(random, 30) {
			switch random.IntN(12) {
			case 0:
				text = text[:random.IntN(len(text))]
			case 1:
				arena.Nodes(500)
			}
			want, wantErr := Parse([]byte(text))
			got, err := arena.Parse([]byte(text))
			if !reflect.DeepEqual(err, wantErr) {
				t.Fatalf("seed %d: got %v, want %v", seed, err, wantErr)
			} else if err != nil {
				continue
			}
			if dump(got.Root, &Node{}) != dump(want.Root, &Node{}) {
				t.Fatalf("seed %d: got\n%s\nwant\n%s", seed, dump(got.Root, &Node{}), dump(want.Root, &Node{}))
			}
			got.Root.Walk(func(node *Node) bool {
				if node.Twin == 0 {
					return true
				}
				if known, met := meanings[node.Twin]; met && known != dump(node, node) {
					t.Fatalf("seed %d: these are taken for twins:\n%s\n%s", seed, known, dump(node, node))
				}
				meanings[node.Twin] = dump(node, node)
				twins++
				return true
			})
		}
	}
	if twins < 4*len(meanings) || twins == 0 {
		t.Errorf("only %d elements are twins, of %d kinds", twins, len(meanings))
	}
}

func TestACopiedTwinCountsTowardsTheDepth(t *testing.T) {
	arena, twin := new(Arena), strings.Repeat("<b>", 100)+strings.Repeat("</b>", 100)
	within := func(depth int) []byte {
		return []byte(strings.Repeat("<a>", depth) + twin + strings.Repeat("</a>", depth))
	}
	for range 3 {
		if _, err := arena.Parse(within(1)); err != nil {
			t.Fatal(err)
		}
	}
	if _, err := arena.Parse(within(MaxDepth - 99)); err == nil {
		t.Error("a document that is too deep was read")
	}
}
