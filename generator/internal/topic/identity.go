package topic

import (
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/internal/search/text"
)

// A name beside a reference is easily wrong, so it never makes two LIDs one by itself.

func wordsOf(name string) []string {
	return strings.FieldsFunc(text.Fold(name), func(r rune) bool { return r == '_' || !text.InWord(r) })
}

// ownNames returns what a usage's LID calls its thing: the end of "planet.mars", and both
// parts of an instrument's, as its host comes first in some LIDs and last in others.
func (u *usage) ownNames() []string {
	parts := strings.Split(u.context.ID.Name(), ".")
	if u.roles.commonest() != archive.Instrument {
		parts = parts[len(parts)-1:]
	}
	for i, part := range parts {
		parts[i] = strings.Join(wordsOf(part), "")
	}
	slices.Sort(parts)
	return parts
}

// bearsOutName reports whether the LID, or its own label, has the name that labels mostly give it.
func (u *usage) bearsOutName() bool {
	words := wordsOf(u.folded.commonest())
	if len(words) == 0 || u.context.Origin != archive.ContextReference && slices.Equal(words, wordsOf(u.context.Heading())) {
		return true
	}
	initials := ""
	for _, word := range words {
		if word[0] <= '9' {
			initials += word
		} else {
			initials += string([]rune(word)[0])
		}
	}
	own := u.ownNames()
	return slices.Contains(own, strings.Join(words, "")) || len(words) > 1 && slices.Contains(own, initials)
}

// isPlainly reports whether two LIDs that labels call the same are one thing.
func (u *usage) isPlainly(other *usage) bool {
	return u.borneOut && other.borneOut || slices.Equal(u.ownNames(), other.ownNames())
}
