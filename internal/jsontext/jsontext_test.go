package jsontext

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestStringsAgreeWithEncodingJSON(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		want := rapid.SliceOfN(rapid.String(), 1, 5).Draw(t, "strings")
		var got []string
		ours := []byte("[")
		for _, text := range want {
			ours = AppendString(AppendComma(ours), text)
		}
		if err := json.Unmarshal(append(ours, ']'), &got); err != nil || !slices.Equal(got, want) {
			t.Fatalf("encoding/json read %q, %v", got, err)
		}
		theirs, _ := json.MarshalIndent(want, "", " ")
		reader := NewReader(string(theirs))
		if got := reader.Strings(); reader.End() != nil || !slices.Equal(got, want) {
			t.Fatalf("read %q, %v", got, reader.End())
		}
	})
}

func TestWholeNumbersOfEveryLength(t *testing.T) {
	var got []int
	reader := NewReader("[0,7,12345678,123456789,12345678901234, 5,-6 ,10]")
	reader.Array(func() { got = append(got, reader.Int()) })
	if want := []int{0, 7, 12345678, 123456789, 12345678901234, 5, -6, 10}; reader.End() != nil || !slices.Equal(got, want) {
		t.Errorf("read %v, %v", got, reader.End())
	}
}

func TestSurrogatePairsAndInvalidBytes(t *testing.T) {
	if got := NewReader(`"\ud83d\ude00\ud83d"`).String(); got != "😀\uFFFD" {
		t.Errorf("read %q", got)
	}
	if got := string(AppendString(nil, "a\xffb")); got != "\"a\uFFFDb\"" {
		t.Errorf("wrote %q", got)
	}
}

func TestMalformedTextIsAnError(t *testing.T) {
	for _, text := range []string{"", "{", `{"a"}`, `[1,]`, `"\x"`, `"a`, "1 2", "nul", strings.Repeat("[", 100000)} {
		reader := NewReader(text)
		reader.Skip()
		if reader.End() == nil {
			t.Errorf("%.20q was accepted", text)
		}
	}
}
