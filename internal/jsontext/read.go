package jsontext

import (
	"errors"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

const maxDepth = 64

// Reader takes values from a JSON text in order. After its first fault every
// method returns a zero value, so callers check once, with End.
type Reader struct {
	text  string
	at    int
	depth int
	err   error
}

// NewReader starts reading text. Strings without escapes share its memory.
func NewReader(text string) *Reader {
	return &Reader{text: strings.TrimPrefix(text, "\uFEFF")}
}

// End returns the first fault, or one for anything left unread.
func (r *Reader) End() error {
	r.Peek()
	if r.at < len(r.text) {
		r.fail("the end")
	}
	return r.err
}

// Peek returns the first byte of the next value, or 0 at the end.
func (r *Reader) Peek() byte {
	for ; r.at < len(r.text); r.at++ {
		if c := r.text[r.at]; c != ' ' && c != '\n' && c != '\r' && c != '\t' {
			return c
		}
	}
	return 0
}

// Object reads an object. For each member, visit must read or Skip the value.
func (r *Reader) Object(visit func(name string)) {
	r.list('{', '}', func() {
		if name := r.String(); r.expect(':') {
			visit(name)
		}
	})
}

// Array reads an array. For each element, visit must read or Skip it.
func (r *Reader) Array(visit func()) {
	r.list('[', ']', visit)
}

// Strings reads an array of strings.
func (r *Reader) Strings() []string {
	var list []string
	r.Array(func() { list = append(list, r.String()) })
	return list
}

// String reads a string.
func (r *Reader) String() string {
	if !r.expect('"') {
		return ""
	}
	var unescaped []byte
	for start := r.at; r.at < len(r.text) && r.text[r.at] >= ' '; {
		switch r.text[r.at] {
		case '"':
			r.at++
			if unescaped == nil {
				return r.text[start : r.at-1]
			}
			return string(append(unescaped, r.text[start:r.at-1]...))
		case '\\':
			unescaped = r.escape(append(unescaped, r.text[start:r.at]...))
			start = r.at
		default:
			r.at++
		}
	}
	r.fail("a closing quote")
	return ""
}

// Int reads a whole number.
func (r *Reader) Int() int {
	// Nearly all are a few digits within a list.
	for at, number := r.at, 0; at < min(len(r.text), r.at+9); at++ {
		if c := r.text[at]; c >= '0' && c <= '9' {
			number = 10*number + int(c-'0')
		} else if at > r.at && (c == ',' || c == ']') {
			r.at = at
			return number
		} else {
			break
		}
	}
	number, err := strconv.Atoi(r.Literal())
	if err != nil {
		r.fail("a whole number")
		return 0
	}
	return number
}

// Literal reads a number, true, false or null, and returns it as written.
func (r *Reader) Literal() string {
	r.Peek()
	start := r.at
	for r.at < len(r.text) && strings.IndexByte(",]} \n\r\t", r.text[r.at]) < 0 {
		r.at++
	}
	literal := r.text[start:r.at]
	if literal == "true" || literal == "false" || literal == "null" {
		return literal
	}
	if _, err := strconv.ParseFloat(literal, 64); err != nil || strings.Trim(literal, "0123456789+-.eE") != "" {
		r.at = start
		r.fail("a value")
		return ""
	}
	return literal
}

// Skip passes over the next value.
func (r *Reader) Skip() {
	switch r.Peek() {
	case '{':
		r.Object(func(string) { r.Skip() })
	case '[':
		r.Array(r.Skip)
	case '"':
		_ = r.String()
	default:
		r.Literal()
	}
}

func (r *Reader) list(open, closing byte, visit func()) {
	r.depth++
	if r.depth > maxDepth {
		r.fail("less nesting")
	}
	if r.expect(open) && !r.take(closing) {
		for visit(); r.take(','); {
			visit()
		}
		r.expect(closing)
	}
	r.depth--
}

func (r *Reader) escape(dst []byte) []byte {
	if r.at+1 < len(r.text) {
		if i := strings.IndexByte(`"\/bfnrt`, r.text[r.at+1]); i >= 0 {
			r.at += 2
			return append(dst, "\"\\/\b\f\n\r\t"[i])
		}
	}
	first, ok := r.codeUnit()
	if !ok {
		r.fail("an escape")
		return dst
	}
	r.at += 6
	if second, ok := r.codeUnit(); ok && utf16.DecodeRune(first, second) != utf8.RuneError {
		r.at += 6
		first = utf16.DecodeRune(first, second)
	}
	return utf8.AppendRune(dst, first)
}

func (r *Reader) codeUnit() (rune, bool) {
	rest := r.text[r.at:]
	if len(rest) < 6 || rest[:2] != `\u` {
		return 0, false
	}
	unit, err := strconv.ParseUint(rest[2:6], 16, 16)
	return rune(unit), err == nil
}

func (r *Reader) take(c byte) bool {
	if r.Peek() != c {
		return false
	}
	r.at++
	return true
}

func (r *Reader) expect(c byte) bool {
	if r.take(c) {
		return true
	}
	r.fail(string(rune(c)))
	return false
}

func (r *Reader) fail(wanted string) {
	if r.err == nil {
		r.err = errors.New("not the JSON that was expected: wanted " + wanted + " at byte " + strconv.Itoa(r.at+1))
	}
	r.at = len(r.text)
}
