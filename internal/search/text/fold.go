// Package text folds values and splits them into words, the same way for the
// index and for a query.
package text

import (
	"slices"
	"unicode"
	"unicode/utf8"
)

//go:generate go run accents_generate.go

// Fold returns text in lower case, without accents, trimmed, and with each run
// of white space or control characters as one space. The result has no tab, so
// keys can use that as a separator.
func Fold(text string) string {
	if isFolded(text) {
		return text
	}
	folded := make([]byte, 0, 128)
	gap := false
	for _, r := range text {
		switch {
		case r <= ' ' || r >= utf8.RuneSelf && unicode.IsSpace(r):
			gap = len(folded) > 0
			continue
		case r >= 0x300 && r <= 0x36F: // combining accents
			continue
		case gap:
			folded, gap = append(folded, ' '), false
		}
		if r >= 'A' && r <= 'Z' {
			r += 'a' - 'A'
		}
		if r < utf8.RuneSelf {
			folded = append(folded, byte(r))
		} else {
			folded = appendFolded(folded, r)
		}
	}
	return string(folded)
}

func isFolded(text string) bool {
	for i := range len(text) {
		c := text[i]
		if c < ' ' || c >= utf8.RuneSelf || c >= 'A' && c <= 'Z' || c == ' ' && (i == 0 || i == len(text)-1 || text[i-1] == ' ') {
			return false
		}
	}
	return true
}

func appendFolded(folded []byte, r rune) []byte {
	// Going through upper case joins letters that have two lower-case forms.
	r = unicode.ToLower(unicode.ToUpper(r))
	if i, found := slices.BinarySearch(accented, r); found {
		r = unaccented[i]
	}
	if r >= '₀' && r <= '₉' { // as in H₂O
		r += '0' - '₀'
	}
	if plain, found := plainForms[r]; found {
		return append(folded, plain...)
	}
	return utf8.AppendRune(folded, r)
}

// plainForms has what people type for characters that Unicode does not decompose.
var plainForms = map[rune]string{
	'ß': "ss", 'æ': "ae", 'œ': "oe", 'ø': "o", 'ł': "l", 'đ': "d", 'ð': "d", 'þ': "th", 'ħ': "h",
	'ﬁ': "fi", 'ﬂ': "fl", '‘': "'", '’': "'", '–': "-", '‐': "-", '²': "2", '³': "3",
}
