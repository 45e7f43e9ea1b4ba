package xpath

import (
	"slices"

	"github.com/pdssite/pdssite/internal/pds4/label"
)

type axis uint8

const (
	childAxis axis = iota
	attributeAxis
	selfAxis
	descendantAxis
	descendantOrSelfAxis
	followingSiblingAxis // this and the rest lead out of a node
	followingAxis
	parentAxis // this and the rest run backwards
	ancestorAxis
	ancestorOrSelfAxis
	precedingSiblingAxis
	precedingAxis
)

var axisNames = [...]string{
	"child", "attribute", "self", "descendant", "descendant-or-self", "following-sibling", "following",
	"parent", "ancestor", "ancestor-or-self", "preceding-sibling", "preceding",
}

// nodeTest selects nodes. Its zero value selects all of them.
type nodeTest struct {
	kind        kind
	hasSpace    bool
	space, name string
}

func (t *nodeTest) named(space, name string) bool {
	return (t.name == name || t.name == "") && (!t.hasSpace || t.space == space)
}

func (t *nodeTest) matches(item Item) bool {
	if t.kind != item.kind {
		return t.kind == 0
	}
	space, _, name := item.name()
	return t.named(space, name)
}

func (e *Env) offer(item Item, test *nodeTest) {
	if test.matches(item) {
		e.add(item)
	}
}

// walk pushes the nodes on an axis that pass the test, nearest first.
func (e *Env) walk(from Item, along axis, test *nodeTest) {
	e.Strayed = e.Strayed || along > descendantOrSelfAxis
	if along == selfAxis || along == descendantOrSelfAxis || along == ancestorOrSelfAxis {
		e.offer(from, test)
	}
	switch along {
	case childAxis, descendantAxis, descendantOrSelfAxis:
		e.below(from, test, along != childAxis)
	case attributeAxis:
		for i := 0; from.kind == elementNode && i < len(from.node.Attrs); i++ {
			if from.node.Attrs[i].Space != label.XMLNS {
				e.offer(Attribute(from.node, i), test)
			}
		}
	case parentAxis, ancestorAxis, ancestorOrSelfAxis:
		for above, ok := from.parent(); ok; above, ok = above.parent() {
			e.offer(above, test)
			if along == parentAxis {
				break
			}
		}
	case followingSiblingAxis, precedingSiblingAxis:
		if parent, ok := from.parent(); ok && from.kind != attributeNode {
			e.beside(from, parent, along, test)
		}
	case followingAxis, precedingAxis:
		e.beside(from, e.root, along, test)
	}
}

func (e *Env) below(from Item, test *nodeTest, deep bool) {
	switch from.kind {
	case documentNode:
		e.offer(Element(from.node), test)
		if deep {
			e.below(Element(from.node), test, deep)
		}
	case elementNode:
		if test.kind == elementNode {
			e.elementsBelow(from.node, test, deep)
		} else {
			e.nodesBelow(from.node, test, deep)
		}
	}
}

// elementsBelow is nodesBelow for the tests that nearly every step has.
func (e *Env) elementsBelow(node *label.Node, test *nodeTest, deep bool) {
	for _, child := range node.Children {
		if test.named(child.Space, child.Name) {
			e.add(Element(child))
		}
		if deep && len(child.Children) > 0 {
			e.elementsBelow(child, test, true)
		}
	}
}

// onlyChild counts the children that pass the test, and returns the last.
func onlyChild(node *label.Node, test *nodeTest) (last *label.Node, count int) {
	for _, child := range node.Children {
		if test.named(child.Space, child.Name) {
			last, count = child, count+1
		}
	}
	return last, count
}

func (e *Env) nodesBelow(node *label.Node, test *nodeTest, deep bool) {
	if node.Text != "" {
		e.offer(Item{kind: textNode, node: node, index: leadingText}, test)
	}
	for _, child := range node.Children {
		e.offer(Element(child), test)
		if deep {
			e.nodesBelow(child, test, true)
		}
		if child.Tail != "" {
			e.offer(Item{kind: textNode, node: child, index: tailText}, test)
		}
	}
}

// beside pushes the nodes within an ancestor that lie wholly to one side.
func (e *Env) beside(from, within Item, along axis, test *nodeTest) {
	mark, backwards := len(e.stack), along >= parentAxis
	e.below(within, test, along == followingAxis || along == precedingAxis)
	kept := slices.DeleteFunc(e.stack[mark:], func(item Item) bool {
		if backwards {
			return documentOrder(item, from) >= 0 || encloses(item, from)
		}
		return documentOrder(item, from) <= 0 || encloses(from, item)
	})
	e.stack = e.stack[:mark+len(kept)]
	if backwards {
		slices.Reverse(kept)
	}
}

func encloses(outer, inner Item) bool {
	for above, ok := inner.parent(); ok; above, ok = above.parent() {
		if above == outer {
			return true
		}
	}
	return false
}
