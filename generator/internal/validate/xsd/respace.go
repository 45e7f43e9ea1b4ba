package xsd

import (
	"slices"

	"github.com/pdssite/pdssite/internal/pds4/label"
)

// respacing is a value whose white space its type changes.
type respacing struct {
	node  *label.Node
	attr  *label.Attr // nil for the element's text
	value string
}

// respace returns the tree itself if nothing changes, and else a copy, since
// others may be reading it. The changes are in document order.
func respace(root *label.Node, changes []respacing) *label.Node {
	if changes == nil {
		return root
	}
	count := 0
	root.Walk(func(*label.Node) bool { count++; return true })
	c := copier{make([]label.Node, count), make([]*label.Node, count), changes}
	return c.copy(root, nil)
}

type copier struct {
	nodes    []label.Node
	children []*label.Node
	changes  []respacing
}

func (c *copier) copy(node, parent *label.Node) *label.Node {
	twin, count := &c.nodes[0], len(node.Children)
	*twin = *node
	twin.Parent, twin.Children = parent, c.children[:count:count]
	c.nodes, c.children = c.nodes[1:], c.children[count:]
	for ; len(c.changes) > 0 && c.changes[0].node == node; c.changes = c.changes[1:] {
		if change := c.changes[0]; change.attr == nil {
			twin.Text = change.value
		} else {
			twin.Attrs = slices.Clone(twin.Attrs)
			twin.Attrs[slices.Index(node.Attrs, *change.attr)].Value = change.value
		}
	}
	for i, child := range node.Children {
		twin.Children[i] = c.copy(child, twin)
	}
	return twin
}
