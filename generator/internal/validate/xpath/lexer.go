package xpath

import (
	"strings"
	"unicode/utf8"

	"github.com/pdssite/pdssite/internal/pds4/label"
)

// maxTokens keeps the depth of the parser's and the evaluator's calls in bounds.
const maxTokens = 50_000

type tokenKind uint8

const (
	symbolToken tokenKind = iota // the end is the symbol ""
	nameToken                    // also "prefix:*" and "*:name"
	numberToken
	stringToken
)

type token struct {
	kind tokenKind
	text string
}

func tokenize(source string) (tokens []token) {
	for source = skipBlank(source); source != ""; source = skipBlank(source) {
		next, size := leadingToken(source)
		tokens, source = append(tokens, next), source[size:]
		if len(tokens) > maxTokens {
			unsupported("an expression of more than %d words", maxTokens)
		}
	}
	return tokens
}

// skipBlank skips white space and comments, which may nest.
func skipBlank(source string) string {
	for depth := 0; ; {
		source = strings.TrimLeft(source, " \t\r\n")
		switch {
		case strings.HasPrefix(source, "(:"):
			source, depth = source[2:], depth+1
		case depth == 0:
			return source
		case source == "":
			fail("a comment is never closed")
		case strings.HasPrefix(source, ":)"):
			source, depth = source[2:], depth-1
		default:
			source = source[1:]
		}
	}
}

func leadingToken(source string) (t token, size int) {
	if source[0] == '"' || source[0] == '\'' {
		return leadingString(source)
	}
	size = numberLength(source)
	if size > 0 {
		return token{numberToken, source[:size]}, size
	}
	size = nameLength(source)
	if size > 0 {
		if strings.HasPrefix(source[size:], ":") && nameLength(source[size+1:]) > 0 {
			size += 1 + nameLength(source[size+1:])
		}
		if source[:size] != "*" {
			return token{nameToken, source[:size]}, size
		}
	}
	for _, symbol := range [...]string{"//", "::", "..", "!=", "<=", ">=", "<<", ">>", "||", "=>", ":="} {
		if strings.HasPrefix(source, symbol) {
			return token{symbolToken, symbol}, 2
		}
	}
	_, size = utf8.DecodeRuneInString(source)
	return token{symbolToken, source[:size]}, size
}

func leadingString(source string) (token, int) {
	quote := source[:1]
	for end := 1; end < len(source); end++ {
		if strings.HasPrefix(source[end:], quote+quote) {
			end++
		} else if source[end] == quote[0] {
			return token{stringToken, strings.ReplaceAll(source[1:end], quote+quote, quote)}, end + 1
		}
	}
	fail("a string is never closed")
	return token{}, 0
}

func numberLength(source string) int {
	const digits = "0123456789"
	if c := source[0]; c != '.' && c-'0' > 9 {
		return 0
	}
	rest := strings.TrimLeft(strings.TrimPrefix(strings.TrimLeft(source, digits), "."), digits)
	if source[:len(source)-len(rest)] == "." {
		return 0
	}
	if rest != "" && rest[0]|0x20 == 'e' {
		exponent := strings.TrimLeft(rest[1:], "+-")
		if after := strings.TrimLeft(exponent, digits); after != exponent {
			rest = after
		}
	}
	return len(source) - len(rest)
}

// nameLength measures a name without a colon, or a star.
func nameLength(source string) int {
	if strings.HasPrefix(source, "*") {
		return 1
	}
	for i, r := range source {
		if r == ':' || !label.IsNameChar(r) || i == 0 && !label.IsNameStart(r) {
			return i
		}
	}
	return len(source)
}
