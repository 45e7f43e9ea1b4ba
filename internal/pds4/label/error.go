package label

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

// Limits on a document. Parse refuses one that passes any of them.
const (
	MaxSize       = 64 << 20  // bytes
	MaxDepth      = 256       // elements within one another
	MaxElements   = 2_000_000 // elements, attributes and instructions together
	MaxAttributes = 256       // on one element; also namespaces in scope
)

// SyntaxError says where and why a document cannot be read.
type SyntaxError struct {
	Line, Column int // from 1; columns count characters
	Message, Fix string
}

func (e *SyntaxError) Error() string {
	return "line " + strconv.Itoa(e.Line) + ", column " + strconv.Itoa(e.Column) + ": " + e.Message
}

func (p *parser) errorAt(at int, message, fix string) *SyntaxError {
	before := p.text[:min(at, len(p.text))]
	return &SyntaxError{
		Line:    1 + strings.Count(before, "\n"),
		Column:  1 + utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:]),
		Message: message,
		Fix:     fix,
	}
}

// expected reports that something else stands at the parser's position.
func (p *parser) expected(what string) *SyntaxError {
	if p.at >= len(p.text) {
		return p.errorAt(p.at, "the file ends where "+what+" should follow", fixTruncated)
	}
	r, _ := utf8.DecodeRuneInString(p.text[p.at:])
	return p.errorAt(p.at, "found "+strconv.Quote(string(r))+" where "+what+" should be",
		`correct the markup; in text, write "<" as &lt; and "&" as &amp;`)
}

func (p *parser) overLimit(limit int, what string) *SyntaxError {
	return p.errorAt(p.at, "the document has more than "+strconv.Itoa(limit)+" "+what,
		"check that this file is a label; if so, split its product into several")
}

const fixTruncated = "close what is open, or copy the file again if it was cut short"

// clip keeps a name from the document short enough for a message.
func clip(name string) string {
	if len(name) <= 120 {
		return name
	}
	return strings.ToValidUTF8(name[:120], "") + "…"
}
