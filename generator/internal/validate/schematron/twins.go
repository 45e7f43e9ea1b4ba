package schematron

import (
	"slices"

	"github.com/pdssite/pdssite/internal/pds4/label"
)

// visitRepeated is visit, done once for twins whose ancestors have the same names. Most
// rules look no further than their element's content, and pass. Only the elements for
// which that was not so are offered to the rules again.
func (r *run) visitRepeated(node *label.Node) {
	if node.Twin == 0 {
		r.visit(node)
		return
	}
	key := node.Twin
	for above := node.Parent; above != nil; above = above.Parent {
		key = key.With(0, above.Space).With(0, above.Name)
	}
	if unsettled, known := r.twins.Get(key); known {
		r.revisit(node, unsettled)
		return
	}
	from := len(r.unsettled)
	r.visit(node)
	unsettled := slices.Clone(r.unsettled[from:])
	for i := range unsettled {
		unsettled[i] -= node.Order
	}
	r.twins.Put(key, unsettled, 8*len(unsettled))
}

// revisit checks the elements that lie so far, in Order, after a twin's start.
func (r *run) revisit(twin *label.Node, unsettled []int) {
	twin.Walk(func(node *label.Node) bool {
		if len(unsettled) > 0 && node.Order == twin.Order+unsettled[0] {
			r.check(node)
			unsettled = unsettled[1:]
		}
		return len(unsettled) > 0
	})
}
