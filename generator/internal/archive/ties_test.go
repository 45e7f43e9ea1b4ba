package archive

import (
	"strings"
	"testing"
)

func TestMembersShareTiesOnlyWhileTheirParentsAgree(t *testing.T) {
	members := map[rune]*Product{'a': NewProduct(Name{}), 'b': NewProduct(Name{}), 'c': NewProduct(Name{})}
	// Three parents leave spare room in the list, which only one of the next two may take.
	for _, listed := range []string{"abc", "cba", "bca", "aab", "c"} {
		parent := NewProduct(Name{Title: listed})
		ties := parent.OwnTies()
		for _, name := range listed {
			ties.Members = append(ties.Members, Entry{}.Member(members[name]))
		}
		parent.Adopt()
	}
	for name, want := range map[rune]string{'a': "abc cba bca aab", 'b': "abc cba bca aab", 'c': "abc cba bca c"} {
		var got []string
		for _, parent := range members[name].Parents {
			got = append(got, parent.Product.Title)
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%c has the parents %v, want %s", name, got, want)
		}
	}
}
