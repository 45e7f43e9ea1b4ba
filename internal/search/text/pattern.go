package text

import (
	"strings"
	"unicode/utf8"
)

// MaxInexact is the longest stretch between stars that may hold a "?". The
// limit keeps matching linear in the length of the value.
const MaxInexact = 256

// anyCharacter stands for "?" in a parsed pattern. Folded text never has it.
const anyCharacter = "\x00"

// Pattern is folded text with the wildcards * and ?.
type Pattern struct {
	parts []string // the stretches between stars
}

// ParsePattern folds a pattern, in which a backslash makes the next character
// literal. It fails only past MaxInexact.
func ParsePattern(source string) (Pattern, bool) {
	source = Fold(source)
	var parts []string
	var part []byte
	for i := 0; i < len(source); i++ {
		switch c := source[i]; {
		case c == '\\' && i+1 < len(source):
			i++
			part = append(part, source[i])
		case c == '?':
			part = append(part, anyCharacter...)
		case c != '*':
			part = append(part, c)
		case len(part) > 0 || len(parts) == 0:
			parts, part = append(parts, string(part)), part[:0]
		}
	}
	parts = append(parts, string(part))
	for _, each := range parts {
		if len(each) > MaxInexact && strings.Contains(each, anyCharacter) {
			return Pattern{}, false
		}
	}
	return Pattern{parts}, true
}

// Prefix returns the text before the first wildcard, and whether that is all.
func (p Pattern) Prefix() (prefix string, whole bool) {
	prefix, _, cut := strings.Cut(p.parts[0], anyCharacter)
	return prefix, !cut && len(p.parts) == 1
}

// IsPrefix reports whether the pattern is its Prefix followed by one star.
func (p Pattern) IsPrefix() bool {
	return len(p.parts) == 2 && p.parts[1] == "" && !strings.Contains(p.parts[0], anyCharacter)
}

// IsInfix reports whether the pattern both starts and ends with a star.
func (p Pattern) IsInfix() bool {
	return len(p.parts) > 1 && p.parts[0] == "" && p.parts[len(p.parts)-1] == ""
}

// Match reports whether the pattern matches all of a folded text.
func (p Pattern) Match(folded string) bool {
	rest, ok := cutStart(folded, p.parts[0])
	if !ok || len(p.parts) == 1 {
		return ok && rest == ""
	}
	// Taking each stretch as early as possible never loses a match.
	last := len(p.parts) - 1
	for _, part := range p.parts[1:last] {
		if rest, ok = cutThrough(rest, part); !ok {
			return false
		}
	}
	return hasEnd(rest, p.parts[last])
}

func cutStart(text, part string) (string, bool) {
	for {
		literal, after, inexact := strings.Cut(part, anyCharacter)
		rest, ok := strings.CutPrefix(text, literal)
		if !ok || !inexact {
			return rest, ok
		}
		_, size := utf8.DecodeRuneInString(rest)
		if size == 0 {
			return "", false
		}
		text, part = rest[size:], after
	}
}

func cutThrough(text, part string) (string, bool) {
	if !strings.Contains(part, anyCharacter) {
		_, rest, ok := strings.Cut(text, part)
		return rest, ok
	}
	for start := range text {
		if rest, ok := cutStart(text[start:], part); ok {
			return rest, true
		}
	}
	return "", false
}

func hasEnd(text, part string) bool {
	start := len(text)
	for range part {
		_, size := utf8.DecodeLastRuneInString(text[:start])
		if size == 0 {
			return false
		}
		start -= size
	}
	_, ok := cutStart(text[start:], part)
	return ok
}
