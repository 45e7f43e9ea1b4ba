package config

import (
	"io"
	"os"
	"strings"

	"github.com/pdssite/pdssite/internal/fault"
)

// The TOML library recurses into each level of nesting, and copies a key for each of its parts.
const (
	maxSize  = 1 << 20
	maxDepth = 32
)

func readLimited(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, maxSize+1))
}

// checkLimits counts brackets, braces and the periods of a key, outside strings and comments.
func (f settingsFile) checkLimits(size int) error {
	if size > maxSize {
		return fault.Input("%s has more than %d MiB, which is the limit for settings: is it the right file?", f.path, maxSize>>20)
	}
	depth, periods := 0, 0
	for rest := f.source; rest != ""; {
		length := 1
		switch rest[0] {
		case '[', '{':
			depth++
		case ']', '}':
			depth = max(depth-1, 0)
		case '.':
			periods++
		case '\n', ',', '=':
			periods = 0
		case '#':
			comment, _, _ := strings.Cut(rest, "\n")
			length = len(comment)
		case '"', '\'':
			length = stringLength(rest)
		}
		if depth > maxDepth || periods > maxDepth {
			line := 1 + strings.Count(f.source[:len(f.source)-len(rest)], "\n")
			return fault.Input("%s:%d: this is nested more than %d deep, and no setting needs more than 3", f.path, line, maxDepth)
		}
		rest = rest[length:]
	}
	return nil
}

// stringLength measures the string that text starts with. The parser stops at one that does not end.
func stringLength(text string) int {
	quote := text[:1]
	if triple := strings.Repeat(quote, 3); strings.HasPrefix(text, triple) {
		quote = triple
	}
	for at := len(quote); at < len(text); at++ {
		if text[at] == '\\' && quote[0] == '"' {
			at++
		} else if strings.HasPrefix(text[at:], quote) {
			// A long string may end in one or two quotes of its own.
			for extra := 0; len(quote) == 3 && extra < 2 && strings.HasPrefix(text[at+1:], quote); extra++ {
				at++
			}
			return at + len(quote)
		}
	}
	return len(text)
}
