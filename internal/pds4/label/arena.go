package label

// maxSlab is the most nodes that are allocated together, or kept for reuse.
const maxSlab = 4096

// Arena lends the memory for one tree after another. Nodes are the largest part
// of what a build allocates, and on a large archive each collection is costly.
// A nil Arena allocates anew.
type Arena struct {
	nodes []Node
}

// Nodes returns blank nodes. Those that it returned before must be out of use.
func (a *Arena) Nodes(count int) []Node {
	if a == nil || count > maxSlab {
		return make([]Node, count)
	}
	clear(a.nodes)
	if count > cap(a.nodes) {
		a.nodes = make([]Node, count)
	}
	a.nodes = a.nodes[:count]
	return a.nodes
}
