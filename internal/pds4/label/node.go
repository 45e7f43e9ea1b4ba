// Package label reads XML documents, PDS4 labels above all, into trees that
// keep line numbers, namespaces and processing instructions.
//
// Nothing is fetched and no declared entity is expanded. A tree is never
// changed after Parse returns, so any number of goroutines may read it.
package label

import (
	"github.com/pdssite/pdssite/internal/pds4/charset"
)

// Namespaces that every label uses.
const (
	PDS = "http://pds.nasa.gov/pds4/pds/v1"
	XSI = "http://www.w3.org/2001/XMLSchema-instance"
)

// Document is a parsed XML file.
type Document struct {
	Root *Node
	// Instructions are the processing instructions outside the root element.
	Instructions []Instruction
	// Encoding is the one that the bytes were read in, as package charset names it. The tree is always UTF-8.
	Encoding string
	BOM      bool
	// Stray is the first byte that had to be replaced, if any.
	Stray *charset.Stray
}

// Instruction is a processing instruction, such as xml-model.
type Instruction struct {
	Target string
	Data   string
	Line   int
}

// Node is an element. Its lookup methods accept a nil receiver, so a chain
// such as root.Child("a").Child("b").Value() needs no checks.
type Node struct {
	Space  string // namespace URI
	Name   string // local name
	Prefix string // as written
	// Attrs includes namespace declarations, as Prefix "xmlns" or Name "xmlns".
	Attrs []Attr
	// Text is the character data before the first child, untrimmed, and Tail
	// is that between this element's end and the next tag.
	Text, Tail string
	Parent     *Node
	Children   []*Node
	Line       int // of the start tag's "<", from 1
	Order      int // rises in document order, from 1, and leaves a number for each attribute
	Twin       Twin
}

// Attr is an XML attribute.
type Attr struct {
	Space, Name, Prefix, Value string
}

// Child returns the first child with the local name, or nil.
func (n *Node) Child(name string) *Node {
	if n == nil {
		return nil
	}
	for _, child := range n.Children {
		if child.Name == name {
			return child
		}
	}
	return nil
}

// All returns every child with the local name.
func (n *Node) All(name string) []*Node {
	if n == nil {
		return nil
	}
	var found []*Node
	for _, child := range n.Children {
		if child.Name == name {
			found = append(found, child)
		}
	}
	return found
}

// Get returns the Value of the element that the local names lead to, or "".
func (n *Node) Get(names ...string) string {
	for _, name := range names {
		n = n.Child(name)
	}
	return n.Value()
}

// Value returns the element's text with its white space collapsed.
func (n *Node) Value() string {
	if n == nil {
		return ""
	}
	return Collapse(n.Text)
}

// Attr returns the value of the attribute that has the name and no namespace.
func (n *Node) Attr(name string) string {
	return n.AttrIn("", name)
}

// AttrIn returns the value of the attribute in a namespace, or "".
func (n *Node) AttrIn(space, name string) string {
	if n == nil {
		return ""
	}
	for i := range n.Attrs {
		if attr := &n.Attrs[i]; attr.Name == name && attr.Space == space {
			return attr.Value
		}
	}
	return ""
}

// IsNil reports whether the element is marked xsi:nil.
func (n *Node) IsNil() bool {
	value := Collapse(n.AttrIn(XSI, "nil"))
	return value == "true" || value == "1"
}

// Walk visits n and its descendants in document order. It skips the children
// of an element for which visit returns false.
func (n *Node) Walk(visit func(*Node) bool) {
	if n == nil || !visit(n) {
		return
	}
	for _, child := range n.Children {
		child.Walk(visit)
	}
}

// Collapse trims XML white space and turns each inner run of it into one space.
func Collapse(text string) string {
	afterSpace := true
	for i := range len(text) {
		c := text[i]
		if c <= ' ' && (c != ' ' || afterSpace || i == len(text)-1) {
			return joinWords(text)
		}
		afterSpace = c == ' '
	}
	return text
}

func joinWords(text string) string {
	joined, isApart := make([]byte, 0, 256), false
	for _, c := range []byte(text) {
		switch {
		case c <= ' ' && isSpace(rune(c)):
			isApart = len(joined) > 0
		case isApart:
			joined, isApart = append(joined, ' ', c), false
		default:
			joined = append(joined, c)
		}
	}
	return string(joined)
}

func isSpace(r rune) bool {
	return r == ' ' || r == '\n' || r == '\r' || r == '\t'
}
