package odl

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/pdssite/pdssite/internal/pds4/charset"
)

const maxSlips = 20

type parser struct {
	text     string
	at, line int
	label    *Label
	fault    *Error
	// Statements and values are allocated many at a time.
	statements []Statement
	values     []Value
}

// Parse reads a label from the start of a file. Its error is an *Error.
func Parse(data []byte) (*Label, error) {
	p := parser{text: string(plain(data[:min(len(data), MaxSize)])), line: 1, label: &Label{}}
	p.label.IsBlock, p.label.Line = true, 1
	p.block(&p.label.Statement, 0)
	switch {
	case len(data) > MaxSize && (p.fault == nil && !p.label.Ended || p.fault != nil && p.fault.cutShort):
		return nil, &Error{Line: 1, Limit: true, Message: "the label does not end within 8 MiB", Fix: "end it with END, or split its product"}
	case p.fault != nil:
		return nil, p.fault
	}
	p.skipSpaces()
	for _, lineEnd := range []byte("\r\n") {
		if p.peek() == lineEnd {
			p.at++
		}
	}
	p.label.Size, p.label.Text = p.at, decoded(strings.TrimPrefix(p.text[:p.at], byteOrderMark))
	return p.label, nil
}

func decoded(text string) string {
	if utf8.ValidString(text) {
		return text
	}
	return charset.Value([]byte(text))
}

func (p *parser) fail(line int, fix, format string, arguments ...any) {
	if p.fault == nil {
		p.fault = &Error{Line: line, Message: fmt.Sprintf(format, arguments...), Fix: fix, cutShort: p.at+HeadSize >= len(p.text)}
	}
}

func (p *parser) slip(fix, format string, arguments ...any) {
	if len(p.label.Slips) < maxSlips {
		p.label.Slips = append(p.label.Slips, Error{Line: p.line, Message: fmt.Sprintf(format, arguments...), Fix: fix})
	}
}

func (p *parser) isTooDeep(depth int) bool {
	if depth > MaxDepth && p.fault == nil {
		p.fault = &Error{
			Line: p.line, Limit: true, Message: fmt.Sprintf("the label nests more than %d deep", MaxDepth),
			Fix: "close each object, group and bracket",
		}
	}
	return depth > MaxDepth
}

// block reads statements up to the end of an object or group, or of the label.
func (p *parser) block(parent *Statement, depth int) {
	for p.fault == nil && !p.isTooDeep(depth) {
		p.skipBlanks()
		line, ended := p.line, p.at == len(p.text)
		name := strings.ToUpper(p.word())
		switch {
		case ended || name == "END":
			p.label.Ended = !ended
			if depth > 0 {
				p.fail(parent.Line, "add its END_OBJECT or END_GROUP, or copy the file again if it was cut short", "%.60s is never closed", parent.Name)
			}
			return
		case name == "END_OBJECT" || name == "END_GROUP":
			p.close(parent, name, depth)
			return
		case p.skipEquals() && isName(name):
			parent.Children = append(parent.Children, p.statement(name, line, depth))
		case len(parent.Children) > 0 || depth > 0 || !isSFDU(name) && name != "PDS3":
			p.fail(line, "write KEYWORD = VALUE, and see that the text before it has both its quotes",
				"found %+.40q where a keyword and its = should be", name+p.restOfLine())
		}
	}
}

func (p *parser) close(parent *Statement, ending string, depth int) {
	if depth == 0 {
		p.fail(p.line, "remove it, or add what it closes", "%s closes nothing", ending)
	}
	if !p.skipEquals() {
		return
	}
	var closing Statement
	p.value(&closing, 0)
	if len(closing.Values) > 0 && blockName(closing.Values[0].Text) != parent.Name {
		p.slip("give both the same name", "%s = %.60s closes %.60s", ending, closing.Values[0].Text, parent.Name)
	}
}

func blockName(text string) string { return strings.ToUpper(strings.Join(strings.Fields(text), "_")) }

func (p *parser) statement(name string, line, depth int) *Statement {
	if len(p.statements) == 0 {
		count := min(8+(len(p.text)-p.at)/64, 128)
		p.statements, p.values = make([]Statement, count), make([]Value, count)
	}
	s := &p.statements[0]
	*s = Statement{Name: name, Line: line, Values: p.values[:0:1]}
	p.statements, p.values = p.statements[1:], p.values[1:]
	p.value(s, 0)
	switch name {
	case "OBJECT", "GROUP", "BEGIN_OBJECT", "BEGIN_GROUP":
		if len(s.Values) != 1 || !isName(blockName(s.Values[0].Text)) {
			p.fail(line, "give it a name of letters, digits and underscores", "this %s has no proper name", name)
			return s
		}
		s.Name, s.IsBlock, s.Values = blockName(s.Values[0].Text), true, nil
		p.block(s, depth+1)
	}
	return s
}

// value adds to a statement one value, or all those within a pair of brackets.
func (p *parser) value(s *Statement, depth int) {
	first, line := len(s.Values), p.line
	p.skipBlanks()
	switch c := p.peek(); {
	case depth == 0 && (p.at == len(p.text) || p.line > line && p.startsStatement()):
		p.slip(`give it one, or "N/A"`, "%.60s has no value", s.Name)
		return
	case c == '(' || c == '{':
		p.list(s, depth+1)
	case c == '"' || c == '\'':
		s.Values = append(s.Values, Value{Text: decoded(p.quoted(c, depth > 0)), Quoted: true})
	default:
		s.Values = append(s.Values, Value{Text: decoded(p.bare(depth > 0))})
	}
	if unit := p.unit(); unit != "" {
		for i := first; i < len(s.Values); i++ {
			s.Values[i].Unit = unit
		}
	}
}

func (p *parser) list(s *Statement, depth int) {
	line := p.line
	p.at++
	for p.fault == nil && !p.isTooDeep(depth) {
		p.skipBlanks()
		switch c := p.peek(); {
		case c == ')' || c == '}':
			p.at++
			return
		case c == ',':
			p.at++
		case c == '=' || p.at == len(p.text):
			p.fail(line, "add its closing bracket", "the list of %.60s is never closed", s.Name)
		default:
			p.value(s, depth)
		}
	}
}
