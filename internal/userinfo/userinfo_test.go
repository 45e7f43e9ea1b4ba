package userinfo

import "testing"

func TestCredentialsAreHiddenAndNothingElse(t *testing.T) {
	for text, want := range map[string]string{
		"https://me:secret@example.org/a/":               "https://example.org/a/",
		"HTTP://token@example.org:8080":                  "HTTP://example.org:8080",
		"https://me:s@cret@example.org/a@b":              "https://example.org/a@b",
		"https://me:se/cr#et@example.org/{path}":         "https://example.org/{path}",
		"https://me:/secret@example.org/":                "https://example.org/",
		"s3://key:secret@bucket/x":                       "s3://bucket/x",
		"lstat /w/https:/me:secret@example.org/x: gone":  "lstat /w/https:/example.org/x: gone",
		`Get "https://a:b@one.org/,https://c:d@two.org"`: `Get "https://one.org/,https://two.org"`,
		"https://example.org/@me/a@b?c=d@e":              "",
		"https://example.org:8080/@me":                   "",
		"mailto:me@example.org":                          "",
		"https://example.org/ or me@example.org":         "",
		"https://example.org, or me@example.org":         "",
		`C:/me@work/site`:                                "",
	} {
		if want == "" {
			want = text
		}
		if got := Hide(text); got != want || In(text) != (want != text) {
			t.Errorf("%s gives %s, not %s", text, got, want)
		}
	}
	if got := Shown("https://me:a secret@example.org/a?token=secret"); got != "https://example.org/a" {
		t.Errorf("a message shows %s", got)
	}
}
