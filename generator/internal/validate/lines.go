package validate

import (
	"bufio"
	"bytes"
	"io"
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/charset"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

// maxLineLength bounds a line of an inventory or manifest, in bytes.
const maxLineLength = 64 << 10

// filler is what DOS and fixed-size blocks leave at the end of a file.
const filler = "\x1a\x00"

var lineEndNames = map[string]string{"\r\n": "CRLF", "\n": "LF alone", "\r": "CR alone", "": "no line end"}

// LineEndName returns what findings call the characters that end a line.
func LineEndName(end string) string { return lineEndNames[end] }

var lineEnds = map[string]string{"carriage-return line-feed": "\r\n", "line-feed": "\n"}

// DeclaredLineEnd returns the characters of an object's record_delimiter, or "".
func DeclaredLineEnd(object *label.Node) string {
	return lineEnds[strings.ReplaceAll(strings.ToLower(object.Get("record_delimiter")), "_", "-")]
}

// textFile reads lines as editors and spreadsheets save them: in UTF-8, or in
// UTF-16 after a byte order mark, ending in CRLF, LF or CR.
type textFile struct {
	scanner    *bufio.Scanner
	utf16, bom bool
	number     int
	// text is the current line, and end the characters that ended it.
	text, end string
}

func newTextFile(data io.Reader) *textFile {
	buffered := bufio.NewReader(data)
	head, _ := buffered.Peek(charset.HeadSize) // the scanner meets any error again
	encoding := charset.Of(head)
	file := &textFile{bom: encoding.Marked, utf16: encoding.Name == charset.UTF16 || charset.LooksLikeUTF16(head)}
	file.scanner = bufio.NewScanner(encoding.Reader(buffered))
	file.scanner.Buffer(nil, maxLineLength)
	file.scanner.Split(splitKeepingEnds)
	return file
}

func (f *textFile) next() bool {
	if !f.scanner.Scan() {
		return false
	}
	line := f.scanner.Text()
	length := len(bytes.TrimRight(f.scanner.Bytes(), "\r\n"))
	f.text, f.end = line[:length], line[length:]
	f.number++
	return true
}

func splitKeepingEnds(data []byte, atEOF bool) (advance int, line []byte, err error) {
	at := bytes.IndexAny(data, "\r\n")
	switch {
	case at < 0 && atEOF && len(data) > 0:
		at = len(data) - 1
	case at < 0 || data[at] == '\r' && at == len(data)-1 && !atEOF:
		return 0, nil, nil
	case bytes.HasPrefix(data[at:], []byte("\r\n")):
		at++
	}
	return at + 1, data[:at+1], nil
}
