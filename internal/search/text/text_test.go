package text

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestFoldIgnoresCaseAccentsAndSpacing(t *testing.T) {
	for source, want := range map[string]string{
		"  Mars \t\n Express ": "mars express",
		"Šteins":               "steins",
		"S\u030Cteins":         "steins",
		"Ångström–Weiß":        "angstrom-weiss",
		"H₂O":                  "h2o",
		"5 µm":                 "5 μm",
		"ΆΡΗΣ":                 "αρησ",
	} {
		if got := Fold(source); got != want {
			t.Errorf("Fold(%q) = %q, want %q", source, got, want)
		}
	}
}

func TestFoldingTwiceChangesNothing(t *testing.T) {
	for r := range rune(0x10000) {
		if once := Fold("a " + string(r)); Fold(once) != once {
			t.Errorf("%U folds to %q and then to %q", r, once, Fold(once))
		}
	}
}

func TestPatternsMatchAsRegularExpressionsDo(t *testing.T) {
	translation := map[string]string{"a": "a", "ж": "ж", "*": ".*", "?": ".", `\*`: `\*`}
	rapid.Check(t, func(t *rapid.T) {
		source, expression := "", ""
		for _, part := range rapid.SliceOfN(rapid.SampledFrom([]string{"a", "ж", "*", "?", `\*`}), 0, 6).Draw(t, "pattern") {
			source, expression = source+part, expression+translation[part]
		}
		pattern, _ := ParsePattern(source)
		reference := regexp.MustCompile("^" + expression + "$")
		for _, value := range rapid.SliceOfN(rapid.StringMatching(`[aж*]{0,6}`), 30, 30).Draw(t, "values") {
			if got := pattern.Match(value); got != reference.MatchString(value) {
				t.Fatalf("%q on %q gave %v", source, value, got)
			}
		}
	})
}

func TestALongInexactPatternIsRefused(t *testing.T) {
	if _, ok := ParsePattern("*" + strings.Repeat("a?", MaxInexact) + "*"); ok {
		t.Error("it was accepted")
	}
}

func TestWordsKeepWildcardsAndTheGapsOfStopWords(t *testing.T) {
	want := []Word{{"maps", "map", 0}, {"hp3", "hp3", 2}, {"rad*", "", 3}, {"why", "whi", 4}}
	if got := Words(`Maps of HP3_rad* why\?`); !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestNearestFindsMisspellingsAndParts(t *testing.T) {
	names := []string{"title", "target_name", "pds:Time_Coordinates.pds:start_date_time"}
	for name, want := range map[string][]string{"traget_name": names[1:2], "start_date_time": names[2:], "target": names[1:2], "zzz": nil} {
		if got := Nearest(name, names); !slices.Equal(got, want) {
			t.Errorf("Nearest(%q) = %q", name, got)
		}
	}
}
