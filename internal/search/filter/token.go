package filter

import (
	"strings"
	"unicode"

	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/query"
)

type kind uint8

const (
	end kind = iota
	opening
	closing
	word
	quoted
	symbol // such as >=, which is only ever reported
)

type token struct {
	kind     kind
	text     string // without its quotes
	position int
}

// is reports whether the token is one of the keywords, in any letter case.
func (t token) is(keywords ...string) bool {
	for _, keyword := range keywords {
		if t.kind == word && strings.EqualFold(t.text, keyword) {
			return true
		}
	}
	return false
}

func (t token) describe() string {
	if t.kind == end {
		return "the end"
	}
	return exchange.Quote(t.text)
}

func (t token) fault(message, fix string) error {
	return &query.Error{Message: message, Fix: fix, Position: t.position}
}

const symbols = "=<>!&|"

func tokenize(source string) ([]token, error) {
	text := []rune(source)
	var tokens []token
	for at := 0; at < len(text); {
		start, first := at, text[at]
		next := token{position: start + 1}
		at++
		switch {
		case unicode.IsSpace(first):
			continue
		case first == '(':
			next.kind = opening
		case first == ')':
			next.kind = closing
		case strings.ContainsRune(`"'“`, first):
			at = closingQuote(text, start)
			if at < 0 {
				return nil, next.fault("this quote is never closed", "add a closing quote")
			}
			tokens = append(tokens, token{quoted, string(text[start+1 : at]), start + 1})
			at++
			continue
		case strings.ContainsRune(symbols, first):
			next.kind = symbol
			for at < len(text) && strings.ContainsRune(symbols, text[at]) {
				at++
			}
		default:
			next.kind = word
			for at < len(text) && !unicode.IsSpace(text[at]) && !strings.ContainsRune(`()"`+symbols, text[at]) {
				at++
			}
		}
		next.text = string(text[start:at])
		tokens = append(tokens, next)
	}
	return append(tokens, token{kind: end, position: len(text) + 1}), nil
}

func closingQuote(text []rune, start int) int {
	wanted := text[start]
	if wanted == '“' {
		wanted = '”'
	}
	for at := start + 1; at < len(text); at++ {
		switch text[at] {
		case '\\':
			at++
		case wanted:
			return at
		}
	}
	return -1
}
