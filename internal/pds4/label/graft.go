package label

import "strings"

// twinRead is an outermost twin of a document, with all on which its reading depended.
type twinRead struct {
	node   *Node
	markup string
	// scope and depth are those around it, and items counts what it has towards MaxElements.
	scope        uint64
	depth, items int
}

// lookAhead is how many of the last document's twins may be missing in a row before the rest are given up.
const lookAhead = 4

// noteTwin lists an element that has just been read, in place of the twins within it.
func (p *parser) noteTwin(node *Node, markup string) {
	for len(p.twins) > 0 && p.twins[len(p.twins)-1].node.Order > node.Order {
		p.twins = p.twins[:len(p.twins)-1]
	}
	p.twins = append(p.twins, twinRead{node, markup, p.scope(), len(p.open), p.items + 1 - node.Order})
}

// graft reads the element at hand by copying it from the last document, if that had it next.
func (p *parser) graft() bool {
	for i := range min(len(p.expect), lookAhead) {
		twin := &p.expect[i]
		if twin.depth != len(p.open) || !strings.HasPrefix(p.text[p.at:], twin.markup) || twin.scope != p.scope() ||
			p.items+twin.items > MaxElements {
			continue
		}
		node := p.copy(twin.node, p.open[len(p.open)-1].node, p.currentLine()-twin.node.Line, p.items+1-twin.node.Order)
		p.siblings, p.expect = append(p.siblings, node), p.expect[i+1:]
		p.at, p.items = p.at+len(twin.markup), p.items+twin.items
		p.noteTwin(node, twin.markup)
		return true
	}
	return false
}

// copy returns an element as it is so many lines and items further on.
func (p *parser) copy(original, parent *Node, lines, items int) *Node {
	node := &take(&p.nodes, 1, p.slabSize)[0]
	*node = *original
	node.Parent, node.Line, node.Order = parent, node.Line+lines, node.Order+items
	if len(node.Children) > 0 {
		node.Children = take(&p.children, len(original.Children), p.slabSize)
		for i, child := range original.Children {
			node.Children[i] = p.copy(child, node, lines, items)
		}
	}
	return node
}
