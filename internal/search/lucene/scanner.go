package lucene

import (
	"strings"
	"unicode"

	"github.com/pdssite/pdssite/internal/search/query"
)

type scanner struct {
	text []rune
	at   int
}

func (s *scanner) atEnd() bool { return s.at >= len(s.text) }

func (s *scanner) peek() rune { return s.ahead(0) }

// ahead reads past the end as space.
func (s *scanner) ahead(distance int) rune {
	if s.at+distance < len(s.text) {
		return s.text[s.at+distance]
	}
	return ' '
}

func (s *scanner) skipSpace() {
	for !s.atEnd() && unicode.IsSpace(s.peek()) {
		s.at++
	}
}

// atSign tells "-raw" from the dash in "InSight - raw data".
func (s *scanner) atSign(sign rune) bool {
	next := s.ahead(1)
	return s.peek() == sign && !unicode.IsSpace(next) && next != ')' && next != sign
}

func (s *scanner) atOperator(operator string) bool {
	for i, r := range operator {
		if s.ahead(i) != r {
			return false
		}
	}
	next := s.ahead(len(operator))
	return !unicode.IsLetter(rune(operator[0])) || unicode.IsSpace(next) || next == '(' || next == ')' || isQuote(next)
}

func (s *scanner) skipOperator(operator string) bool {
	found := s.atOperator(operator)
	if found {
		s.at += len(operator)
	}
	return found
}

// Word processors turn straight quotes into curly ones.
func isQuote(r rune) bool {
	return r == '"' || r == '“' || r == '”'
}

// word reads up to space, a parenthesis, a quote, a suffix or one of stops,
// and keeps its escapes. "~" is a suffix only where a distance could follow,
// not in "~5km" or a URL.
func (s *scanner) word(stops string) string {
	start := s.at
	for ; !s.atEnd(); s.at++ {
		r := s.peek()
		if r == '\\' && s.at+1 < len(s.text) {
			s.at++
		} else if unicode.IsSpace(r) || r == '(' || r == ')' || r == '^' || isQuote(r) || strings.ContainsRune(stops, r) ||
			r == '~' && s.at > start && !unicode.IsLetter(s.ahead(1)) {
			break
		}
	}
	return string(s.text[start:s.at])
}

// phrase reads quoted text, and keeps its escapes.
func (s *scanner) phrase() (string, error) {
	opening := s.at
	for s.at++; !s.atEnd(); s.at++ {
		if r := s.peek(); r == '\\' {
			s.at++
		} else if r == '"' || isQuote(r) && s.text[opening] != '"' {
			s.at++
			return string(s.text[opening+1 : s.at-1]), nil
		}
	}
	return "", faultAt(opening, "this quote is never closed", `add a closing ", or write \" to search for it`)
}

func (s *scanner) fault(message, fix string) error {
	return faultAt(min(s.at, len(s.text)), message, fix)
}

func faultAt(offset int, message, fix string) error {
	return &query.Error{Message: message, Fix: fix, Position: offset + 1}
}

// unescape removes the backslashes, except before the characters in keep.
func unescape(text, keep string) string {
	plain := make([]byte, 0, len(text))
	for i := 0; i < len(text); i++ {
		if text[i] == '\\' {
			i = min(i+1, len(text)-1)
			if strings.IndexByte(keep, text[i]) >= 0 {
				plain = append(plain, '\\')
			}
		}
		plain = append(plain, text[i])
	}
	return string(plain)
}

// pattern keeps only the escapes that a query.Equal needs.
func pattern(text string) string {
	return unescape(text, `*?\`)
}

// Quote writes a value so that it matches only itself.
func Quote(value string) string {
	if value != "" && !strings.ContainsFunc(value, func(r rune) bool {
		return !unicode.IsLetter(r) && r != '_'
	}) && value != strings.ToUpper(value) {
		return value
	}
	return `"` + strings.ReplaceAll(query.Literal(value), `"`, `\"`) + `"`
}
