package odl

import "strings"

const byteOrderMark = "\xef\xbb\xbf"

// endsWord has the bytes that no bare word holds.
var endsWord = func() (ends [256]bool) {
	for c := range ends {
		ends[c] = c <= ' ' || strings.IndexByte(`=,(){}<"`, byte(c)) >= 0
	}
	return ends
}()

// isName accepts a keyword or pointer, which may have a namespace.
func isName(word string) bool {
	word = strings.TrimPrefix(word, "^")
	for i := range len(word) {
		if c := word[i]; (c < 'A' || c > 'Z') && (c < '0' || c > '9') && strings.IndexByte("_:.-/+^", c) < 0 {
			return false
		}
	}
	return word != ""
}

// peek returns 0 at the end.
func (p *parser) peek() byte {
	if p.at < len(p.text) {
		return p.text[p.at]
	}
	return 0
}

func (p *parser) startsWith(text string) bool { return strings.HasPrefix(p.text[p.at:], text) }

// restOfLine looks only so far ahead, which keeps a label of one line from taking quadratic time.
func (p *parser) restOfLine() string {
	rest := p.text[p.at:min(p.at+HeadSize, len(p.text))]
	if end := strings.IndexAny(rest, "\r\n"); end >= 0 {
		return rest[:end]
	}
	return rest
}

// advance moves to an offset, and counts the lines on the way, however they end.
func (p *parser) advance(to int) {
	for ; p.at < to; p.at++ {
		if c := p.text[p.at]; c == '\n' || c == '\r' && !p.startsWith("\r\n") {
			p.line++
		}
	}
}

func (p *parser) skipSpaces() {
	for p.peek() == ' ' || p.peek() == '\t' {
		p.at++
	}
}

// skipBlanks passes over white space, padding and comments.
func (p *parser) skipBlanks() {
	for p.at < len(p.text) {
		switch c := p.text[p.at]; {
		case c == ' ' || c == ';':
			p.at++
		case c < ' ':
			p.advance(p.at + 1)
		case c == '/' && p.startsWith("/*"):
			p.skipComment()
		case c == '#' && (p.at == 0 || p.text[p.at-1] == '\n'):
			p.at += len(p.restOfLine())
		case p.at == 0 && p.startsWith(byteOrderMark):
			p.at += len(byteOrderMark)
		default:
			return
		}
	}
}

// skipComment ends with its line a comment that is not closed before the next one opens, as early labels have them.
func (p *parser) skipComment() {
	p.at += len("/*")
	line, rest := p.restOfLine(), p.text[p.at:]
	if end := strings.Index(line, "*/"); end >= 0 {
		p.at += end + len("*/")
		return
	}
	rest, _, _ = strings.Cut(rest, "/*")
	if end := strings.Index(rest, "*/"); end >= 0 && !strings.Contains(rest[:end], "\x00") {
		p.advance(p.at + end + len("*/"))
	} else {
		p.at += len(line)
	}
}

func (p *parser) word() string {
	start := p.at
	for p.at < len(p.text) && !endsWord[p.text[p.at]] && (p.text[p.at] != '/' || !p.startsWith("/*")) {
		p.at++
	}
	return strings.TrimSuffix(p.text[start:p.at], ";")
}

// skipEquals moves only if an equals sign comes next.
func (p *parser) skipEquals() bool {
	at, line := p.at, p.line
	p.skipBlanks()
	if p.peek() == '=' {
		p.at++
		return true
	}
	p.at, p.line = at, line
	return false
}

func (p *parser) startsStatement() bool {
	ahead := parser{text: p.text, at: p.at}
	word := strings.ToUpper(ahead.word())
	return word == "END" || word == "END_OBJECT" || word == "END_GROUP" || isName(word) && ahead.skipEquals()
}

// endsValue reports whether what comes next may follow a value.
func (p *parser) endsValue(inList bool) bool {
	ahead := parser{text: p.text, at: p.at}
	ahead.skipSpaces()
	c := ahead.peek()
	return c < ' ' || c == '<' || c == ';' || ahead.startsWith("/*") || inList && strings.IndexByte(`,)}"`, c) >= 0 ||
		!inList && ahead.at > p.at && ahead.startsStatement()
}

// bare reads a value without quotes, and takes in further words that can only belong to it.
func (p *parser) bare(inList bool) string {
	start := p.at
	word := p.word()
	if p.at == start {
		p.fail(p.line, "give a value, and put text in quotes", "found %+.40q where a value should be", p.restOfLine())
	}
	if inList || p.fault != nil || p.endsValue(false) {
		return word
	}
	rest, _, _ := strings.Cut(p.restOfLine(), "/*")
	if strings.ContainsAny(rest, `="`) {
		p.fail(p.line, "put text in quotes, and each statement on its own line", "found %+.40q after a value", rest)
	}
	p.at += len(rest)
	p.slip("put it in quotes", "a value of several words has no quotes")
	return strings.TrimSpace(p.text[start:p.at])
}

// quoted reads a text. A quote in the midst of a line is a part of it, unless it opens another keyword's value.
func (p *parser) quoted(quote byte, inList bool) string {
	line, start := p.line, p.at+1
	for p.at++; p.fault == nil; {
		end := strings.IndexByte(p.text[p.at:], quote)
		if end < 0 {
			p.at = len(p.text)
			break
		}
		p.advance(p.at + end + 1)
		text := p.text[start : p.at-1]
		if p.endsValue(inList) {
			return strings.TrimSpace(text)
		}
		if strings.HasSuffix(strings.TrimRight(text, " \t\r\n({"), "=") {
			break
		}
		p.slip("use the other kind of quote within it", "a text holds its own kind of quote")
	}
	p.fail(line, "add its closing quote", "the text that starts here is never closed")
	return ""
}

func (p *parser) unit() string {
	at, line := p.at, p.line
	p.skipBlanks()
	if p.peek() != '<' {
		p.at, p.line = at, line
		return ""
	}
	unit, _, closed := strings.Cut(p.restOfLine(), ">")
	if !closed {
		p.fail(p.line, "add its >", "a unit is never closed")
		return ""
	}
	p.at += len(unit) + 1
	return decoded(strings.TrimSpace(unit[1:]))
}
