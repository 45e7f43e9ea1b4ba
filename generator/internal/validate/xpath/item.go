package xpath

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/label"
)

type kind uint8

const (
	documentNode kind = iota + 1
	elementNode
	attributeNode
	textNode
	untypedValue
	stringValue
	booleanValue
	integerValue
	decimalValue
	doubleValue
	dateValue
	dateTimeValue
	timeValue
)

var kindNames = [...]string{
	untypedValue: "untypedAtomic", stringValue: "string", booleanValue: "boolean",
	integerValue: "integer", decimalValue: "decimal", doubleValue: "double",
	dateValue: "date", dateTimeValue: "dateTime", timeValue: "time",
}

// The index of a text node says which of its element's strings it is.
const (
	leadingText = iota
	tailText
)

// Item is a node or an atomic value.
type Item struct {
	kind   kind
	index  int32       // of an attribute, or leadingText or tailText
	node   *label.Node // for the document, its root element
	text   string
	number float64 // also 0 or 1 for a boolean
}

// Document returns the node above a root element.
func Document(root *label.Node) Item { return Item{kind: documentNode, node: root} }

// Element returns an element as an item.
func Element(node *label.Node) Item { return Item{kind: elementNode, node: node} }

// Attribute returns node.Attrs[index] as an item.
func Attribute(node *label.Node, index int) Item {
	return Item{kind: attributeNode, node: node, index: int32(index)}
}

// Node returns the element that the item is or belongs to, or nil for a value.
func (it Item) Node() *label.Node { return it.node }

func stringItem(text string) Item { return Item{kind: stringValue, text: text} }
func integerItem(n int) Item      { return Item{kind: integerValue, number: float64(n)} }

func booleanItem(value bool) Item {
	if value {
		return Item{kind: booleanValue, number: 1}
	}
	return Item{kind: booleanValue}
}

func (k kind) isNode() bool    { return k <= textNode }
func (k kind) isTextual() bool { return k <= stringValue }
func (k kind) isNumber() bool  { return k >= integerValue && k <= doubleValue }
func (k kind) isTime() bool    { return k >= dateValue }

// String returns the item's string value.
func (it Item) String() string {
	switch it.kind {
	case documentNode, elementNode:
		if len(it.node.Children) == 0 {
			return it.node.Text
		}
		return string(appendText(nil, it.node))
	case attributeNode:
		return it.node.Attrs[it.index].Value
	case textNode:
		if it.index == tailText {
			return it.node.Tail
		}
		return it.node.Text
	case booleanValue:
		return strconv.FormatBool(it.number != 0)
	case integerValue, decimalValue:
		if it.number == 0 {
			return "0" // not "-0"
		}
		return strconv.FormatFloat(it.number, 'f', -1, 64)
	case doubleValue:
		return formatDouble(it.number)
	}
	return it.text
}

func appendText(out []byte, node *label.Node) []byte {
	out = append(out, node.Text...)
	for _, child := range node.Children {
		out = append(appendText(out, child), child.Tail...)
	}
	return out
}

func formatDouble(x float64) string {
	size := math.Abs(x)
	if math.IsInf(x, 0) {
		return strings.TrimPrefix(strings.ToUpper(strconv.FormatFloat(x, 'f', -1, 64)), "+")
	}
	if x == 0 || math.IsNaN(x) || size >= 1e-6 && size < 1e6 {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'E', -1, 64), "E")
	if !strings.Contains(mantissa, ".") {
		mantissa += ".0"
	}
	power, _ := strconv.Atoi(exponent)
	return mantissa + "E" + strconv.Itoa(power)
}

func (it Item) atomized() Item {
	if it.kind.isNode() {
		return Item{kind: untypedValue, text: it.String()}
	}
	return it
}

func (it Item) name() (space, prefix, local string) {
	switch it.kind {
	case elementNode:
		return it.node.Space, it.node.Prefix, it.node.Name
	case attributeNode:
		attr := &it.node.Attrs[it.index]
		return attr.Space, attr.Prefix, attr.Name
	}
	return "", "", ""
}

func (it Item) parent() (Item, bool) {
	switch {
	case it.kind == documentNode:
		return it, false
	case it.kind == attributeNode, it.kind == textNode && it.index == leadingText:
		return Element(it.node), true
	case it.node.Parent == nil:
		return Document(it.node), true
	}
	return Element(it.node.Parent), true
}

// place locates a node by the last start tag before it, and a rank among the
// nodes that share that tag.
func (it Item) place() (tag, rank int) {
	switch {
	case it.kind == documentNode:
		return 0, 0
	case it.kind == elementNode:
		return it.node.Order, 0
	case it.kind == attributeNode:
		return it.node.Order, 1 + int(it.index)
	case it.index == leadingText:
		return it.node.Order, 1 + label.MaxAttributes
	}
	last, rank := it.node, 2+label.MaxAttributes
	for ; len(last.Children) > 0; rank++ {
		last = last.Children[len(last.Children)-1]
	}
	return last.Order, rank
}

func documentOrder(a, b Item) int {
	tagA, rankA := a.place()
	tagB, rankB := b.place()
	return cmp.Or(tagA-tagB, rankA-rankB)
}

// truth returns the effective boolean value of a sequence.
func truth(items []Item) bool {
	if len(items) == 0 {
		return false
	}
	first := &items[0]
	switch {
	case first.kind.isNode():
		return true
	case len(items) > 1 || first.kind.isTime():
		fail("%s is neither true nor false", describe(items))
	case first.kind.isTextual():
		return first.text != ""
	}
	return first.number != 0 && !math.IsNaN(first.number)
}

// describe names a sequence in a message.
func describe(items []Item) string {
	switch {
	case len(items) == 0:
		return "nothing"
	case len(items) > 1 && items[0].kind == elementNode:
		return "a list of " + strconv.Itoa(len(items)) + " <" + items[0].node.Tag() + "> elements"
	case len(items) > 1:
		return "a list of " + strconv.Itoa(len(items)) + " values"
	}
	text := []rune(items[0].String())
	return strconv.Quote(string(text[:min(len(text), 80)]))
}
