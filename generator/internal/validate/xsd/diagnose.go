package xsd

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

// The rules that this file checks.
var (
	XSDUnexpectedElement = finding.Declare("xsd.unexpected_element", finding.Error,
		"An element is not allowed where it stands",
		"A class may hold only the elements that its schema lists, and no more often than the schema allows. Names are "+
			"case-sensitive.", "3")
	XSDMissingElement = finding.Declare("xsd.missing_element", finding.Error,
		"A required element is missing",
		"A class must hold every element that its schema marks as required.", "3")
	XSDElementOrder = finding.Declare("xsd.element_order", finding.Error,
		"Elements are out of order",
		"A class's elements must come in the order that its schema gives.", "3")
)

// maxSearched bounds the states looked at for a way to mend a content model.
const maxSearched = 300

// reportMisplaced works out why a child has no edge, and so what to advise.
func (v *validator) reportMisplaced(m *model, at *state, parent *label.Node, index int) {
	child := parent.Children[index]
	if m.declared[name{child.Space, child.Name}] == nil {
		v.reportStranger(m, at, parent, child)
		return
	}
	missing := m.route(at, parent, func(s *state) bool { return s.find(child) != nil })
	earlier, later := parent.Children[:index], parent.Children[index+1:]
	if ahead := slices.IndexFunc(later, func(n *label.Node) bool { return at.find(n) != nil }); missing != nil && ahead >= 0 {
		v.reportOrder(later[ahead], child)
		return
	}
	if missing != nil {
		v.report(XSDMissingElement, child, finding.Tag(parent)+" lacks "+strings.Join(missing, ", then "), "add it before "+finding.Tag(child))
		return
	}
	if before := m.lastPlaceFor(child, earlier); before != nil && before.Name != child.Name {
		v.reportOrder(child, before)
		return
	}
	v.report(XSDUnexpectedElement, child, finding.Tag(parent)+" may not hold another "+finding.Tag(child),
		"remove it; "+expectation(at, parent))
}

func (v *validator) reportOrder(first, second *label.Node) {
	v.report(XSDElementOrder, first, finding.Tag(first)+" is out of order in "+finding.Tag(first.Parent),
		fmt.Sprintf("move it before the %s on line %d", finding.Tag(second), second.Line))
}

// lastPlaceFor returns the last of the siblings that the child could precede.
func (m *model) lastPlaceFor(child *label.Node, siblings []*label.Node) (place *label.Node) {
	at := m.start
	for _, sibling := range siblings {
		if e := at.find(child); e != nil && (sibling.Name == child.Name || m.follow(e).find(sibling) != nil) {
			place = sibling
		}
		at = m.follow(at.find(sibling))
	}
	return place
}

// reportStranger reports a child that the model allows nowhere.
func (v *validator) reportStranger(m *model, at *state, parent, child *label.Node) {
	fix := "remove or move it; " + expectation(at, parent)
	if nearest, ok := finding.Slip(child.Name, localNames(m.declared, child.Space)); ok {
		fix = "did you mean " + tagAt(parent, name{child.Space, nearest}) + "?"
	}
	for _, e := range at.edges {
		if e.local == child.Name {
			fix = "its namespace is wrong: write " + tagAt(parent, e.name)
		}
	}
	v.report(XSDUnexpectedElement, child, finding.Tag(child)+" is not allowed in "+finding.Tag(parent), fix)
}

func (v *validator) reportIncomplete(m *model, at *state, node *label.Node) {
	missing := m.route(at, node, func(s *state) bool { return s.final })
	if missing == nil {
		v.report(XSDMissingElement, node, finding.Tag(node)+" ends too soon", expectation(at, node))
		return
	}
	v.report(XSDMissingElement, node, finding.Tag(node)+" lacks "+strings.Join(missing, ", then "), "add it before </"+finding.Tag(node)[1:])
}

func expectation(at *state, parent *label.Node) string {
	if len(at.edges) == 0 {
		return finding.Tag(parent) + " should end here"
	}
	return "here the schema allows " + finding.Either(edgeNames(at.edges, parent))
}

func edgeNames(edges []*edge, parent *label.Node) []string {
	names := make([]string, len(edges))
	for i, e := range edges {
		names[i] = "an element from another dictionary"
		if e.element != nil {
			names[i] = tagAt(parent, e.name)
		}
	}
	return names
}

// route names the fewest elements that lead from a state to a goal, or is nil.
func (m *model) route(from *state, parent *label.Node, isGoal func(*state) bool) []string {
	cameFrom := map[*state]*state{from: nil}
	for queue := []*state{from}; len(queue) > 0 && len(cameFrom) < maxSearched; queue = queue[1:] {
		if isGoal(queue[0]) {
			return m.steps(cameFrom, queue[0], parent)
		}
		for _, e := range queue[0].edges {
			next := m.follow(e)
			if _, seen := cameFrom[next]; !seen {
				cameFrom[next], queue = queue[0], append(queue, next)
			}
		}
	}
	return nil
}

func (m *model) steps(cameFrom map[*state]*state, end *state, parent *label.Node) (names []string) {
	for ; cameFrom[end] != nil; end = cameFrom[end] {
		ways := slices.DeleteFunc(slices.Clone(cameFrom[end].edges), func(e *edge) bool { return m.follow(e) != end })
		names = append(names, finding.Either(edgeNames(ways, parent)))
	}
	slices.Reverse(names)
	return names
}
