package text

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// This is Snowball's English stemmer, "Porter2". The indexer uses Snowball's own
// code through bleve, which would bring log and os into the browser's engine. A
// test holds the two to the same stems.

// Each list has pairs of a word or an ending and what it becomes, "-" for nothing.
// An ending comes before any shorter one that it ends in.
var (
	irregular = strings.Fields(`skis ski skies sky dying die lying lie tying tie idly idl gently gentl ugly ugli early earli
		only onli singly singl sky sky news news howe howe atlas atlas cosmos cosmos bias bias andes andes`)
	derivations = strings.Fields(`ational ate tional tion enci ence anci ance abli able entli ent izer ize ization ize ation ate ator ate
		alism al aliti al alli al fulness ful ousli ous ousness ous iveness ive iviti ive biliti ble bli ble ogi og fulli ful lessli less li -`)
	adjectives = strings.Fields(`ational ate tional tion alize al icate ic iciti ic ical ic ful - ness - ative -`)
	residues   = strings.Fields(`al - ance - ence - er - ic - able - ible - ant - ement - ment - ent - ism - ate - iti - ous - ive - ize - ion -`)
	tenses     = strings.Fields(`eedly ee eed ee edly - ed - ingly - ing -`)
	// uninflected words only look as if they had one of the tenses.
	uninflected = strings.Fields("inning outing canning herring earring proceed exceed succeed")
)

// stemmer holds a word in which a y that acts as a consonant is Y.
type stemmer struct {
	word string
	// An ending counts only from one of these two places on.
	first, second int
}

// Stem returns the English stem of a folded word.
func Stem(word string) string {
	if endsIn(word, "0123456789") {
		return word // as no English ending does
	}
	for i := 0; i < len(irregular); i += 2 {
		if word == irregular[i] {
			return irregular[i+1]
		}
	}
	if utf8.RuneCountInString(word) < 3 {
		return word
	}
	marked := []byte(word)
	for i, c := range marked {
		if c == 'y' && (i == 0 || isVowel(marked[i-1])) {
			marked[i] = 'Y'
		}
	}
	s := stemmer{word: string(marked)}
	s.first = s.syllableEnd(0)
	for _, start := range [...]string{"gener", "commun", "arsen"} {
		if strings.HasPrefix(word, start) {
			s.first = len(start)
		}
	}
	s.second = s.syllableEnd(s.first)
	if s.plural(); !slices.Contains(uninflected, s.word) {
		s.tense()
		s.suffixes()
	}
	return strings.ReplaceAll(s.word, "Y", "y")
}

func isVowel(c byte) bool {
	return strings.IndexByte("aeiouy", c) >= 0
}

// syllableEnd returns the place after the next consonant that follows a vowel.
func (s *stemmer) syllableEnd(from int) int {
	for i := from + 1; i < len(s.word); i++ {
		if isVowel(s.word[i-1]) && !isVowel(s.word[i]) {
			_, size := utf8.DecodeRuneInString(s.word[i:])
			return i + size
		}
	}
	return len(s.word)
}

func withoutLast(word string) string {
	_, size := utf8.DecodeLastRuneInString(word)
	return word[:len(word)-size]
}

func endsIn(word, letters string) bool {
	return word != "" && strings.IndexByte(letters, word[len(word)-1]) >= 0
}

func endsShort(word string) bool {
	rest := withoutLast(word)
	return !endsIn(word, "aeiouy") && endsIn(rest, "aeiouy") &&
		(len(rest) == 1 || !endsIn(word, "wxY") && !isVowel(rest[len(rest)-2]))
}

// split finds the first of some endings that the word has.
func (s *stemmer) split(endings []string) (stem, ending, replacement string) {
	for i := 0; i < len(endings); i += 2 {
		if at := len(s.word) - len(endings[i]); at >= 0 && s.word[at:] == endings[i] {
			return s.word[:at], endings[i], strings.TrimPrefix(endings[i+1], "-")
		}
	}
	return s.word, "", ""
}

func (s *stemmer) plural() {
	stem, ending, replacement := s.split([]string{"sses", "ss", "ied", "i", "ies", "i", "us", "us", "ss", "ss", "s", "-"})
	if replacement == "i" && withoutLast(stem) == "" {
		replacement = "ie"
	}
	if ending != "s" || strings.ContainsAny(withoutLast(stem), "aeiouy") {
		s.word = stem + replacement
	}
}

func (s *stemmer) tense() {
	switch stem, ending, replacement := s.split(tenses); {
	case replacement == "ee" && len(stem) >= s.first:
		s.word = stem + replacement
	case ending == "" || replacement == "ee" || !strings.ContainsAny(stem, "aeiouy"):
	case endsIn(stem, "bdfgmnprt") && stem[len(stem)-1] == stem[len(stem)-2]:
		s.word = withoutLast(stem)
	case strings.HasSuffix(stem, "at") || strings.HasSuffix(stem, "bl") || strings.HasSuffix(stem, "iz") || len(stem) == s.first && endsShort(stem):
		s.word = stem + "e"
	default:
		s.word = stem
	}
	if stem := withoutLast(s.word); endsIn(s.word, "yY") && !endsIn(stem, "aeiouy") && withoutLast(stem) != "" {
		s.word = stem + "i"
	}
}

func (s *stemmer) suffixes() {
	if stem, ending, replacement := s.split(derivations); len(stem) >= s.first &&
		(ending != "ogi" || endsIn(stem, "l")) && (ending != "li" || endsIn(stem, "cdeghkmnrt")) {
		s.word = stem + replacement
	}
	if stem, ending, replacement := s.split(adjectives); len(stem) >= s.first && (ending != "ative" || len(stem) >= s.second) {
		s.word = stem + replacement
	}
	if stem, ending, _ := s.split(residues); len(stem) >= s.second && (ending != "ion" || endsIn(stem, "st")) {
		s.word = stem
	}
	switch stem := withoutLast(s.word); {
	case endsIn(s.word, "e") && (len(stem) >= s.second || len(stem) >= s.first && !endsShort(stem)),
		endsIn(s.word, "l") && len(stem) >= s.second && endsIn(stem, "l"):
		s.word = stem
	}
}
