package label

import "strings"

// Attr returns a pseudo-attribute of the instruction, such as href, or "".
func (in Instruction) Attr(name string) string {
	p := parser{text: in.Data}
	for {
		p.skipSpace()
		found := p.name()
		value, err := p.attributeValue()
		if err != nil {
			return ""
		}
		if found == name {
			return value
		}
	}
}

// Sniff returns the root element of a document from its first bytes, even if
// the rest is missing or broken. The namespace is "" if head ends before it is
// declared.
func Sniff(head []byte) (space, name string, ok bool) {
	const usuallyEnough = 1536
	if len(head) > usuallyEnough {
		space, name, ok = sniff(head[:usuallyEnough])
		if space != "" {
			return space, name, ok
		}
	}
	return sniff(head)
}

func sniff(head []byte) (space, name string, ok bool) {
	text := Text(head)
	p := parser{text: text}
	if !p.skipToRoot() {
		return "", "", false
	}
	name = p.name()
	declaration := "xmlns"
	if prefix, local, found := strings.Cut(name, ":"); found {
		declaration, name = "xmlns:"+prefix, local
	}
	tag, _, _ := strings.Cut(text[p.at:], ">")
	for found := true; found && space == ""; {
		if _, tag, found = strings.Cut(tag, declaration); found {
			if rest, ok := strings.CutPrefix(strings.TrimLeftFunc(tag, isSpace), "="); ok {
				space = leadingQuoted(strings.TrimLeftFunc(rest, isSpace))
			}
		}
	}
	return space, name, true
}

func leadingQuoted(text string) string {
	if text != "" && (text[0] == '"' || text[0] == '\'') {
		if value, _, closed := strings.Cut(text[1:], text[:1]); closed {
			return value
		}
	}
	return ""
}

// skipToRoot moves to the first element's name, forgiving faults on the way.
func (p *parser) skipToRoot() bool {
	for {
		next := strings.IndexByte(p.text[p.at:], '<')
		if next < 0 {
			return false
		}
		p.at += next + 1
		switch {
		case startsName(p.text[p.at:]):
			return true
		case p.skip("!--"):
			if _, err := p.until("-->", "comment"); err != nil {
				return false
			}
		case p.skip("!DOCTYPE"):
			if p.doctype() != nil {
				return false
			}
		}
	}
}

// outsideRoot reads the white space, comments, instructions and DOCTYPE that
// may stand around the root element.
func (p *parser) outsideRoot() (err *SyntaxError) {
	for err == nil {
		p.skipSpace()
		switch rest := p.text[p.at:]; {
		case strings.HasPrefix(rest, "<?"):
			err = p.instruction()
		case p.doc.Root == nil && !p.hasDoctype && p.skip("<!DOCTYPE"):
			err = p.doctype()
		case strings.HasPrefix(rest, "<!"):
			err = p.comment()
		default:
			return nil
		}
	}
	return err
}

func (p *parser) comment() *SyntaxError {
	if !p.skip("<!--") {
		return p.errorAt(p.at, `"<!" begins no comment here`, "write a comment as <!-- text -->")
	}
	start := p.at
	text, err := p.until("-->", "comment")
	if i := strings.Index(p.text[start:min(start+len(text)+1, len(p.text))], "--"); i >= 0 {
		return p.errorAt(start+i, `a comment may not hold "--"`, "part the hyphens with a space, or use another sign")
	}
	return err
}

func (p *parser) instruction() *SyntaxError {
	start, line := p.at, p.currentLine()
	p.at += len("<?")
	target := p.name()
	switch {
	case target == "" || strings.Contains(target, ":"):
		p.at = start + len("<?")
		return p.expected("an instruction's name")
	case target == "xml" && start == 0:
		return p.declaration()
	case strings.EqualFold(target, "xml") && start > 0 && strings.HasPrefix(p.text, "<?xml "):
		return p.errorAt(start, "the file has a second XML declaration",
			"remove this one; if a second label starts here, give it a file of its own")
	case strings.EqualFold(target, "xml"):
		return p.errorAt(start, "the XML declaration must be the very first thing in the file, in lower case",
			"remove everything before <?xml, blank lines too")
	case !p.skipSpace() && !strings.HasPrefix(p.text[p.at:], "?>"):
		return p.expected(`a space or "?>"`)
	}
	data, err := p.until("?>", "instruction")
	p.items++
	if p.items > MaxElements {
		return p.overLimit(MaxElements, "elements and instructions")
	}
	if len(p.open) == 0 {
		p.doc.Instructions = append(p.doc.Instructions, Instruction{target, data, line})
	}
	return err
}

// declaration reads what follows "<?xml".
func (p *parser) declaration() *SyntaxError {
	valid := true
	for _, name := range [...]string{"version", "encoding", "standalone"} {
		start := p.at
		if !p.skipSpace() || !p.skip(name) {
			p.at, valid = start, valid && name != "version"
			continue
		}
		value, err := p.attributeValue()
		valid = valid && err == nil && validInDeclaration(name, value)
	}
	p.skipSpace()
	if !valid || !p.skip("?>") {
		return p.errorAt(0, "the XML declaration is malformed", `write it as <?xml version="1.0" encoding="UTF-8"?>`)
	}
	return nil
}

func validInDeclaration(name, value string) bool {
	switch name {
	case "version":
		minor, ok := strings.CutPrefix(value, "1.")
		return ok && minor != "" && strings.Trim(minor, "0123456789") == ""
	case "encoding":
		return value != "" && leadingName(value) == value
	}
	return value == "yes" || value == "no"
}

// doctype skips what follows "<!DOCTYPE" without heeding its declarations.
func (p *parser) doctype() (err *SyntaxError) {
	start, inSubset := p.at, false
	p.hasDoctype = true
	p.skipSpace()
	if p.name() == "" {
		return p.expected("the root element's name")
	}
	for err == nil && p.at < len(p.text) {
		switch c := p.text[p.at]; {
		case p.skip("<!--"):
			_, err = p.until("-->", "comment")
		case p.skip("<?"):
			_, err = p.until("?>", "instruction")
		case p.skip(`"`), p.skip("'"):
			_, err = p.until(p.text[p.at-1:p.at], "value")
		case !inSubset && p.skip(">"):
			return nil
		default:
			inSubset = c == '[' || inSubset && c != ']'
			p.at++
		}
	}
	return p.errorAt(start, "the DOCTYPE is never closed", "remove it: a label needs none")
}
