package archive

import (
	"github.com/pdssite/pdssite/generator/internal/codec"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

// appendDocument writes a tree: its counts first, so that the reader needs only a few
// allocations, and then its elements in document order.
func appendDocument(e *codec.Encoder, doc *label.Document) {
	e.Text(doc.Encoding)
	e.Flag(doc.BOM)
	e.Number(len(doc.Instructions))
	for _, instruction := range doc.Instructions {
		e.Text(instruction.Target, instruction.Data)
		e.Number(instruction.Line)
	}
	nodes, attrs := 0, 0
	doc.Root.Walk(func(node *label.Node) bool {
		nodes, attrs = nodes+1, attrs+len(node.Attrs)
		return true
	})
	e.Number(nodes)
	e.Number(attrs)
	encodeNode(e, doc.Root, &label.Node{})
}

func encodeNode(e *codec.Encoder, node, parent *label.Node) {
	inherits := node.Space == parent.Space && node.Prefix == parent.Prefix
	e.Flag(inherits)
	if !inherits {
		e.Word(node.Space, node.Prefix)
	}
	e.Word(node.Name, node.Tail)
	e.Text(node.Text)
	e.Number(node.Line - parent.Line)
	e.Number(node.Order - parent.Order)
	e.Number(len(node.Attrs))
	for _, attr := range node.Attrs {
		e.Word(attr.Space, attr.Name, attr.Prefix, attr.Value)
	}
	e.Number(len(node.Children))
	for _, child := range node.Children {
		encodeNode(e, child, node)
	}
}

type treeDecoder struct {
	*codec.Decoder
	nodes    []label.Node
	children []*label.Node
	attrs    []label.Attr
}

func decodeDocument(d *codec.Decoder, arena *label.Arena) *label.Document {
	doc := &label.Document{Encoding: d.Text(), BOM: d.Flag()}
	doc.Instructions = codec.List(d, func() label.Instruction {
		return label.Instruction{Target: d.Text(), Data: d.Text(), Line: d.Number()}
	})
	nodes, attrs := d.Length(), d.Length()
	tree := treeDecoder{d, arena.Nodes(nodes), make([]*label.Node, nodes), make([]label.Attr, attrs)}
	doc.Root = new(label.Node)
	tree.fill(doc.Root, &label.Node{})
	return doc
}

func (t *treeDecoder) fill(node, parent *label.Node) {
	node.Space, node.Prefix = parent.Space, parent.Prefix
	if !t.Flag() {
		node.Space, node.Prefix = t.Word(), t.Word()
	}
	node.Name, node.Tail, node.Text = t.Word(), t.Word(), t.Text()
	node.Line, node.Order = parent.Line+t.Number(), parent.Order+t.Number()
	node.Attrs = take(t.Decoder, &t.attrs, t.Length())
	for i := range node.Attrs {
		node.Attrs[i] = label.Attr{Space: t.Word(), Name: t.Word(), Prefix: t.Word(), Value: t.Word()}
	}
	children := take(t.Decoder, &t.nodes, t.Length())
	node.Children = take(t.Decoder, &t.children, len(children))
	for i := range children {
		node.Children[i], children[i].Parent = &children[i], node
		t.fill(&children[i], node)
	}
}

// take cuts n items off a store.
func take[T any](d *codec.Decoder, store *[]T, n int) []T {
	if n == 0 || n > len(*store) {
		d.Damaged = d.Damaged || n > 0
		return nil
	}
	items := (*store)[:n:n]
	*store = (*store)[n:]
	return items
}
