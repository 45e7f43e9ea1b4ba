// Package render writes tables as VOTable, CSV, ASCII, HTML and KML,
// and trees as JSON and XML. It knows no protocol and no index.
//
// Whatever a label or a request said stays text in every format.
package render

import (
	"bufio"
	"strings"
	"unicode/utf8"
)

// The media types of the formats.
const (
	TypeVOTable = "application/x-votable+xml"
	TypeCSV     = "text/csv; charset=utf-8"
	TypeText    = "text/plain; charset=utf-8"
	TypeHTML    = "text/html; charset=utf-8"
	TypeKML     = "application/vnd.google-earth.kml+xml"
	TypeJSON    = "application/json"
	TypeXML     = "application/xml; charset=utf-8"
)

// XMLDeclaration starts every XML document.
const XMLDeclaration = `<?xml version="1.0" encoding="UTF-8"?>` + "\n"

// Raw writes markup. The writer keeps its first error for Err and Flush.
func Raw(w *bufio.Writer, markup ...string) {
	for _, piece := range markup {
		_, _ = w.WriteString(piece)
	}
}

// Err returns the error of an earlier write, so that a long answer can stop
// once nobody reads it.
func Err(w *bufio.Writer) error {
	_, err := w.Write(nil)
	return err
}

// Text writes text as the content or a quoted attribute value of XML or HTML.
// Characters that XML cannot carry become U+FFFD.
func Text(w *bufio.Writer, text string) {
	_, _ = w.Write(appendText(w.AvailableBuffer(), text))
}

// plainBytes marks the bytes of ASCII that stand for themselves in XML, without control characters.
var plainBytes = func() (table [256]bool) {
	for c := ' '; c < utf8.RuneSelf; c++ {
		table[c] = xmlEscape(c) == ""
	}
	return table
}()

func plainLength(text string) int {
	for i := range len(text) {
		if !plainBytes[text[i]] {
			return i
		}
	}
	return len(text)
}

func appendText(dst []byte, text string) []byte {
	for {
		length := plainLength(text)
		dst, text = append(dst, text[:length]...), text[length:]
		if text == "" {
			return dst
		}
		r, size := utf8.DecodeRuneInString(text)
		escape := xmlEscape(r)
		if escape == "" {
			escape = text[:size]
		}
		dst, text = append(dst, escape...), text[size:]
	}
}

func xmlEscape(r rune) string {
	switch r {
	case '&':
		return "&amp;"
	case '<':
		return "&lt;"
	case '>':
		return "&gt;"
	case '"':
		return "&quot;"
	case '\r':
		return "&#13;" // or a parser would make it a line feed
	case '\t', '\n':
		return ""
	}
	if r < ' ' || r >= utf8.RuneError && r <= 0xFFFF {
		return "\uFFFD"
	}
	return ""
}

// Tag writes a start tag without its closing ">". Attributes come as pairs of
// name and value.
func Tag(w *bufio.Writer, name string, attributes ...string) {
	Raw(w, "<", name)
	for i := 0; i < len(attributes); i += 2 {
		Attribute(w, attributes[i], attributes[i+1])
	}
}

// Attribute adds to the tag that is open.
func Attribute(w *bufio.Writer, name, value string) {
	Raw(w, " ", name, `="`)
	Text(w, value)
	Raw(w, `"`)
}

// Element writes an element that holds only text.
func Element(w *bufio.Writer, name, text string, attributes ...string) {
	Tag(w, name, attributes...)
	Raw(w, ">")
	Text(w, text)
	Raw(w, "</", name, ">")
}

// OneLine puts a space for each control character, so that a cell keeps its line and its width.
func OneLine(text string) string {
	return strings.Map(func(r rune) rune {
		if r < ' ' || r >= 0x7F && r < 0xA0 {
			return ' '
		}
		return r
	}, text)
}

func isASCII(text string) bool {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf || text[i] < ' ' {
			return false
		}
	}
	return true
}
