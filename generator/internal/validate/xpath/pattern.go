package xpath

import (
	"slices"

	"github.com/pdssite/pdssite/internal/pds4/label"
)

// Pattern is one alternative of an XSLT match pattern, such as a Schematron
// rule's context. It is matched from its last step upwards.
type Pattern struct {
	path *path
}

// Patterns compiles a match pattern into its alternatives.
func (s *Scope) Patterns(source string) (patterns []Pattern, err error) {
	x, err := s.Compile(source)
	if err != nil {
		return nil, err
	}
	defer catch(&err)
	return alternatives(x), nil
}

func alternatives(x *Expr) []Pattern {
	if x.branches != nil {
		return append(alternatives(x.branches[0]), alternatives(x.branches[1])...)
	}
	if x.path == nil || slices.ContainsFunc(x.path.steps, func(s *step) bool {
		return s.primary != nil || s.axis > attributeAxis || s.test.kind != elementNode && s.test.kind != attributeNode
	}) {
		unsupported("a context other than a path of elements and attributes")
	}
	return []Pattern{{x.path}}
}

// Admits is a quick test of an element's names and those of its ancestors. If
// it is false, the element does not match; if it is sure too, it does.
func (p Pattern) Admits(node *label.Node) (admits, sure bool) {
	sure = true
	for i := len(p.path.steps) - 1; i >= 0; i-- {
		s := p.path.steps[i]
		if node == nil || s.axis != childAxis || !s.test.named(node.Space, node.Name) {
			return false, true
		}
		if s.deep {
			return true, false
		}
		node, sure = node.Parent, sure && s.predicates == nil
	}
	return node == nil || !p.path.absolute, sure
}

// Target says which nodes can match, so that patterns can be indexed.
type Target struct {
	Document, Attribute bool   // else elements
	Name                string // the local name, or "" for any
	Parent              string // the parent's local name, or "" for any
	OnlyRoot            bool
	NeedsAttribute      bool // only an element with attributes can match
}

// Target returns what the pattern's last step demands.
func (p Pattern) Target() Target {
	steps := p.path.steps
	if len(steps) == 0 {
		return Target{Document: true}
	}
	last := steps[len(steps)-1]
	parent := ""
	if len(steps) > 1 && !last.deep {
		parent = steps[len(steps)-2].test.name
	}
	return Target{
		Parent:    parent,
		Attribute: last.axis == attributeAxis,
		Name:      last.test.name,
		OnlyRoot:  p.path.absolute && len(steps) == 1 && !last.deep,
		NeedsAttribute: slices.ContainsFunc(last.predicates, func(x *Expr) bool {
			return x.isNodes && x.path != nil && !x.path.absolute && x.path.steps[0].axis == attributeAxis
		}),
	}
}

// Matches reports whether the current item matches the pattern.
func (e *Env) Matches(p Pattern) (matches bool, err error) {
	defer catch(&err)
	e.begin()
	return e.matchesUpwards(p.path, len(p.path.steps), e.current), nil
}

// matchesUpwards reports whether the first count steps can lead to the item.
func (e *Env) matchesUpwards(p *path, count int, item Item) bool {
	if count == 0 {
		return !p.absolute || item.kind == documentNode
	}
	s := p.steps[count-1]
	if !s.test.matches(item) {
		return false
	}
	parent, _ := item.parent()
	for above, ok := parent, true; ok; above, ok = above.parent() {
		if e.matchesUpwards(p, count-1, above) {
			return s.predicates == nil || e.selects(s, parent, item)
		}
		if !s.deep {
			break
		}
	}
	return false
}

// nthChild stops early, so that "field[1]" is not quadratic in a wide record.
func nthChild(parent *label.Node, test *nodeTest, position float64) *label.Node {
	for _, child := range parent.Children {
		if test.named(child.Space, child.Name) {
			position--
			if position <= 0 {
				return child
			}
		}
	}
	return nil
}

func (e *Env) selects(s *step, parent, item Item) bool {
	e.Strayed = e.Strayed || s.positional || item != e.current
	if first := s.predicates[0].constant; len(s.predicates) == 1 && len(first) == 1 && first[0].kind == integerValue &&
		first[0].number > 0 && parent.kind == elementNode && item.kind == elementNode {
		return nthChild(parent.node, &s.test, first[0].number) == item.node
	}
	if s.positional {
		e.stack, e.focus = e.stack[:0], focus{parent, 1, 1}
		s.push(e)
		return slices.Contains(e.stack, item)
	}
	for _, predicate := range s.predicates {
		e.focus = (focus{item, 1, 1})
		if !e.truth(predicate) {
			return false
		}
	}
	return true
}
