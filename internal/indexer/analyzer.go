package indexer

import (
	"unicode/utf8"

	"github.com/blevesearch/bleve/v2/analysis"
	"github.com/blevesearch/bleve/v2/analysis/lang/en"
	"github.com/blevesearch/bleve/v2/analysis/token/stop"

	"github.com/pdssite/pdssite/internal/search/text"
)

// newAnalyzer returns what splits folded text into stems. Queries are split by text.Words, since
// bleve does not compile to WebAssembly; a test holds the two to the same words.
func newAnalyzer() analysis.Analyzer {
	stopWords := analysis.NewTokenMap()
	for _, word := range text.StopWords {
		stopWords.AddToken(word)
	}
	return &analysis.DefaultAnalyzer{
		Tokenizer:    new(tokenizer),
		TokenFilters: []analysis.TokenFilter{stop.NewStopTokensFilter(stopWords), &stemmer{known: map[string][]byte{}}},
	}
}

// tokenizer splits as bleve's character tokenizer does, which allocates 8 KB for
// every value. Its tokens last until the next call.
type tokenizer struct {
	tokens []analysis.Token
	stream analysis.TokenStream
}

func (t *tokenizer) Tokenize(input []byte) analysis.TokenStream {
	t.tokens, t.stream = t.tokens[:0], t.stream[:0]
	for start, at := 0, 0; at <= len(input); {
		r, size := utf8.DecodeRune(input[at:])
		if !text.InWord(r) {
			if at > start {
				t.tokens = append(t.tokens, analysis.Token{Term: input[start:at], Start: start, End: at, Position: len(t.tokens) + 1})
			}
			start = at + max(size, 1)
		}
		at += max(size, 1)
	}
	for i := range t.tokens {
		t.stream = append(t.stream, &t.tokens[i])
	}
	return t.stream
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
	folded := text.Fold(value)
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
