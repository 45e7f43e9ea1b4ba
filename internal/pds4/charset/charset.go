// Package charset turns bytes into text, the same way wherever pdssite reads any.
//
// It heeds a byte order mark and what a file declares, and takes all else for UTF-8.
// It guesses nothing: a byte that is no part of a character becomes U+FFFD, as in a browser.
package charset

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// The names of the encodings.
const (
	UTF8        = "UTF-8"
	UTF16       = "UTF-16"
	Latin1      = "ISO-8859-1"
	Windows1252 = "windows-1252"
)

// Encoding is how a file's bytes stand for characters.
type Encoding struct {
	Name string
	// Marked says that the file starts with a byte order mark, which is no part of its text.
	Marked bool
	codec  encoding.Encoding
}

var (
	plain        = Encoding{Name: UTF8, codec: unicode.UTF8}
	littleEndian = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	bigEndian    = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
)

// HeadSize is how many bytes Of needs.
const HeadSize = 4

// Of returns the encoding that a file's first bytes state: by a byte order mark,
// or by an XML declaration that is itself in UTF-16 (XML 1.0, appendix F).
func Of(head []byte) Encoding {
	starts := func(prefix string) bool { return bytes.HasPrefix(head, []byte(prefix)) }
	switch {
	case starts("\xef\xbb\xbf"):
		return Encoding{UTF8, true, unicode.UTF8BOM}
	case starts("\xff\xfe"), starts("<\x00?\x00"):
		return Encoding{UTF16, head[0] != '<', littleEndian}
	case starts("\xfe\xff"), starts("\x00<\x00?"):
		return Encoding{UTF16, head[0] != 0, bigEndian}
	}
	return plain
}

// Declared returns the encoding that a file in single bytes or UTF-8 names. Like a
// browser, it reads ISO-8859-1 as Windows-1252, which has letters in place of its controls.
func Declared(name string) (_ Encoding, known bool) {
	switch strings.ReplaceAll(strings.ToLower(name), "_", "-") {
	case "", "utf-8", "utf8", "us-ascii", "ascii", "utf-16":
		return plain, true
	case "iso-8859-1", "iso8859-1", "latin1", "latin-1", "l1":
		return Encoding{Name: Latin1, codec: charmap.Windows1252}, true
	case "windows-1252", "cp1252":
		return Encoding{Name: Windows1252, codec: charmap.Windows1252}, true
	}
	return plain, false
}

// Decode returns data as UTF-8, which may be data itself.
func (e Encoding) Decode(data []byte) []byte {
	if e == plain && utf8.Valid(data) {
		return data
	}
	decoded, _ := e.codec.NewDecoder().Bytes(data) // these replace what they cannot read
	return decoded
}

// Reader decodes a stream.
func (e Encoding) Reader(data io.Reader) io.Reader { return e.codec.NewDecoder().Reader(data) }

// File returns the text of a whole file that declares nothing.
func File(data []byte) string { return string(Of(data).Decode(data)) }

// Value returns the text of a part of a file, such as a table's cell.
func Value(data []byte) string { return string(plain.Decode(data)) }

// Stray is a byte that was replaced because it is not UTF-8.
type Stray struct {
	Line int
	Byte byte
}

func (s *Stray) String() string { return fmt.Sprintf("the byte 0x%02X is not UTF-8", s.Byte) }

// FirstStray returns the first byte that Decode replaces in UTF-8, or nil.
func (e Encoding) FirstStray(data []byte) *Stray {
	if e.Name != UTF8 || utf8.Valid(data) {
		return nil
	}
	for at := 0; ; {
		r, size := utf8.DecodeRune(data[at:])
		if r == utf8.RuneError && size == 1 {
			count := func(end string) int { return bytes.Count(data[:at], []byte(end)) }
			return &Stray{Line: 1 + count("\n") + count("\r") - count("\r\n"), Byte: data[at]}
		}
		at += size
	}
}

// Exact is File for settings and the like, which get no findings: it fails where a byte would be replaced.
func Exact(name string, data []byte) (string, error) {
	if stray := Of(data).FirstStray(data); stray != nil {
		return "", fmt.Errorf("%s:%d: %s: save the file as UTF-8", name, stray.Line, stray)
	}
	return File(data), nil
}

// LooksLikeUTF16 lets a finding name the cause of a file that cannot be read, and decides no
// decoding. It knows a character of ASCII after a byte order mark or another such character.
func LooksLikeUTF16(head []byte) bool {
	if len(head) < 4 {
		return false
	}
	little := head[2] != 0 && head[3] == 0 && (string(head[:2]) == "\xff\xfe" || head[0] != 0 && head[1] == 0)
	return little || head[2] == 0 && head[3] != 0 && (string(head[:2]) == "\xfe\xff" || head[0] == 0 && head[1] != 0)
}
