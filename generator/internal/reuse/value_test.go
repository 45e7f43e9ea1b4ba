package reuse

import (
	"testing"
)

func TestEveryPartOfAValueIsInItsKey(t *testing.T) {
	type inner struct {
		text  string
		Lists [][]string
	}
	type outer struct {
		Flag   bool
		number int32
		Real   float64
		Key    Key
		Inner  *inner
		Any    any
	}
	seen := map[Key]int{}
	for i, value := range []outer{
		{}, {Flag: true}, {number: 1}, {Real: 0.5}, {Key: Key{15: 1}}, {Inner: &inner{}}, {Inner: &inner{text: "a"}}, {Any: "a"},
		{Inner: &inner{Lists: [][]string{{"a", "b"}}}}, {Inner: &inner{Lists: [][]string{{"a"}, {"b"}}}},
		{Inner: &inner{Lists: [][]string{{"ab"}}}},
	} {
		if other, taken := seen[KeyOf(value)]; taken {
			t.Errorf("values %d and %d have one key", other, i)
		}
		seen[KeyOf(value)] = i
	}
	if _, same := seen[KeyOf(outer{Inner: &inner{text: "a"}})]; !same {
		t.Error("the key depends on where a value lies")
	}
}
