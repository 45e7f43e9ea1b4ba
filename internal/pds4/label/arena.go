package label

// maxSlab is the most nodes that are allocated together, or kept for reuse.
const maxSlab = 4096

// maxChain is how much text is read before a document is again parsed whole. Copied
// twins keep in memory the document in which they were last parsed.
const maxChain = 2 << 20

// Arena lends the memory for one tree after another. Nodes are the largest part
// of what a build allocates, and on a large archive each collection is costly.
// A nil Arena allocates anew.
type Arena struct {
	// nodes has the latest tree, and spare the one before, whose twins that may have copied.
	nodes, spare []Node
	twins        []twinRead
	chain        int
	// met has some of the elements of its latest trees.
	met []Twin
}

// Nodes returns blank nodes. Those that it returned before must be out of use.
func (a *Arena) Nodes(count int) []Node {
	if a == nil || count > maxSlab {
		return make([]Node, count)
	}
	a.nodes, a.spare, a.twins = a.spare, a.nodes, nil
	clear(a.nodes)
	if count > cap(a.nodes) {
		a.nodes = make([]Node, count)
	}
	a.nodes = a.nodes[:count]
	return a.nodes
}

// keep offers the twins of a document of some length to the next.
func (a *Arena) keep(twins []twinRead, length int) {
	a.chain += length
	if a.chain > maxChain {
		twins, a.chain = nil, 0
	}
	a.twins = twins
}
