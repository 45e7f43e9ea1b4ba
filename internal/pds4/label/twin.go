package label

import "hash/maphash"

// Twin stands for all of an element, as it is written and with the namespaces around it,
// within one run of the program. Labels made from one template repeat most of their
// classes, and work that depends on nothing outside one can be done once for its twins.
//
// It is 0 for an element that is small, or that its Arena has not lately met before.
type Twin uint64

// minTwin is the fewest bytes of markup for which a look-up is less work than the element.
const minTwin = 200

// twinSeed differs from run to run, so that no label can be made to pass for another.
var twinSeed = maphash.MakeSeed()

// With stands for the element together with something else on which work depends.
func (t Twin) With(number int, text string) Twin {
	return Twin(maphash.Comparable(twinSeed, [3]uint64{uint64(t), uint64(number), maphash.String(twinSeed, text)}))
}

// scopeOf stands for a list of bindings, given what stands for all but its last.
func scopeOf(outer uint64, prefix, space string) uint64 {
	return maphash.Comparable(twinSeed, binding{prefix, space, outer})
}

// twinOf notes that an element was met.
func (a *Arena) twinOf(markup string, scope uint64) Twin {
	if a == nil || len(markup) < minTwin {
		return 0
	}
	if a.met == nil {
		a.met = make([]Twin, 1<<12)
	}
	twin := Twin(maphash.String(twinSeed, markup) ^ scope)
	if place := &a.met[twin%Twin(len(a.met))]; *place != twin {
		*place = twin
		return 0
	}
	return twin
}

// Last returns the last element within n, or n itself.
func (n *Node) Last() *Node {
	for len(n.Children) > 0 {
		n = n.Children[len(n.Children)-1]
	}
	return n
}
