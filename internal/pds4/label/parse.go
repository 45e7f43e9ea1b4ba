package label

import (
	"strconv"
	"strings"
)

// parser reads one document. Its nodes slice into text and come from slabs,
// so a label costs a handful of allocations.
type parser struct {
	text       string
	at         int
	line       int // at the offset counted
	counted    int
	items      int
	hasDoctype bool
	doc        *Document
	arena      *Arena

	open     []frame
	bindings []binding
	siblings []*Node // the children so far of every open element
	tagAttrs []Attr
	// twins are this document's so far, and expect those of the last one that may yet come.
	twins, expect []twinRead

	// Character data since the last tag is in run, or in joined once it has
	// several pieces or a reference.
	run    string
	joined []byte

	slabSize int
	nodes    []Node
	children []*Node
	attrs    []Attr
}

// frame is an element whose end tag is yet to come.
type frame struct {
	node               *Node
	tag                string
	siblings, bindings int // the parser's stack heights outside the element
	start              int
}

// Parse reads an XML document. Any error is a *SyntaxError. The tree does not
// refer to data, but each of its strings keeps the whole text in memory: clone
// those that outlive the document.
func Parse(data []byte) (*Document, error) {
	return (*Arena)(nil).Parse(data)
}

// Parse is the package's Parse, for a tree that lasts until the arena's next use.
func (a *Arena) Parse(data []byte) (*Document, error) {
	if len(data) > MaxSize {
		return nil, (&parser{}).overLimit(MaxSize>>20, "MiB of text")
	}
	text, doc, err := decodeXML(data)
	if err != nil {
		return nil, err
	}
	p := parser{
		text: text, line: 1,
		doc:      doc,
		arena:    a,
		slabSize: min(strings.Count(text, "<")/2+4, maxSlab),
		open:     make([]frame, 0, 12),
		siblings: make([]*Node, 0, 64),
		bindings: make([]binding, 0, 8),
		tagAttrs: make([]Attr, 0, 8),
	}
	if a != nil {
		p.expect = a.twins
	}
	p.nodes = a.Nodes(p.slabSize)
	if err := p.document(); err != nil {
		return nil, err
	}
	if a != nil {
		a.keep(p.twins, len(text))
	}
	return p.doc, nil
}

func (p *parser) document() *SyntaxError {
	if err := p.checkCharacters(); err != nil {
		return err
	}
	if err := p.outsideRoot(); err != nil {
		return err
	}
	if p.at == len(p.text) {
		return p.errorAt(p.at, "the file holds no XML element", "restore the label, or remove the file")
	}
	if p.text[p.at] != '<' {
		return p.errorAt(p.at, "text stands before the first XML element", "remove it, or rename the file if it is not XML")
	}
	err := p.startTag()
	for err == nil && len(p.open) > 0 {
		err = p.content()
	}
	if err == nil {
		err = p.outsideRoot()
	}
	if err == nil && p.at < len(p.text) {
		return p.errorAt(p.at, "something follows the end of <"+clip(p.doc.Root.Name)+">", "remove it: a document has one root element")
	}
	return err
}

// content reads character data and the one piece of markup after it.
func (p *parser) content() *SyntaxError {
	length := strings.IndexByte(p.text[p.at:], '<')
	if length < 0 || p.at+length+1 == len(p.text) {
		top := p.open[len(p.open)-1]
		return p.errorAt(len(p.text), "the file ends inside <"+clip(top.tag)+">, which opens on line "+strconv.Itoa(top.node.Line), fixTruncated)
	}
	if err := p.characterData(p.at + length); err != nil {
		return err
	}
	switch p.text[p.at+1] {
	case '/':
		p.storeText()
		return p.endTag()
	case '?':
		return p.instruction()
	case '!':
		if p.skip("<![CDATA[") {
			data, err := p.until("]]>", "CDATA section")
			p.addText(data)
			return err
		}
		return p.comment()
	}
	p.storeText()
	if p.graft() {
		return nil
	}
	return p.startTag()
}

func (p *parser) characterData(end int) (err *SyntaxError) {
	start, data := p.at, p.text[p.at:end]
	p.at = end
	if strings.IndexByte(data, ']') >= 0 {
		if i := strings.Index(data, "]]>"); i >= 0 {
			return p.errorAt(start+i, `text may not hold "]]>"`, "write it as ]]&gt;")
		}
	}
	if strings.IndexByte(data, '&') < 0 {
		p.addText(data)
		return nil
	}
	p.joined, err = p.unescape(append(p.joined, p.run...), start, end, false)
	p.run = ""
	return err
}

