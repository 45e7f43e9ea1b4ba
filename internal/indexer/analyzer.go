package indexer

import (
	"unicode/utf8"

	"github.com/blevesearch/bleve/v2/analysis"
	"github.com/blevesearch/bleve/v2/analysis/lang/en"
	"github.com/blevesearch/bleve/v2/analysis/token/stop"

	"github.com/pdssite/pdssite/internal/search/text"
)

// analyzer splits values into words, and numbers those. bleve sees each word once, because few
// make up nearly all the text. Queries are split by text.Words, since bleve does not compile
// to WebAssembly; a test holds the two to the same words.
type analyzer struct {
	words   []word
	numbers map[string]int32
}

type word struct {
	text, stem string
}

// token is a word at a place in a value. The offset counts stop words too.
type token struct {
	word, offset int32
}

// stopWord is the number of every word that is not indexed.
const stopWord = -1

var stopFilter = func() analysis.TokenFilter {
	stopWords := analysis.NewTokenMap()
	for _, word := range text.StopWords {
		stopWords.AddToken(word)
	}
	return stop.NewStopTokensFilter(stopWords)
}()

func newAnalyzer() *analyzer {
	return &analyzer{numbers: map[string]int32{}}
}

func (a *analyzer) appendTokens(tokens []token, value string) []token {
	folded, offset := text.Fold(value), int32(0)
	for start, at := 0, 0; at <= len(folded); {
		r, size := utf8.DecodeRuneInString(folded[at:])
		if r >= 'a' && r <= 'z' || r >= '0' && r <= '9' || r >= utf8.RuneSelf && text.InWord(r) {
			at += size
			continue
		}
		if at > start {
			if number := a.number(folded[start:at]); number != stopWord {
				tokens = append(tokens, token{number, offset})
			}
			offset++
		}
		at += max(size, 1)
		start = at
	}
	return tokens
}

func (a *analyzer) number(spelling string) int32 {
	number, known := a.numbers[spelling]
	if !known {
		number = stopWord
		if stem := stemOf(spelling); stem != "" {
			number, a.words = int32(len(a.words)), append(a.words, word{spelling, stem})
		}
		a.numbers[spelling] = number
	}
	return number
}

// stemOf returns "" for a stop word.
func stemOf(spelling string) string {
	if last := spelling[len(spelling)-1]; last >= '0' && last <= '9' {
		return spelling // no English ending is a digit
	}
	tokens := new(en.EnglishStemmerFilter).Filter(stopFilter.Filter(analysis.TokenStream{{Term: []byte(spelling)}}))
	if len(tokens) == 0 {
		return ""
	}
	return string(tokens[0].Term)
}
