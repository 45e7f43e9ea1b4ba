package protocol

import (
	"context"
	"strings"

	"github.com/pdssite/pdssite/internal/search/dialect"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/search/query"
	"github.com/pdssite/pdssite/internal/search/text"
)

// matchedWords returns the words of the results' titles and descriptions, as
// they are written, that are forms of a word that the condition seeks.
func matchedWords(ctx context.Context, condition query.Node, results *dialect.Results) (matched []string, err error) {
	sought := soughtWords(condition)
	seen := map[string]bool{}
	err = results.Each(ctx, func(_ index.Hit, record field.Record) error {
		prose := record.First(field.Title) + " " + record.First(field.Description)
		for _, written := range strings.FieldsFunc(prose, func(r rune) bool { return !text.InWord(r) }) {
			if !seen[written] && isSought(written, sought) {
				matched = append(matched, written)
			}
			seen[written] = true
		}
		return nil
	})
	return matched, err
}

func isSought(written string, sought []text.Word) bool {
	for _, word := range text.Words(written) {
		for _, each := range sought {
			if pattern, ok := text.ParsePattern(each.Text); each.Stem == word.Stem || ok && pattern.Match(word.Text) {
				return true
			}
		}
	}
	return false
}

// soughtWords leaves out what is negated, and filters.
func soughtWords(node query.Node) (words []text.Word) {
	switch node := node.(type) {
	case query.And:
		return soughtWords(query.Or(node))
	case query.Or:
		for _, part := range node {
			words = append(words, soughtWords(part)...)
		}
	case query.Optional:
		return soughtWords(node.Node)
	case query.Boost:
		if node.Factor > 0 {
			return soughtWords(node.Node)
		}
	case query.Words:
		return text.Words(node.Text)
	case query.Equal:
		if field.MatchesWords(node.Field) {
			return text.Words(node.Pattern)
		}
	}
	return words
}
