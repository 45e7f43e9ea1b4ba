package archive

import (
	"strings"
	"testing"
)

func TestAChangeToOneProductsParentsLeavesItsSiblingsAlone(t *testing.T) {
	members := map[rune]*Product{'a': {}, 'b': {}, 'c': {}}
	for _, listed := range []string{"abc", "cba", "bca", "aab", "c"} {
		parent := &Product{Name: Name{Title: listed}}
		for _, name := range listed {
			parent.Members = append(parent.Members, Entry{}.Member(members[name]))
		}
		parent.Adopt()
	}
	for _, name := range "ab" {
		members[name].Parents = append(members[name].Parents, Parent{Product: &Product{Name: Name{Title: string(name)}}})
	}
	for name, want := range map[rune]string{'a': "abc cba bca aab a", 'b': "abc cba bca aab b", 'c': "abc cba bca c"} {
		var got []string
		for _, parent := range members[name].Parents {
			got = append(got, parent.Product.Title)
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%c has the parents %v, want %s", name, got, want)
		}
	}
}
