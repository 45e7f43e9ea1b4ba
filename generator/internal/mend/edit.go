package mend

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/pdssite/pdssite/internal/pds4/label"
)

// edit replaces a range of a label's bytes.
type edit struct {
	start, end int
	text       []byte
}

// units is how a label's bytes make characters, as far as its markup goes.
type units struct {
	size int // 2 for UTF-16
	low  int // the place of an ASCII character's byte within its unit
	utf8 bool
}

func unitsOf(text []byte, doc *label.Document) units {
	switch {
	case doc.Encoding != "UTF-16":
		return units{size: 1, utf8: doc.Encoding == "UTF-8"}
	case text[0] == 0xfe || text[0] == 0:
		return units{size: 2, low: 1}
	}
	return units{size: 2}
}

// mask returns a byte for each unit: itself if it is ASCII, and else a letter.
func (u units) mask(text []byte) []byte {
	masked := make([]byte, len(text)/u.size)
	for i := range masked {
		masked[i] = text[i*u.size+u.low]
		if masked[i] >= utf8.RuneSelf || u.size == 2 && text[i*2+1-u.low] != 0 {
			masked[i] = 'x'
		}
	}
	return masked
}

func (u units) encode(value string) (text []byte) {
	for _, r := range value {
		written := string(r)
		if strings.ContainsRune("<>&", r) || r < ' ' || r >= utf8.RuneSelf && !u.utf8 {
			written = fmt.Sprintf("&#%d;", r)
		}
		for _, b := range []byte(written) {
			text = append(text, make([]byte, u.size)...)
			text[len(text)-u.size+u.low] = b
		}
	}
	return text
}

// locate finds the bytes of each element's value, in order. Our parser keeps no
// offsets, so encoding/xml goes over the text again, and elements are matched by count.
// A value that a comment or a line break divides is left alone.
func locate(text []byte, doc *label.Document, values map[int]string) (edits []edit, err error) {
	var orders []int
	doc.Root.Walk(func(node *label.Node) bool { orders = append(orders, node.Order); return true })
	u := unitsOf(text, doc)
	masked := u.mask(text)
	// The declaration may name a version or an encoding that encoding/xml refuses.
	decoder := xml.NewDecoder(bytes.NewReader(bytes.Replace(masked, []byte("<?xml"), []byte("<?any"), 1)))
	decoder.Strict = false
	var value string
	var pieces []edit
	for wanted := false; ; {
		start := int(decoder.InputOffset())
		token, err := decoder.RawToken()
		if errors.Is(err, io.EOF) {
			return edits, nil
		} else if err != nil {
			return nil, err
		}
		switch token.(type) {
		case xml.StartElement:
			if len(orders) == 0 {
				return nil, errors.New("its elements cannot be counted")
			}
			value, wanted = values[orders[0]]
			orders, pieces = orders[1:], nil
		case xml.CharData:
			raw := masked[start:decoder.InputOffset()]
			if trimmed := bytes.TrimSpace(raw); wanted && len(trimmed) > 0 {
				wanted = !bytes.ContainsAny(trimmed, "\r\n")
				start += bytes.Index(raw, trimmed)
				pieces = append(pieces, edit{start * u.size, (start + len(trimmed)) * u.size, u.encode(value)})
			}
		case xml.EndElement:
			if wanted && len(pieces) == 1 {
				edits = append(edits, pieces[0])
			}
			wanted = false
		}
	}
}

func apply(text []byte, edits []edit) (mended []byte) {
	done := 0
	for _, e := range edits {
		mended, done = append(append(mended, text[done:e.start]...), e.text...), e.end
	}
	return append(mended, text[done:]...)
}
