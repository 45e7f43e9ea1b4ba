package archive

import (
	"cmp"

	"github.com/pdssite/pdssite/generator/internal/codec"
	"github.com/pdssite/pdssite/generator/internal/memo"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/spill"
)

// twins has the parts that labels repeat, each of which waits in the spill once.
type twins struct {
	places  memo.Table[label.Twin, spill.Span]
	records memo.Table[spill.Span, []byte]
}

type treeEncoder struct {
	*codec.Encoder
	// archive is nil within a twin, which is written whole.
	archive *Archive
	err     error
}

// appendDocument writes a tree: its counts first, so that the reader needs only a few
// allocations, and then its elements in document order.
func (a *Archive) appendDocument(e *codec.Encoder, doc *label.Document) error {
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
	tree := treeEncoder{Encoder: e, archive: a}
	tree.element(doc.Root, &label.Node{})
	return tree.err
}

// element writes where a node stands, and then its content or the place of its twin's.
func (t *treeEncoder) element(node, parent *label.Node) {
	inherits := node.Space == parent.Space && node.Prefix == parent.Prefix
	t.Flag(inherits)
	if !inherits {
		t.Text(node.Space, node.Prefix)
	}
	t.Text(node.Name, node.Tail)
	t.Number(node.Line - parent.Line)
	t.Number(node.Order - parent.Order)
	if node.Twin == 0 || t.archive == nil {
		t.Number(0)
		t.content(node)
		return
	}
	place := t.placeOf(node)
	t.Number64(int64(node.Twin))
	t.Number64(place.Offset)
	t.Number64(place.Length)
}

func (t *treeEncoder) placeOf(twin *label.Node) spill.Span {
	place, known := t.archive.twins.places.Get(twin.Twin)
	if known || t.err != nil {
		return place
	}
	apart := treeEncoder{Encoder: new(codec.Encoder)}
	apart.content(twin)
	if place, t.err = t.archive.spill.Add(apart.Record); t.err == nil {
		t.archive.twins.places.Put(twin.Twin, place, 0)
	}
	return place
}

func (t *treeEncoder) content(node *label.Node) {
	t.Text(node.Text)
	t.Number(len(node.Attrs))
	for _, attr := range node.Attrs {
		t.Text(attr.Space, attr.Name, attr.Prefix, attr.Value)
	}
	t.Number(len(node.Children))
	for _, child := range node.Children {
		t.element(child, node)
	}
}

type treeDecoder struct {
	archive *Archive
	// before is the place of the tree, which its twins precede.
	before   int64
	nodes    []label.Node
	children []*label.Node
	attrs    []label.Attr
	err      error
}

// readDocument reads back a tree, or nil where none was stored.
func (a *Archive) readDocument(place spill.Span, arena *label.Arena) (doc *label.Document, err error) {
	tree := treeDecoder{archive: a, before: place.Offset}
	err = a.readBack(place, func(d *codec.Decoder) { doc = tree.document(d, arena) })
	return doc, cmp.Or(tree.err, err)
}

// maxPrepared is the most nodes or attributes for which room is made on the word of a count.
const maxPrepared = 1 << 14

func (t *treeDecoder) document(d *codec.Decoder, arena *label.Arena) *label.Document {
	doc := &label.Document{Encoding: d.Text(), BOM: d.Flag(), Root: new(label.Node)}
	doc.Instructions = codec.List(d, func() label.Instruction {
		return label.Instruction{Target: d.Text(), Data: d.Text(), Line: d.Number()}
	})
	nodes, attrs := min(uint(d.Number()), maxPrepared), min(uint(d.Number()), maxPrepared)
	t.nodes, t.children, t.attrs = arena.Nodes(int(nodes)), make([]*label.Node, nodes), make([]label.Attr, attrs)
	t.element(d, doc.Root, &label.Node{})
	return doc
}

func (t *treeDecoder) element(d *codec.Decoder, node, parent *label.Node) {
	node.Space, node.Prefix = parent.Space, parent.Prefix
	if !d.Flag() {
		node.Space, node.Prefix = d.Text(), d.Text()
	}
	node.Name, node.Tail = d.Text(), d.Text()
	node.Line, node.Order = parent.Line+d.Number(), parent.Order+d.Number()
	node.Twin = label.Twin(d.Number64())
	if node.Twin == 0 {
		t.content(d, node)
		return
	}
	place := spill.Span{Offset: d.Number64(), Length: d.Number64()}
	if place.Offset < 0 || place.Length <= 0 || place.Offset+place.Length > t.before {
		d.Damaged = true
		return
	}
	record, err := t.archive.readTwin(place)
	if err == nil {
		err = decodeRecord(record, func(d *codec.Decoder) { t.content(d, node) })
	}
	t.err = cmp.Or(t.err, err)
}

func (a *Archive) readTwin(place spill.Span) ([]byte, error) {
	if record, known := a.twins.records.Get(place); known {
		return record, nil
	}
	record, err := a.spill.Read(place)
	if err == nil {
		a.twins.records.Put(place, record, len(record))
	}
	return record, err
}

func (t *treeDecoder) content(d *codec.Decoder, node *label.Node) {
	node.Text = d.Text()
	node.Attrs = take(&t.attrs, d.Length())
	for i := range node.Attrs {
		node.Attrs[i] = label.Attr{Space: d.Text(), Name: d.Text(), Prefix: d.Text(), Value: d.Text()}
	}
	children := take(&t.nodes, d.Length())
	node.Children = take(&t.children, len(children))
	for i := range children {
		node.Children[i], children[i].Parent = &children[i], node
		t.element(d, &children[i], node)
	}
}

// take cuts n items off a store, or allocates them.
func take[T any](store *[]T, n int) []T {
	if n == 0 {
		return nil
	} else if n > len(*store) {
		return make([]T, n)
	}
	items := (*store)[:n:n]
	*store = (*store)[n:]
	return items
}
