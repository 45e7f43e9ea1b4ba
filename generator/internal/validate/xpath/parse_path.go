package xpath

import (
	"slices"
	"strings"
)

var kindTests = map[string]kind{
	"node": 0, "text": textNode, "element": elementNode, "attribute": attributeNode, "document-node": documentNode,
}

func (p *parser) path() *Expr {
	variables := p.variables
	separator := p.acceptOne("/", "//")
	route := &path{absolute: separator != ""}
	if separator == "/" && !p.startsStep() {
		return route.expr()
	}
	for {
		next := p.step()
		next.deep = separator == "//"
		route.steps = append(route.steps, next)
		separator = p.acceptOne("/", "//")
		if separator == "" {
			break
		}
	}
	if only := route.steps[0]; len(route.steps) == 1 && !route.absolute && only.primary != nil && only.predicates == nil {
		return only.primary
	}
	route.sameEverywhere = route.absolute && variables == p.variables
	return route.expr()
}

func (p *parser) startsStep() bool {
	t := p.peek(0)
	return t.kind != symbolToken || slices.Contains([]string{"*", "@", ".", "..", "(", "$"}, t.text)
}

func (p *parser) startsKindTest() bool {
	t := p.peek(0)
	_, known := kindTests[t.text]
	return known && t.kind == nameToken && p.is(1, "(")
}

func (p *parser) step() *step {
	s := &step{}
	switch named := p.peek(0).kind == nameToken; {
	case p.accept(".."):
		s.axis = parentAxis
	case p.accept("@"):
		s.axis, s.test = attributeAxis, p.nodeTest(attributeNode)
	case named && p.is(1, "::"):
		name := p.next().text
		p.next()
		index := slices.Index(axisNames[:], name)
		if index < 0 {
			unsupported("the axis %s::", name)
		}
		s.axis = axis(index)
		if s.axis == attributeAxis {
			s.test = p.nodeTest(attributeNode)
		} else {
			s.test = p.nodeTest(elementNode)
		}
	case p.is(0, "*"), named && !p.is(1, "("), p.startsKindTest():
		s.test = p.nodeTest(elementNode)
		if s.test.kind == attributeNode {
			s.axis = attributeAxis
		}
	default:
		s.primary = p.primary()
	}
	for p.accept("[") {
		positions := p.positions
		predicate := p.sequence()
		p.expect("]")
		s.predicates = append(s.predicates, predicate)
		s.positional = s.positional || positions != p.positions || predicate.test == nil && !predicate.isNodes
	}
	return s
}

func (p *parser) nodeTest(principal kind) nodeTest {
	if !p.startsKindTest() {
		return p.nameTest(principal)
	}
	test := nodeTest{kind: kindTests[p.next().text]}
	p.expect("(")
	if (test.kind == elementNode || test.kind == attributeNode) && !p.is(0, ")") {
		test = p.nameTest(test.kind)
	}
	if !p.accept(")") {
		unsupported("a node test with a type")
	}
	return test
}

func (p *parser) nameTest(principal kind) nodeTest {
	if p.accept("*") {
		return nodeTest{kind: principal}
	}
	name := p.name()
	if p.is(0, "(") {
		unsupported("the node test %s()", name)
	}
	if local, anySpace := strings.CutPrefix(name, "*:"); anySpace {
		return nodeTest{kind: principal, name: local}
	}
	space, local := p.split(name)
	return nodeTest{kind: principal, hasSpace: true, space: space, name: strings.TrimPrefix(local, "*")}
}

// sequenceType reads a type such as xs:integer+, and returns its test.
func (p *parser) sequenceType() func([]Item) bool {
	if p.accept("empty-sequence", "(", ")") {
		return func(items []Item) bool { return len(items) == 0 }
	}
	fits := p.itemType()
	occurrence := p.acceptOne("?", "*", "+")
	return func(items []Item) bool {
		return (len(items) > 0 || occurrence == "?" || occurrence == "*") &&
			(len(items) < 2 || occurrence == "+" || occurrence == "*") &&
			!slices.ContainsFunc(items, func(item Item) bool { return !fits(item) })
	}
}

func (p *parser) itemType() func(Item) bool {
	if p.accept("item", "(", ")") {
		return func(Item) bool { return true }
	}
	if p.startsKindTest() {
		test := p.nodeTest(elementNode)
		return func(item Item) bool { return item.kind.isNode() && test.matches(item) }
	}
	target := p.atomicType(p.name())
	if kindNames[target.kind] != target.name {
		unsupported("a test for the type xs:%s", target.name)
	}
	return func(item Item) bool {
		return item.kind == target.kind || item.kind == integerValue && target.kind == decimalValue
	}
}
