package wording

import (
	"slices"
	"strings"
	"testing"
)

func TestProseIsReflowedUnlessItIsLaidOut(t *testing.T) {
	table := Paragraph{"Band   Width\n  1    10 nm", true}
	for text, want := range map[string][]Paragraph{
		"One   line.":                                {{Text: "One line."}},
		"\n  First\n  part.\n \n\n  Second.\n":       {{Text: "First part."}, {Text: "Second."}},
		"Bands:\n\n   Band   Width\n     1    10 nm": {{Text: "Bands:"}, table},
		" \n   Band   Width\n     1    10 nm\n  ":    {table},
	} {
		if got := Prose(text); !slices.Equal(got, want) {
			t.Errorf("%q gives %+v", text, got)
		}
	}
}

func TestTextIsCutBetweenWordsOrElseCharacters(t *testing.T) {
	for text, want := range map[string]string{
		"just right": "just right", "several short words": "several…", "a ééé€€€": "a ééé…",
		strings.Repeat("\x80", 20): "…", // a file's name need not be UTF-8
	} {
		if got := Shorten(text, 10); got != want {
			t.Errorf("%q gives %q", text, got)
		}
	}
}

func TestSizesHaveThreeDigits(t *testing.T) {
	for size, want := range map[int64]string{
		1: "1 byte", 999: "999 bytes", 1000: "1 kB", 999_499: "999 kB", 999_500: "1 MB", 1<<63 - 1: "9.22 EB",
	} {
		if got := ByteSize(size); got != want {
			t.Errorf("%d gives %s", size, got)
		}
	}
}
