package label

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"github.com/pdssite/pdssite/internal/pds4/charset"
)

// Text returns an XML file as the parser reads it, even if it cannot be parsed.
func Text(data []byte) string {
	text, _, _ := decodeXML(data)
	return text
}

// decodeXML returns a file's text with every line end as LF, and a document that
// says how it was encoded. It fails on an encoding that it would misread.
func decodeXML(data []byte) (text string, doc *Document, err *SyntaxError) {
	encoding := charset.Of(data)
	name := declaredEncoding(data)
	declared, known := charset.Declared(name)
	if declared.Name != charset.UTF8 && !isASCII(data) {
		encoding = declared
	}
	if !known && !isASCII(data) {
		err = &SyntaxError{1, 1, "the encoding " + name + " is not supported", `save the file as UTF-8 and declare encoding="UTF-8"`}
	} else if encoding.Name == charset.UTF8 && charset.LooksLikeUTF16(data) {
		err = &SyntaxError{1, 1, "the file looks like UTF-16, but has no byte order mark to say so", "save it as UTF-8"}
	}
	doc = &Document{Encoding: encoding.Name, BOM: encoding.Marked, Stray: encoding.FirstStray(data)}
	return withLineFeeds(encoding.Decode(data)), doc, err
}

func declaredEncoding(data []byte) string {
	if !bytes.HasPrefix(data, []byte("<?xml")) {
		return ""
	}
	declaration, _, _ := bytes.Cut(data[:min(len(data), 256)], []byte("?>"))
	return Instruction{Data: string(declaration[len("<?xml"):])}.Attr("encoding")
}

func isASCII(data []byte) bool {
	for _, c := range data {
		if c >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

func withLineFeeds(data []byte) string {
	at := bytes.IndexByte(data, '\r')
	if at < 0 {
		return string(data)
	}
	var out strings.Builder
	out.Grow(len(data))
	for ; at >= 0; at = bytes.IndexByte(data, '\r') {
		out.Write(data[:at])
		data = data[at+1:]
		if len(data) == 0 || data[0] != '\n' {
			out.WriteByte('\n')
		}
	}
	out.Write(data)
	return out.String()
}
