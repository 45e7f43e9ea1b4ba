package label

import "strings"

// Namespaces that XML itself binds.
const (
	XML   = "http://www.w3.org/XML/1998/namespace"
	XMLNS = "http://www.w3.org/2000/xmlns/" // the Space of every namespace declaration
)

type binding struct {
	prefix, space string
	// scope stands for this binding and all before it.
	scope uint64
}

// Namespace returns the namespace that a prefix has at n. The empty prefix
// gives the default namespace, which may be none.
func (n *Node) Namespace(prefix string) (space string, ok bool) {
	for ; n != nil; n = n.Parent {
		for i := range n.Attrs {
			if declared, ok := n.Attrs[i].declares(); ok && declared == prefix {
				return n.Attrs[i].Value, true
			}
		}
	}
	if prefix == "xml" {
		return XML, true
	}
	return "", prefix == ""
}

// Tag returns the element's name as written, with any prefix.
func (n *Node) Tag() string { return qualified(n.Prefix, n.Name) }

// Tag returns the attribute's name as written, with any prefix.
func (a *Attr) Tag() string { return qualified(a.Prefix, a.Name) }

func qualified(prefix, name string) string {
	if prefix == "" {
		return name
	}
	return prefix + ":" + name
}

func (a *Attr) declares() (prefix string, ok bool) {
	if a.Prefix == "xmlns" {
		return a.Name, true
	}
	return "", a.Prefix == "" && a.Name == "xmlns"
}

// attributes reads the rest of a start tag, and reports whether it ends in "/>".
func (p *parser) attributes(node *Node) (empty bool, err *SyntaxError) {
	p.tagAttrs = p.tagAttrs[:0]
	for {
		spaced := p.skipSpace()
		if p.skip(">") {
			break
		}
		empty = p.skip("/>")
		if empty {
			break
		}
		if !spaced {
			return false, p.expected(`a space or ">"`)
		}
		if len(p.tagAttrs) == MaxAttributes {
			return false, p.overLimit(MaxAttributes, "attributes on one element")
		}
		if err := p.attribute(); err != nil {
			return false, err
		}
	}
	if len(p.tagAttrs) > 0 {
		node.Attrs = take(&p.attrs, len(p.tagAttrs), p.slabSize/8+8)
		copy(node.Attrs, p.tagAttrs)
	}
	return empty, nil
}

func (p *parser) attribute() *SyntaxError {
	start := p.at
	tag := p.name()
	if tag == "" {
		return p.expected(`an attribute or ">"`)
	}
	prefix, name, err := p.splitName(tag, start)
	if err != nil {
		return err
	}
	value, err := p.attributeValue()
	if err != nil {
		return err
	}
	attr := Attr{Name: name, Prefix: prefix, Value: value}
	if declared, ok := attr.declares(); ok {
		attr.Space = XMLNS
		err = p.bind(declared, value, start)
	}
	p.tagAttrs = append(p.tagAttrs, attr)
	return err
}

// attributeValue reads an equals sign and a quoted value.
func (p *parser) attributeValue() (string, *SyntaxError) {
	p.skipSpace()
	if !p.skip("=") {
		return "", p.expected(`"="`)
	}
	p.skipSpace()
	if !p.skip(`"`) && !p.skip("'") {
		return "", p.expected("a value in quotes")
	}
	start := p.at
	value, err := p.until(p.text[start-1:start], "value")
	plain := true
	for i := range len(value) {
		switch value[i] {
		case '<':
			return "", p.errorAt(start+i, `an attribute's value holds "<"`, "add the missing quote, or write the sign as &lt;")
		case '&', '\n', '\t':
			plain = false
		}
	}
	if plain {
		return value, err
	}
	unescaped, err := p.unescape(make([]byte, 0, len(value)), start, start+len(value), true)
	return string(unescaped), err
}

func (p *parser) bind(prefix, space string, at int) *SyntaxError {
	switch {
	case prefix == "xmlns" || space == XMLNS || (prefix == "xml") != (space == XML):
		return p.errorAt(at, "the prefixes xml and xmlns and their namespaces are reserved", "remove the declaration")
	case prefix != "" && space == "":
		return p.errorAt(at, "the prefix "+clip(prefix)+" is declared with no namespace", "give the namespace, or remove the declaration")
	case space == PDS:
		space = PDS // the same pointer makes later comparisons instant
	}
	for i := len(p.bindings) - 1; i >= 0; i-- {
		if p.bindings[i].prefix == prefix {
			if p.bindings[i].space == space {
				return nil
			}
			break
		}
	}
	if len(p.bindings) == MaxAttributes {
		return p.overLimit(MaxAttributes, "namespaces in scope")
	}
	p.bindings = append(p.bindings, binding{prefix, space, scopeOf(p.scope(), prefix, space)})
	return nil
}

func (p *parser) scope() uint64 {
	if len(p.bindings) == 0 {
		return 0
	}
	return p.bindings[len(p.bindings)-1].scope
}

func (p *parser) splitName(tag string, at int) (prefix, name string, err *SyntaxError) {
	colon := strings.IndexByte(tag, ':')
	if colon < 0 {
		return "", tag, nil
	}
	prefix, name = tag[:colon], tag[colon+1:]
	if prefix == "" || !startsName(name) || strings.IndexByte(name, ':') >= 0 {
		err = p.errorAt(at, "the name "+clip(tag)+" has a misplaced colon", "write it as prefix:name")
	}
	return prefix, name, err
}

func (p *parser) lookUp(prefix string, at int) (string, *SyntaxError) {
	for i := range p.bindings {
		if b := &p.bindings[len(p.bindings)-1-i]; b.prefix == prefix {
			return b.space, nil
		}
	}
	switch prefix {
	case "":
		return "", nil
	case "xml":
		return XML, nil
	}
	return "",
		p.errorAt(at, "the prefix "+clip(prefix)+" is not declared", "add xmlns:"+clip(prefix)+`="…" with its namespace to the root element`)
}

// resolveNames gives an element and its attributes their namespaces.
func (p *parser) resolveNames(node *Node, tag string, at int) (err *SyntaxError) {
	if node.Prefix, node.Name, err = p.splitName(tag, at); err != nil {
		return err
	}
	if node.Space, err = p.lookUp(node.Prefix, at); err != nil {
		return err
	}
	for i := range node.Attrs {
		attr := &node.Attrs[i]
		if attr.Prefix != "" && attr.Space == "" {
			if attr.Space, err = p.lookUp(attr.Prefix, at); err != nil {
				return err
			}
		}
		for j := range i {
			if earlier := &node.Attrs[j]; earlier.Name == attr.Name && earlier.Space == attr.Space {
				return p.errorAt(at, "<"+clip(tag)+"> has the attribute "+clip(attr.Tag())+" twice", "remove one of them")
			}
		}
	}
	return nil
}
