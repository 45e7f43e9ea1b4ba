package xpath

import "slices"

type path struct {
	absolute bool
	steps    []*step
	// sameEverywhere says that one result serves the whole document. Without
	// that, "//name" in a rule for every field would take quadratic time.
	sameEverywhere bool
}

type step struct {
	deep       bool  // it follows "//"
	primary    *Expr // in place of an axis and a test
	axis       axis
	test       nodeTest
	predicates []*Expr
	positional bool // a predicate may depend on the position
}

func (p *path) expr() *Expr {
	x := &Expr{path: p, isNodes: true, push: p.push}
	if len(p.steps) == 0 {
		return x
	}
	last := p.steps[len(p.steps)-1]
	x.isNodes = last.primary == nil || last.primary.isNodes
	switch {
	case p.sameEverywhere:
		x.push = p.pushRemembered
	case p.absolute || len(p.steps) > 1:
	case last.primary == nil && last.axis == childAxis && last.test.kind == elementNode && last.predicates == nil:
		x.child = &last.test
		x.push = func(e *Env) {
			if e.item.kind == elementNode {
				e.elementsBelow(e.item.node, &last.test, false)
			} else {
				last.push(e)
			}
		}
	default:
		x.push = last.push
	}
	return x
}

func (p *path) pushRemembered(e *Env) {
	e.Strayed = true
	if items, known := e.absolute[p]; known {
		e.stack = append(e.stack, items...)
		return
	}
	mark := len(e.stack)
	p.push(e)
	if e.absolute == nil {
		e.absolute = map[*path][]Item{}
	}
	e.absolute[p] = e.save(e.stack[mark:])
}

func (p *path) push(e *Env) {
	mark, steps := len(e.stack), p.steps
	if p.absolute {
		e.Strayed = true
		e.add(e.root)
	} else {
		steps[0].push(e)
		steps = steps[1:]
	}
	outer := e.focus
	for _, s := range steps {
		switch {
		case len(e.stack) == mark:
		case !s.deep:
			e.apply(mark, s)
		case s.primary == nil && s.axis == childAxis && !s.positional:
			e.apply(mark, &step{axis: descendantAxis, test: s.test, predicates: s.predicates})
		default:
			e.apply(mark, &step{axis: descendantOrSelfAxis})
			e.apply(mark, s)
		}
	}
	e.focus = outer
}

// apply replaces the nodes above the mark with what a step leads to from them.
func (e *Env) apply(mark int, s *step) {
	end := len(e.stack)
	for i := mark; i < end; i++ {
		e.focus = focus{e.stack[i], i - mark + 1, end - mark}
		e.contextNode()
		s.push(e)
	}
	e.keep(mark, end)
	if len(e.stack) > mark+1 && (end > mark+1 || s.primary != nil) {
		if slices.ContainsFunc(e.stack[mark:], func(item Item) bool { return item.kind.isNode() }) {
			e.sortNodes(mark)
		}
	}
}

func (e *Env) contextNode() Item {
	if !e.item.kind.isNode() {
		fail("a path cannot start from the value %s", describe([]Item{e.item}))
	}
	return e.item
}

// sortNodes puts the items above the mark in document order, each once.
func (e *Env) sortNodes(mark int) {
	nodes := e.stack[mark:]
	for _, item := range nodes {
		if !item.kind.isNode() {
			fail("found the value %s where nodes are expected", describe([]Item{item}))
		}
	}
	slices.SortFunc(nodes, documentOrder)
	e.stack = e.stack[:mark+len(slices.Compact(nodes))]
}

func (s *step) push(e *Env) {
	mark := len(e.stack)
	if s.primary != nil {
		s.primary.push(e)
	} else {
		e.walk(e.contextNode(), s.axis, &s.test)
	}
	for _, predicate := range s.predicates {
		e.filter(mark, predicate)
	}
	if s.axis > parentAxis {
		slices.Reverse(e.stack[mark:])
	}
}

// filter keeps those items above the mark for which the predicate holds.
func (e *Env) filter(mark int, predicate *Expr) {
	outer, end, kept := e.focus, len(e.stack), mark
	for i := mark; i < end; i++ {
		e.focus = (focus{e.stack[i], i - mark + 1, end - mark})
		if e.holds(predicate) {
			e.stack[kept] = e.stack[i]
			kept++
		}
	}
	e.stack, e.focus = e.stack[:kept], outer
}

func (e *Env) holds(predicate *Expr) bool {
	if predicate.test != nil {
		return predicate.test(e)
	}
	mark := len(e.stack)
	items := e.eval(predicate)
	e.stack = e.stack[:mark]
	if len(items) == 1 && items[0].kind.isNumber() {
		return items[0].number == float64(e.position)
	}
	return truth(items)
}

func union(_ string, left, right *Expr) *Expr {
	return &Expr{isNodes: true, branches: []*Expr{left, right}, push: func(e *Env) {
		mark := len(e.stack)
		left.push(e)
		right.push(e)
		e.sortNodes(mark)
	}}
}

func intersection(operator string, left, right *Expr) *Expr {
	return &Expr{isNodes: true, push: func(e *Env) {
		mark := len(e.stack)
		left.push(e)
		e.sortNodes(mark)
		middle := len(e.stack)
		right.push(e)
		e.sortNodes(middle)
		kept := slices.DeleteFunc(e.stack[mark:middle], func(item Item) bool {
			_, shared := slices.BinarySearchFunc(e.stack[middle:], item, documentOrder)
			return shared == (operator == "except")
		})
		e.stack = e.stack[:mark+len(kept)]
	}}
}
