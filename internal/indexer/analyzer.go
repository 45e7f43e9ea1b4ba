package indexer

import (
	"strings"

	"github.com/blevesearch/bleve/v2/analysis"
	"github.com/blevesearch/bleve/v2/analysis/lang/en"
	"github.com/blevesearch/bleve/v2/analysis/token/stop"
	"github.com/blevesearch/bleve/v2/analysis/tokenizer/character"

	"github.com/pdssite/pdssite/internal/search/text"
)

// Analyzer splits folded text into stems. Queries are split by text.Words, since
// bleve does not compile to WebAssembly; a test holds the two to the same words.
func Analyzer() analysis.Analyzer {
	stopWords := analysis.NewTokenMap()
	for _, word := range text.StopWords {
		stopWords.AddToken(word)
	}
	return &analysis.DefaultAnalyzer{
		Tokenizer:    character.NewCharacterTokenizer(text.InWord),
		TokenFilters: []analysis.TokenFilter{stop.NewStopTokensFilter(stopWords), &stemmer{known: map[string][]byte{}}},
	}
}

// stemmer remembers bleve's stems, because few words make up nearly all the text.
type stemmer struct {
	english en.EnglishStemmerFilter
	known   map[string][]byte
}

func (s *stemmer) Filter(tokens analysis.TokenStream) analysis.TokenStream {
	for i, token := range tokens {
		if last := token.Term[len(token.Term)-1]; last >= '0' && last <= '9' {
			continue // no English ending is a digit, and such words seldom repeat
		}
		if stem, found := s.known[string(token.Term)]; found {
			token.Term = stem
			continue
		}
		word := string(token.Term)
		s.known[word] = s.english.Filter(tokens[i : i+1])[0].Term
	}
	return tokens
}

func words(analyzer analysis.Analyzer, value string) []text.Word {
	// bleve's tokenizer takes U+FFFD for the end of the text.
	folded := replacementToSpace.Replace(text.Fold(value))
	tokens := analyzer.Analyze([]byte(folded))
	list := make([]text.Word, len(tokens))
	for i, token := range tokens {
		word := folded[token.Start:token.End]
		list[i] = text.Word{Text: word, Stem: word, Offset: token.Position - 1}
		if string(token.Term) != word {
			list[i].Stem = string(token.Term)
		}
	}
	return list
}

var replacementToSpace = strings.NewReplacer("\uFFFD", " ")
