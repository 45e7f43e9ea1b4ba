package xsd

import (
	"slices"

	"github.com/pdssite/pdssite/internal/pds4/label"
)

// respacing is a value whose white space its type changes.
type respacing struct {
	order int // the element's
	attr  int // -1 for its text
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
	copied, count, pending := &c.nodes[0], len(node.Children), c.changes
	*copied = *node
	copied.Parent, copied.Children = parent, c.children[:count:count]
	c.nodes, c.children = c.nodes[1:], c.children[count:]
	for ; len(c.changes) > 0 && c.changes[0].order == node.Order; c.changes = c.changes[1:] {
		if change := c.changes[0]; change.attr < 0 {
			copied.Text = change.value
		} else {
			copied.Attrs = slices.Clone(copied.Attrs)
			copied.Attrs[change.attr].Value = change.value
		}
	}
	for i, child := range node.Children {
		copied.Children[i] = c.copy(child, copied)
	}
	// Twins that were given different types may now differ.
	for i := 0; copied.Twin != 0 && i < len(pending)-len(c.changes); i++ {
		copied.Twin = copied.Twin.With(pending[i].order-node.Order+pending[i].attr+1, pending[i].value)
	}
	return copied
}