func (p *parser) addText(data string) {
	if p.run == "" && len(p.joined) == 0 {
		p.run = data
		return
	}
	p.joined = append(append(p.joined, p.run...), data...)
	p.run = ""
}

func (p *parser) storeText() {
	text := p.run
	if len(p.joined) > 0 {
		text, p.joined = string(p.joined), p.joined[:0]
	}
	p.run = ""
	if top := &p.open[len(p.open)-1]; len(p.siblings) > top.siblings {
		p.siblings[len(p.siblings)-1].Tail = text
	} else {
		top.node.Text = text
	}
}

func (p *parser) startTag() *SyntaxError {
	start, line := p.at, p.currentLine()
	p.at++
	tag := p.name()
	if tag == "" {
		return p.expected("an element's name")
	}
	if len(p.open) == MaxDepth {
		return p.overLimit(MaxDepth, "levels of elements")
	}
	node := &take(&p.nodes, 1, p.slabSize)[0]
	node.Line, node.Order = line, p.items+1
	if p.doc.Root == nil {
		p.doc.Root = node
	} else {
		node.Parent = p.open[len(p.open)-1].node
		p.siblings = append(p.siblings, node)
	}
	p.open = append(p.open, frame{node, tag, len(p.siblings), len(p.bindings), start})
	empty, err := p.attributes(node)
	if err != nil {
		return err
	}
	p.items += 1 + len(node.Attrs)
	if p.items > MaxElements {
		return p.overLimit(MaxElements, "elements and attributes")
	}
	if err := p.resolveNames(node, tag, start); err != nil {
		return err
	}
	if empty {
		p.closeElement()
	}
	return nil
}

func (p *parser) endTag() *SyntaxError {
	start, top := p.at, &p.open[len(p.open)-1]
	p.at += len("</")
	if !p.skip(top.tag) || !p.skip(">") {
		p.at = start + len("</")
		if tag := p.name(); tag != top.tag && p.at < len(p.text) {
			return p.errorAt(start, "</"+clip(tag)+"> does not match <"+clip(top.tag)+">, which opens on line "+strconv.Itoa(top.node.Line),
				"close the element with </"+clip(top.tag)+">")
		}
		p.skipSpace()
		if !p.skip(">") {
			return p.expected(`">"`)
		}
	}
	p.closeElement()
	return nil
}

func (p *parser) closeElement() {
	top := &p.open[len(p.open)-1]
	if children := p.siblings[top.siblings:]; len(children) > 0 {
		top.node.Children = take(&p.children, len(children), p.slabSize)
		copy(top.node.Children, children)
	}
	p.siblings, p.bindings, p.open = p.siblings[:top.siblings], p.bindings[:top.bindings], p.open[:len(p.open)-1]
	if top.node.Children == nil || len(p.open) == 0 {
		return
	}
	markup := p.text[top.start:p.at]
	top.node.Twin = p.arena.twinOf(markup, p.scope())
	if top.node.Twin != 0 {
		p.noteTwin(top.node, markup)
	}
}

// take cuts count items from a slab, which it renews when too few are left.
func take[T any](slab *[]T, count, slabSize int) []T {
	if len(*slab) < count {
		*slab = make([]T, max(count, slabSize))
	}
	taken := (*slab)[:count:count]
	*slab = (*slab)[count:]
	return taken
}

func (p *parser) currentLine() int {
	p.line += strings.Count(p.text[p.counted:p.at], "\n")
	p.counted = p.at
	return p.line
}

func (p *parser) name() string {
	name := leadingName(p.text[p.at:])
	p.at += len(name)
	return name
}

func (p *parser) skip(literal string) bool {
	found := strings.HasPrefix(p.text[p.at:], literal)
	if found {
		p.at += len(literal)
	}
	return found
}

func (p *parser) skipSpace() bool {
	start := p.at
	for p.at < len(p.text) && p.text[p.at] <= ' ' {
		p.at++
	}
	return p.at > start
}

// until returns the text before a closing mark, and moves past the mark.
func (p *parser) until(mark, what string) (string, *SyntaxError) {
	text, _, found := strings.Cut(p.text[p.at:], mark)
	if !found {
		return "", p.errorAt(p.at, "this "+what+" is never closed with "+mark, fixTruncated)
	}
	p.at += len(text) + len(mark)
	return text, nil
}
