package label

import (
	"bytes"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// The values of Document.Encoding.
const (
	UTF8        = "UTF-8"
	UTF16       = "UTF-16"
	Latin1      = "ISO-8859-1"
	Windows1252 = "windows-1252"
)

// Decode returns the text of a file as UTF-8, without any byte order mark, and
// names the encoding that it had. Bytes that are neither UTF-8 nor UTF-16 are
// read as Latin-1 or Windows-1252. Line ends are kept.
func Decode(data []byte) (text string, encoding string, bom bool) {
	converted, encoding, bom := toUTF8(data)
	return string(converted), encoding, bom
}

// toUTF8 returns a part of data itself where no conversion is needed.
func toUTF8(data []byte) (converted []byte, encoding string, bom bool) {
	if len(data) >= 2 {
		switch first, second := data[0], data[1]; {
		case first == 0xFF && second == 0xFE, first == 0xFE && second == 0xFF:
			return fromUTF16(data[2:], first == 0xFE), UTF16, true
		case looksUTF16(data, 0):
			return fromUTF16(data, true), UTF16, false
		case looksUTF16(data, 1):
			return fromUTF16(data, false), UTF16, false
		}
	}
	data, bom = bytes.CutPrefix(data, []byte("\xEF\xBB\xBF"))
	if utf8.Valid(data) {
		return data, UTF8, bom
	}
	converted, encoding = fromSingleBytes(data, true)
	return converted, encoding, bom
}

// looksUTF16 reports whether the first characters are 16 bits wide, with a
// zero in the byte at the offset.
func looksUTF16(data []byte, high int) bool {
	return len(data) >= 4 && data[high] == 0 && data[high+2] == 0 && data[1-high] != 0 && data[3-high] != 0
}

func fromUTF16(data []byte, bigEndian bool) []byte {
	unit := func(i int) rune {
		if bigEndian {
			return rune(data[i])<<8 | rune(data[i+1])
		}
		return rune(data[i+1])<<8 | rune(data[i])
	}
	out := make([]byte, 0, len(data)/2)
	for i := 0; i+1 < len(data); i += 2 {
		r := unit(i)
		if utf16.IsSurrogate(r) && i+3 < len(data) {
			if pair := utf16.DecodeRune(r, unit(i+2)); pair != utf8.RuneError {
				r = pair
				i += 2
			}
		}
		out = utf8.AppendRune(out, r)
	}
	return out
}

// windowsControls holds what Windows-1252 has at 0x80 to 0x9F.
var windowsControls = []rune("€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ")

// fromSingleBytes reads a byte as a character. With keepUTF8, sequences that
// are valid UTF-8 stay, as a file pasted together from two sources needs.
func fromSingleBytes(data []byte, keepUTF8 bool) (converted []byte, encoding string) {
	encoding = Latin1
	converted = make([]byte, 0, len(data)+len(data)/16)
	for i := 0; i < len(data); i++ {
		r := rune(data[i])
		if r >= utf8.RuneSelf && keepUTF8 {
			if whole, size := utf8.DecodeRune(data[i:]); size > 1 {
				converted = utf8.AppendRune(converted, whole)
				i += size - 1
				continue
			}
		}
		if r >= 0x80 && r < 0xA0 {
			r, encoding = windowsControls[r-0x80], Windows1252
		}
		converted = utf8.AppendRune(converted, r)
	}
	return converted, encoding
}

// decodeXML is Decode that heeds the XML declaration and turns every line end
// into LF. It fails on an encoding that it would misread.
func decodeXML(data []byte) (text, encoding string, bom bool, err *SyntaxError) {
	converted, encoding, bom := toUTF8(data)
	if encoding != UTF16 && !bom {
		switch name := declaredEncoding(data); strings.ReplaceAll(strings.ToLower(name), "_", "-") {
		case "", "utf-8", "utf8", "us-ascii", "ascii", "utf-16":
		case "iso-8859-1", "iso8859-1", "latin1", "latin-1", "l1", "windows-1252", "cp1252":
			if !isASCII(data) {
				converted, encoding = fromSingleBytes(data, false)
			}
		default:
			if !isASCII(data) {
				err = &SyntaxError{1, 1, "the encoding " + name + " is not supported", `save the file as UTF-8 and declare encoding="UTF-8"`}
			}
		}
	}
	return withLineFeeds(converted), encoding, bom, err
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
		if data = data[at+1:]; len(data) == 0 || data[0] != '\n' {
			out.WriteByte('\n')
		}
	}
	out.Write(data)
	return out.String()
}
