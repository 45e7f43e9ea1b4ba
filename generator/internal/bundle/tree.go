package bundle

import "github.com/pdssite/pdssite/internal/pds4/label"

// document writes a tree: its counts first, so that the reader needs only a few
// allocations, and then its elements in document order.
func (e *encoder) document(doc *label.Document) []byte {
	e.reset()
	e.text(doc.Encoding)
	e.flag(doc.BOM)
	e.number(len(doc.Instructions))
	for _, instruction := range doc.Instructions {
		e.text(instruction.Target, instruction.Data)
		e.number(instruction.Line)
	}
	nodes, attrs := 0, 0
	doc.Root.Walk(func(node *label.Node) bool {
		nodes, attrs = nodes+1, attrs+len(node.Attrs)
		return true
	})
	e.number(nodes)
	e.number(attrs)
	e.node(doc.Root, &label.Node{})
	return e.record
}

func (e *encoder) node(node, parent *label.Node) {
	inherits := node.Space == parent.Space && node.Prefix == parent.Prefix
	if e.flag(inherits); !inherits {
		e.word(node.Space, node.Prefix)
	}
	e.word(node.Name, node.Tail)
	e.text(node.Text)
	e.number(node.Line - parent.Line)
	e.number(node.Order - parent.Order)
	e.number(len(node.Attrs))
	for _, attr := range node.Attrs {
		e.word(attr.Space, attr.Name, attr.Prefix, attr.Value)
	}
	e.number(len(node.Children))
	for _, child := range node.Children {
		e.node(child, node)
	}
}

type treeDecoder struct {
	*decoder
	nodes    []label.Node
	children []*label.Node
	attrs    []label.Attr
}

func (d *decoder) document(arena *label.Arena) *label.Document {
	doc := &label.Document{Encoding: d.text(), BOM: d.flag()}
	doc.Instructions = decodeList(d, func() label.Instruction {
		return label.Instruction{Target: d.text(), Data: d.text(), Line: d.number()}
	})
	nodes, attrs := d.length(), d.length()
	tree := treeDecoder{d, arena.Nodes(nodes), make([]*label.Node, nodes), make([]label.Attr, attrs)}
	doc.Root = new(label.Node)
	tree.fill(doc.Root, &label.Node{})
	return doc
}

func (t *treeDecoder) fill(node, parent *label.Node) {
	if node.Space, node.Prefix = parent.Space, parent.Prefix; !t.flag() {
		node.Space, node.Prefix = t.word(), t.word()
	}
	node.Name, node.Tail, node.Text = t.word(), t.word(), t.text()
	node.Line, node.Order = parent.Line+t.number(), parent.Order+t.number()
	node.Attrs = take(t.decoder, &t.attrs, t.length())
	for i := range node.Attrs {
		node.Attrs[i] = label.Attr{Space: t.word(), Name: t.word(), Prefix: t.word(), Value: t.word()}
	}
	children := take(t.decoder, &t.nodes, t.length())
	node.Children = take(t.decoder, &t.children, len(children))
	for i := range children {
		node.Children[i], children[i].Parent = &children[i], node
		t.fill(&children[i], node)
	}
}

// take cuts n items off a store.
func take[T any](d *decoder, store *[]T, n int) []T {
	if n == 0 || n > len(*store) {
		d.damaged = d.damaged || n > 0
		return nil
	}
	items := (*store)[:n:n]
	*store = (*store)[n:]
	return items
}
