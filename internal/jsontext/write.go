// Package jsontext reads and writes JSON without reflection. It stands in for
// encoding/json, which would add a sixth to the engine's download.
package jsontext

import "unicode/utf8"

const hexDigits = "0123456789abcdef"

// AppendString appends text as a JSON string. Invalid UTF-8 becomes U+FFFD.
func AppendString(dst []byte, text string) []byte {
	dst = append(dst, '"')
	copied := 0
	for at := 0; at < len(text); {
		c := text[at]
		if c > '"' && c < utf8.RuneSelf && c != '\\' {
			at++
			continue
		}
		if c >= utf8.RuneSelf {
			r, size := utf8.DecodeRuneInString(text[at:])
			if r == utf8.RuneError && size == 1 {
				dst = append(append(dst, text[copied:at]...), "\uFFFD"...)
				copied = at + 1
			}
			at += size
			continue
		}
		if c < ' ' || c == '"' || c == '\\' {
			dst = appendEscape(append(dst, text[copied:at]...), c)
			copied = at + 1
		}
		at++
	}
	return append(append(dst, text[copied:]...), '"')
}

// AppendName appends a member's name and colon, after a comma unless the member
// is its object's first.
func AppendName(dst []byte, name string) []byte {
	return append(AppendString(AppendComma(dst), name), ':')
}

// AppendComma appends a comma unless dst ends by opening an array or object.
func AppendComma(dst []byte) []byte {
	if last := len(dst) - 1; last < 0 || dst[last] == '{' || dst[last] == '[' {
		return dst
	}
	return append(dst, ',')
}

func appendEscape(dst []byte, c byte) []byte {
	switch c {
	case '"', '\\':
		return append(dst, '\\', c)
	case '\t':
		return append(dst, `\t`...)
	case '\n':
		return append(dst, `\n`...)
	}
	return append(dst, '\\', 'u', '0', '0', hexDigits[c>>4], hexDigits[c&15])
}
