package lidvid

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestSplitKeepsWhatWasWritten(t *testing.T) {
	for text, want := range map[string][3]string{
		"urn:nasa:pds:b:c::1.10": {"urn:nasa:pds:b:c", "1.10", "c"},
		"urn:nasa:pds:B":         {"urn:nasa:pds:B", "", "B"},
		"odd::01::x":             {"odd", "01::x", "odd"},
		"":                       {},
	} {
		if id := Split(text); [3]string{id.LID, id.VID, id.Name()} != want || id.String() != text {
			t.Errorf("%q gives %#v", text, id)
		}
	}
}

func TestMembersFollowTheirParentAndVersionsRise(t *testing.T) {
	ordered := []string{
		"u:b", "u:b::1.0", "u:b::1.9", "u:b::1.10", "u:b::2.0", "u:b::10.0", "u:b:c::1.0", "u:b:c:p", "u:b:c-2", "u:b-2", "u:b2",
	}
	for i, a := range ordered {
		for j, b := range ordered {
			if got := Compare(Split(a), Split(b)); got != cmp.Compare(i, j) {
				t.Errorf("%s against %s gives %d", a, b, got)
			}
		}
	}
}

func TestLIDsAreOrderedAsTheirFields(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		lids := rapid.StringMatching(`[a1:_-]{0,6}`)
		a, b := lids.Draw(t, "a"), lids.Draw(t, "b")
		if got := CompareLIDs(a, b); got != slices.Compare(strings.Split(a, ":"), strings.Split(b, ":")) {
			t.Errorf("got %d", got)
		}
	})
}

func TestVersionsAreOrderedAsNumbers(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.SliceOfN(rapid.Uint64(), 4, 4).Draw(t, "numbers")
		if got := CompareVersions(fmt.Sprint(n[0], ".", n[1]), fmt.Sprint(n[2], ".", n[3])); got != slices.Compare(n[:2], n[2:]) {
			t.Errorf("got %d", got)
		}
	})
}

func TestFaultyVersionsStillHaveATotalOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		versions := rapid.SliceOfN(rapid.StringMatching(`[019x.]{0,4}`), 2, 8).Draw(t, "versions")
		slices.SortFunc(versions, CompareVersions)
		for i, a := range versions {
			for _, b := range versions[i:] {
				if order := CompareVersions(a, b); order > 0 || (order == 0) != (a == b) || order != -CompareVersions(b, a) {
					t.Errorf("%q against %q gives %d", a, b, order)
				}
			}
		}
	})
}
