package small

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestBothAgreeWithTheStandardLibrary(t *testing.T) {
	pairs := []string{"aa", "a", "a", "", "é", "aa"}
	byLength := func(a, b string) int { return len(a) - len(b) }
	rapid.Check(t, func(t *rapid.T) {
		texts := rapid.SliceOf(rapid.StringOf(rapid.SampledFrom([]rune("abéè")))).Draw(t, "texts")
		want, all := slices.SortedStableFunc(slices.Values(texts), byLength), strings.Join(texts, "")
		Sort(texts, byLength)
		if !slices.Equal(texts, want) {
			t.Errorf("sorted as %q", texts)
		}
		if got := Replace(all, pairs...); got != strings.NewReplacer(pairs...).Replace(all) {
			t.Errorf("%q became %q", all, got)
		}
	})
}
