package label

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

var asciiInName = func() (table [256]bool) {
	for c := range utf8.RuneSelf {
		table[c] = IsNameChar(rune(c))
	}
	return table
}()

// IsNameStart reports whether an XML name may begin with r.
func IsNameStart(r rune) bool {
	if r < 0xC0 {
		return r|0x20 >= 'a' && r|0x20 <= 'z' || r == '_' || r == ':'
	}
	return r <= 0x2FF && r != 0xD7 && r != 0xF7 || r >= 0x370 && r <= 0x1FFF && r != 0x37E ||
		r == 0x200C || r == 0x200D || r >= 0x2070 && r <= 0x218F || r >= 0x2C00 && r <= 0x2FEF ||
		r >= 0x3001 && r <= 0xD7FF || r >= 0xF900 && r <= 0xFDCF || r >= 0xFDF0 && r <= 0xFFFD ||
		r >= 0x10000 && r <= 0xEFFFF
}

// IsNameChar reports whether an XML name may hold r.
func IsNameChar(r rune) bool {
	return IsNameStart(r) || r >= '0' && r <= '9' || r == '-' || r == '.' || r == 0xB7 ||
		r >= 0x300 && r <= 0x36F || r == 0x203F || r == 0x2040
}

func startsName(text string) bool {
	r, size := utf8.DecodeRuneInString(text)
	return size > 0 && IsNameStart(r)
}

// leadingName returns the XML name that text begins with, or "".
func leadingName(text string) string {
	if !startsName(text) {
		return ""
	}
	end := 0
	for {
		for end < len(text) && asciiInName[text[end]] {
			end++
		}
		if end == len(text) || text[end] < utf8.RuneSelf {
			return text[:end]
		}
		r, size := utf8.DecodeRuneInString(text[end:])
		if !IsNameChar(r) {
			return text[:end]
		}
		end += size
	}
}

func isLegal(r rune) bool {
	return r >= ' ' && r <= 0xD7FF || isSpace(r) || r >= 0xE000 && r <= 0xFFFD || r >= 0x10000 && r <= utf8.MaxRune
}

// suspect marks the bytes that an illegal character can begin with.
var suspect = func() (table [256]uint8) {
	for c := range rune(' ') {
		if !isSpace(c) {
			table[c] = 1
		}
	}
	table[0xEF] = 1
	return table
}()

// anySuspect tests eight bytes with one branch.
func anySuspect(s string) bool {
	return suspect[s[7]]|suspect[s[6]]|suspect[s[5]]|suspect[s[4]]|suspect[s[3]]|suspect[s[2]]|suspect[s[1]]|suspect[s[0]] != 0
}

func (p *parser) checkCharacters() *SyntaxError {
	text := p.text
	for i := 0; i < len(text); i++ {
		for i+8 < len(text) && !anySuspect(text[i:i+8]) {
			i += 8
		}
		if suspect[text[i]] == 0 {
			continue
		}
		if r, _ := utf8.DecodeRuneInString(text[i:]); !isLegal(r) {
			code := strings.ToUpper(strconv.FormatInt(int64(r)+0x10000, 16)[1:])
			return p.errorAt(i, "XML does not allow the character U+"+code, "delete the character; most editors do not show it")
		}
	}
	return nil
}

// unescape appends to out the text between two offsets, with its references
// replaced. In an attribute, literal white space becomes a space.
func (p *parser) unescape(out []byte, from, to int, inAttribute bool) ([]byte, *SyntaxError) {
	for i := from; i < to; i++ {
		switch c := p.text[i]; {
		case c == '&':
			r, size, err := p.reference(i, to)
			if err != nil {
				return nil, err
			}
			out = utf8.AppendRune(out, r)
			i += size - 1
		case inAttribute && c < ' ':
			out = append(out, ' ')
		default:
			out = append(out, c)
		}
	}
	return out, nil
}

func (p *parser) reference(at, limit int) (r rune, size int, err *SyntaxError) {
	name, _, closed := strings.Cut(p.text[at+1:limit], ";")
	size = len(name) + len("&;")
	if digits, numeric := strings.CutPrefix(name, "#"); numeric && closed {
		base := 10
		if hex, ok := strings.CutPrefix(digits, "x"); ok {
			digits, base = hex, 16
		}
		code, bad := strconv.ParseUint(digits, base, 31)
		if bad != nil || !isLegal(rune(code)) {
			return 0, 0, p.errorAt(at, "&"+clip(name)+"; is no character that XML allows", "delete the reference, or write the character itself")
		}
		return rune(code), size, nil
	}
	if !closed || name == "" || leadingName(name) != name {
		return 0, 0, p.errorAt(at, `an "&" stands alone`, "write it as &amp;")
	}
	switch name {
	case "amp":
		return '&', size, nil
	case "lt":
		return '<', size, nil
	case "gt":
		return '>', size, nil
	case "quot":
		return '"', size, nil
	case "apos":
		return '\'', size, nil
	}
	if p.hasDoctype {
		return 0, 0, p.errorAt(at, "the entity &"+clip(name)+"; is used, and entities from a DOCTYPE are never expanded",
			"write the text itself in its place, and remove the DOCTYPE")
	}
	return 0, 0, p.errorAt(at, "XML does not define the entity &"+clip(name)+";",
		"write the character itself in UTF-8; only &amp;, &lt;, &gt;, &quot; and &apos; have names")
}
