package render

import (
	"bufio"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/jsontext"
)

// Syntax is a way to write a Tree.
type Syntax uint8

const (
	// JSON ignores the names of the root and of a list's items.
	JSON Syntax = iota
	// SolrXML names an element for its type, as <str name="title">, and
	// ignores the same names as JSON.
	SolrXML
	// PlainXML names an element for its member, as <title>. One whose name XML
	// does not allow is <entry name="…">.
	PlainXML
)

// Tree streams nested objects and lists, so that one piece of code can write
// an answer in each Syntax.
type Tree struct {
	w      *bufio.Writer
	syntax Syntax
	open   []level
}

type level struct {
	element             string
	list, keyed, filled bool
}

// NewTree starts a document or a fragment, which ends with its root's End.
func NewTree(w *bufio.Writer, syntax Syntax) *Tree {
	return &Tree{w: w, syntax: syntax, open: make([]level, 0, 8)}
}

// Syntax returns the syntax that is being written.
func (t *Tree) Syntax() Syntax { return t.syntax }

// Writer returns the writer below, for XML that is not a tree of this kind.
func (t *Tree) Writer() *bufio.Writer { return t.w }

// Err returns the error of an earlier write.
func (t *Tree) Err() error { return Err(t.w) }

// Object opens an object.
func (t *Tree) Object(name string) { t.Element("lst", name, false) }

// Map opens an object whose names are data, so PlainXML makes entries of them all.
func (t *Tree) Map(name string) {
	t.Object(name)
	t.open[len(t.open)-1].keyed = true
}

// List opens a list.
func (t *Tree) List(name string) { t.Element("arr", name, true) }

// Element opens an object or list that SolrXML calls by another name than lst
// or arr, or that has attributes in XML.
func (t *Tree) Element(solrName, name string, list bool, attributes ...string) {
	element := ""
	switch {
	case t.syntax != JSON:
		element = t.beginXML(solrName, name, attributes)
		Raw(t.w, "\n")
	case list:
		_, _ = t.w.Write(append(t.beginJSON(name), '['))
	default:
		_, _ = t.w.Write(append(t.beginJSON(name), '{'))
	}
	t.open = append(t.open, level{element: element, list: list})
}

// End closes the innermost object or list.
func (t *Tree) End() {
	last := t.open[len(t.open)-1]
	t.open = t.open[:len(t.open)-1]
	switch {
	case t.syntax != JSON:
		Raw(t.w, "</", last.element, ">\n")
		return
	case last.list:
		_ = t.w.WriteByte(']')
	default:
		_ = t.w.WriteByte('}')
	}
	if len(t.open) == 0 {
		Raw(t.w, "\n")
	}
}

// String adds text.
func (t *Tree) String(name, value string) { t.leaf("str", name, value, true) }

// Optional adds text unless it is empty.
func (t *Tree) Optional(name, value string) {
	if value != "" {
		t.String(name, value)
	}
}

// Date adds an instant.
func (t *Tree) Date(name, value string) { t.leaf("date", name, value, true) }

// Int adds a whole number.
func (t *Tree) Int(name string, value int) { t.leaf("int", name, strconv.Itoa(value), false) }

// Score adds a score.
func (t *Tree) Score(name string, value float64) { t.leaf("float", name, Score(value), false) }

// Strings adds a list of text.
func (t *Tree) Strings(name string, values []string) {
	t.List(name)
	for _, value := range values {
		t.String("value", value)
	}
	t.End()
}

// Score formats a score at single precision, on which all processors agree.
func Score(value float64) string {
	text := strconv.FormatFloat(float64(float32(min(value, 1e30))), 'f', -1, 32)
	if !strings.Contains(text, ".") {
		text += ".0"
	}
	return text
}

func (t *Tree) leaf(solrName, name, text string, quoted bool) {
	switch {
	case t.syntax != JSON:
		element := t.beginXML(solrName, name, nil)
		Text(t.w, text)
		Raw(t.w, "</", element, ">\n")
	case quoted:
		_, _ = t.w.Write(jsontext.AppendString(t.beginJSON(name), text))
	default:
		_, _ = t.w.Write(append(t.beginJSON(name), text...))
	}
}

// beginJSON returns what comes before a value, in the writer's own memory if that has room.
func (t *Tree) beginJSON(name string) []byte {
	json := t.w.AvailableBuffer()
	if len(t.open) == 0 {
		return json
	}
	parent := &t.open[len(t.open)-1]
	if parent.filled {
		json = append(json, ',')
	}
	parent.filled = true
	if !parent.list {
		json = append(jsontext.AppendString(json, name), ':')
	}
	return json
}

func (t *Tree) beginXML(solrName, name string, attributes []string) (element string) {
	var named, keyed bool
	if len(t.open) > 0 {
		named, keyed = !t.open[len(t.open)-1].list, t.open[len(t.open)-1].keyed
	}
	element = solrName
	if t.syntax == PlainXML {
		element, named = name, keyed || !isXMLName(name)
		if named {
			element = "entry"
		}
	}
	if named {
		attributes = append([]string{"name", name}, attributes...)
	}
	Tag(t.w, element, attributes...)
	Raw(t.w, ">")
	return element
}
