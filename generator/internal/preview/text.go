package preview

import (
	"errors"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/pdssite/pdssite/internal/pds4/charset"
)

const (
	maxExcerptBytes = 12_000
	maxExcerptLines = 150
	fitsCard        = 80
)

// Excerpt is the start of a text.
type Excerpt struct {
	Text string
	// Cut says that the text goes on.
	Cut bool
}

func (m *maker) excerpt(p *Preview, offset, length int64, cards bool) error {
	if length == 0 {
		return errors.New("the file is empty")
	}
	head := make([]byte, min(length, maxExcerptBytes))
	n, err := m.ReadAt(head, offset)
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	cut := int64(n) < length
	head = head[:n]
	if cut {
		head = wholeRunes(head)
	}
	text := unpadded(strings.TrimRight(charset.File(head), "\x00\x1a"))
	if isBinary(text) {
		p.Linked = true
		return nil
	}
	lines := splitLines(text, cards)
	if len(lines) > maxExcerptLines {
		lines, cut = lines[:maxExcerptLines], true
	}
	for i, line := range lines {
		lines[i] = forHTML(strings.TrimRight(line, " \t"))
	}
	p.Excerpt = &Excerpt{Text: strings.Trim(strings.Join(lines, "\n"), "\n"), Cut: cut}
	return nil
}

// wholeRunes drops the first bytes of a character that was cut, which would be shown as stray.
func wholeRunes(text []byte) []byte {
	for at := len(text) - 1; at >= max(len(text)-utf8.UTFMax, 0); at-- {
		if utf8.RuneStart(text[at]) {
			if !utf8.FullRune(text[at:]) {
				return text[:at]
			}
			break
		}
	}
	return text
}

// unpadded makes lines of records that are padded with NUL. What lies between the NULs of
// binary numbers is too short to pass for them.
func unpadded(text string) string {
	const shortestMean = 4
	records := strings.FieldsFunc(text, func(r rune) bool { return r == 0 })
	if len(text)-strings.Count(text, "\x00") < shortestMean*len(records) {
		return text
	}
	var joined strings.Builder
	for i, record := range records {
		if i > 0 && !strings.ContainsAny(records[i-1][len(records[i-1])-1:]+record[:1], "\r\n") {
			joined.WriteByte('\n')
		}
		joined.WriteString(record)
	}
	return joined.String()
}

func isBinary(text string) bool {
	controls := 0
	for i := range len(text) {
		if c := text[i]; c < ' ' && (c < '\t' || c > '\r') {
			controls++
		}
	}
	return controls > len(text)/50
}

// splitLines also cuts a FITS header, which has no line ends, into its cards.
func splitLines(text string, cards bool) (lines []string) {
	if !cards || strings.Contains(text, "\n") {
		text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
		return strings.Split(strings.TrimRight(text, "\n"), "\n")
	}
	for text = strings.TrimRight(text, " "); text != ""; {
		end := min(len(text), fitsCard)
		lines, text = append(lines, text[:end]), text[end:]
	}
	return lines
}

// forHTML replaces what HTML does not allow: controls.
func forHTML(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\t' || !unicode.IsControl(r):
			return r
		case r >= '\n' && r <= '\r':
			return ' '
		}
		return utf8.RuneError
	}, text)
}

// clip returns printable text of about so many bytes at most.
func clip(text string, limit int) string {
	if len(text) > limit {
		text = string(wholeRunes([]byte(text[:limit]))) + "…"
	}
	return forHTML(charset.Value([]byte(text)))
}
