package content

import (
	"bytes"
	"cmp"
	"fmt"
	"unicode/utf8"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/validate"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/table"
)

// The rules that this file checks.
var (
	TextEncoding = finding.Declare("text.encoding", finding.Warning,
		"Text is not in its declared encoding",
		"A readme, document, Stream_Text or header that is labelled 7-Bit ASCII Text has no other characters. All other text is "+
			"UTF-8.", "6A")
	TextLineEnd = finding.Declare("text.line_end", finding.Warning,
		"A line of text does not end as it should",
		"Lines end as record_delimiter says. A document declares none, and ends all its lines alike, in CRLF or in LF.", "4C")
)

// textCheck follows plain text: a readme, a document, a Stream_Text or a header.
// Only the first fault of each kind is told, since one conversion mends them all.
type textCheck struct {
	standard *label.Node
	ascii    bool
	// lineEnd is the declared one, or else the first met. A header has no rule for it.
	lineEnd              string
	declaresEnd, anyEnds bool

	line               int    // how many have ended
	last               byte   // the byte before those at hand
	partial            []byte // the start of a character that the next bytes complete
	encoding, wrongEnd finding.Finding
}

// textCheckOf returns nil for an object or Document_File that is no plain text.
func textCheckOf(node *label.Node) *textCheck {
	if table.KindOf(node) != 0 {
		return nil
	}
	t := textCheck{standard: cmp.Or(node.Child("parsing_standard_id"), node.Child("document_standard_id"))}
	t.lineEnd = validate.DeclaredLineEnd(node)
	t.declaresEnd = t.lineEnd != ""
	t.anyEnds = !t.declaresEnd && node.Name != "Document_File"
	switch standard := t.standard.Value(); {
	case standard == "7-Bit ASCII Text":
		t.ascii = true
	case standard != "UTF-8 Text" && !t.declaresEnd:
		return nil
	}
	return new(t)
}

func (t *textCheck) watch(data []byte) {
	if t.encoding.Code == "" {
		t.watchEncoding(data)
	}
	if t.wrongEnd.Code == "" && !t.anyEnds {
		t.watchEnds(data)
	}
	t.line, t.last = t.line+bytes.Count(data, []byte{'\n'}), data[len(data)-1]
}

func (t *textCheck) watchEncoding(data []byte) {
	if len(t.partial) > 0 {
		data, t.partial = append(t.partial, data...), nil
	}
	for at := 0; at < len(data); at++ {
		if data[at]-1 < utf8.RuneSelf-1 {
			continue
		}
		if !t.ascii && !utf8.FullRune(data[at:]) {
			t.partial = bytes.Clone(data[at:])
			return
		}
		r, size := utf8.DecodeRune(data[at:])
		at += size - 1
		if r == 0 && (at == 0 || at+1 == len(data) || data[at-1] == 0 || data[at+1] == 0) {
			continue // padding, unlike the single zeros of UTF-16
		}
		if t.ascii || size == 1 {
			t.failEncoding(data, at+1-size, size)
			return
		}
	}
}

func (t *textCheck) failEncoding(data []byte, at, size int) {
	const around = 60
	before := data[max(bytes.LastIndexByte(data[:at], '\n')+1, at-around):at]
	after, _, _ := bytes.Cut(data[at:min(at+around, len(data))], []byte{'\n'})
	t.encoding = finding.Finding{
		Code: TextEncoding, Line: t.line + 1 + bytes.Count(data[:at], []byte{'\n'}),
		Evidence: show(before) + show(bytes.TrimRight(after, "\r")), Mark: show(data[at : at+size]),
		Message: fmt.Sprintf(`the text holds "%s", which is not UTF-8`, show(data[at:at+size])), Fix: "save it as UTF-8",
	}
	switch {
	case data[at] == 0:
		t.encoding.Message = "the text holds a zero byte, as UTF-16 does"
	case t.ascii:
		t.encoding.Message = fmt.Sprintf(`the text holds "%s", but the label says 7-Bit ASCII Text`, t.encoding.Mark)
	}
	if t.ascii {
		t.encoding.Fix = "save it as UTF-8 and set " + t.standard.Name + " to UTF-8 Text, or keep to ASCII"
	}
}

func (t *textCheck) watchEnds(data []byte) {
	line, before := t.line+1, t.last
	for _, b := range data {
		end := ""
		switch {
		case b == '\n' && before == '\r':
			end = "\r\n"
		case b == '\n':
			end = "\n"
		case before == '\r':
			end = "\r"
		}
		before = b
		if end == "" {
			continue
		}
		if t.lineEnd == "" && end != "\r" {
			t.lineEnd = end
		}
		if end != t.lineEnd {
			t.failEnd(line, end)
			return
		}
		line++
	}
}

func (t *textCheck) failEnd(line int, end string) {
	against := ", but the label says " + validate.LineEndName(t.lineEnd)
	if t.lineEnd == "" {
		against, t.lineEnd = "", "\r\n"
	} else if !t.declaresEnd {
		against = ", but those before it with " + validate.LineEndName(t.lineEnd)
	}
	t.wrongEnd = finding.Finding{
		Code: TextLineEnd, Line: line, Message: "the line ends with " + validate.LineEndName(end) + against,
		Fix: "convert the line ends to " + validate.LineEndName(t.lineEnd),
	}
}

func (t *textCheck) report(c *Checker) {
	if len(t.partial) > 0 {
		t.failEncoding(t.partial, 0, 1)
	}
	if t.encoding.Code != "" {
		c.inData(t.encoding)
	}
	// In UTF-16 every line end looks wrong.
	if t.wrongEnd.Code != "" && t.encoding.Mark != `\x00` && t.encoding.Mark != `\xff` && t.encoding.Mark != `\xfe` {
		c.inData(t.wrongEnd)
	}
}

var markupStarts = []string{"<!doctype html", "<html", `{\rtf`, `\documentclass`, "<?xml"}

// checkDocument checks a Document_File, whose whole file is one object.
func (c *Checker) checkDocument(file *label.Node) {
	text := textCheckOf(file)
	if text != nil {
		c.watch(0, c.file.Size, text)
		c.checkFileRecords(file)
	}
	if c.file.Data == nil {
		return
	}
	standard := file.Child("document_standard_id")
	if text == nil {
		c.checkEncoding(standard, c.file.Size)
	} else if head := c.head(min(c.file.Size, 256)); hasPrefix(bytes.ToLower(bytes.TrimLeft(head, "\ufeff \t\r\n")), markupStarts...) {
		c.inLabel(validate.DocumentFormat, standard, "name its real format, and add an edition in plain text or PDF/A",
			"%s is labelled as plain text, but begins with markup", c.file.Name)
	}
}
