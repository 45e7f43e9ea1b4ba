package text

import (
	"slices"
	"strings"
	"unicode"
)

// Word is a word of a text, folded.
type Word struct {
	Text string
	// Stem is empty for a word with wildcards.
	Stem string
	// Offset counts the words before it, stop words too.
	Offset int
}

// StopWords are not indexed. The list is short because words such as "up",
// "down" and "off" have meaning in instrument data.
var StopWords = []string{
	"a", "an", "and", "are", "as", "at", "be", "but", "by", "for", "if", "in", "into", "is", "it",
	"of", "on", "or", "such", "that", "the", "their", "then", "there", "these", "they", "this", "to", "was", "will", "with",
}

// InWord reports whether r can be part of a word. Anything else separates
// words, so hp3_rad_raw has three.
func InWord(r rune) bool {
	return unicode.IsLetter(r) || unicode.IsDigit(r)
}

// Words splits a query's text as the indexer splits values, except that
// unescaped wildcards stay in their words. A lone * stands for any one word.
func Words(pattern string) []Word {
	var words []Word
	for offset, word := range splitWords(Fold(pattern)) {
		switch {
		case !isSearched(word):
		case strings.ContainsAny(word, "*?"):
			words = append(words, Word{Text: word, Offset: offset})
		default:
			words = append(words, Word{Text: word, Stem: Stem(word), Offset: offset})
		}
	}
	return words
}

// HasWords reports whether Words would return any.
func HasWords(pattern string) bool {
	return slices.ContainsFunc(splitWords(Fold(pattern)), isSearched)
}

func isSearched(word string) bool {
	return !slices.Contains(StopWords, word) && strings.Trim(word, "*") != ""
}

func splitWords(folded string) []string {
	escaped := false
	return strings.Fields(strings.Map(func(r rune) rune {
		literal := escaped
		escaped = r == '\\' && !literal
		if InWord(r) || (r == '*' || r == '?') && !literal {
			return r
		}
		return ' '
	}, folded))
}
