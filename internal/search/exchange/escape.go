package exchange

import (
	"strconv"
	"strings"
)

const hexDigits = "0123456789ABCDEF"

// Escape percent-encodes text for a path segment, a parameter or a fragment.
// Colons stay, so that identifiers remain readable.
func Escape(text string) string {
	escaped := make([]byte, 0, 128)
	for _, c := range []byte(text) {
		if isAlphanumeric(c) || c == '-' || c == '.' || c == '_' || c == '~' || c == ':' {
			escaped = append(escaped, c)
		} else {
			escaped = append(escaped, '%', hexDigits[c>>4], hexDigits[c&15])
		}
	}
	return string(escaped)
}

// UnescapePath turns a relative URL into the path of its file.
func UnescapePath(url string) string {
	return unescape(url, false)
}

// unescape leaves alone a percent sign that starts no escape, as in a typed "5%".
func unescape(text string, plusIsSpace bool) string {
	decoded := make([]byte, 0, len(text))
	for i := 0; i < len(text); i++ {
		c := text[i]
		if c == '+' && plusIsSpace {
			c = ' '
		} else if c == '%' && i+2 < len(text) {
			if value, err := strconv.ParseUint(text[i+1:i+3], 16, 8); err == nil {
				c = byte(value)
				i += 2
			}
		}
		decoded = append(decoded, c)
	}
	return string(decoded)
}

func isAlphanumeric(c byte) bool {
	return c >= '0' && c <= '9' || c|0x20 >= 'a' && c|0x20 <= 'z'
}

// LocalPath returns where to save a file that a record links: at its path in the archive, or else on its host.
func LocalPath(url string) string {
	if _, rest, absolute := strings.Cut(url, "://"); absolute {
		_, url, _ = strings.Cut(rest, "/")
	}
	return SafeName(UnescapePath(strings.TrimPrefix(url, "archive/")))
}

// SafeName returns a path at which no tool saves a file outside its folder.
func SafeName(path string) string {
	var parts []string
	for part := range strings.SplitSeq(path, "/") {
		if part == ".." {
			part = "__"
		}
		if part != "" {
			parts = append(parts, part)
		}
	}
	return strings.Map(func(r rune) rune {
		if r < ' ' || r == '\\' || r == ':' {
			return '_'
		}
		return r
	}, strings.Join(parts, "/"))
}
