package xpath

import (
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/validate/datatype"
)

// parser descends the grammar, loosest operator first, and builds the closures
// as it goes.
type parser struct {
	tokens []token
	scope  *Scope
	// Counts of what has been met. Comparing them before and after a part of
	// the expression tells what that part depends on.
	variables, positions int
}

func (p *parser) peek(ahead int) token {
	if ahead < len(p.tokens) {
		return p.tokens[ahead]
	}
	return token{}
}

func (p *parser) is(ahead int, text string) bool {
	t := p.peek(ahead)
	return t.kind != stringToken && t.text == text
}

func (p *parser) next() token {
	t := p.peek(0)
	p.tokens = p.tokens[min(1, len(p.tokens)):]
	return t
}

// accept consumes the words if they come next, all of them.
func (p *parser) accept(words ...string) bool {
	for i, word := range words {
		if !p.is(i, word) {
			return false
		}
	}
	p.tokens = p.tokens[min(len(words), len(p.tokens)):]
	return true
}

// acceptOne consumes and returns whichever of the words comes next, or "".
func (p *parser) acceptOne(words ...string) string {
	if t := p.peek(0); t.kind != stringToken && slices.Contains(words, t.text) {
		return p.next().text
	}
	return ""
}

func (p *parser) expect(text string) {
	if !p.accept(text) {
		p.unexpected()
	}
}

func (p *parser) unexpected() {
	switch {
	case len(p.tokens) == 0:
		fail("the expression ends too soon")
	case p.is(0, "||"), p.is(0, "=>"), p.is(0, "!"), p.is(0, "{"), p.is(0, "$"):
		unsupported("the XPath 3 syntax at %q", p.peek(0).text)
	}
	fail("%q is out of place", p.peek(0).text)
}

func (p *parser) name() string {
	if p.peek(0).kind != nameToken {
		p.unexpected()
	}
	return p.next().text
}

func (p *parser) list() []*Expr {
	parts := []*Expr{p.single()}
	for p.accept(",") {
		parts = append(parts, p.single())
	}
	return parts
}

func (p *parser) sequence() *Expr { return concatenation(p.list()) }

func (p *parser) single() *Expr {
	switch {
	case p.accept("if", "("):
		condition := p.sequence()
		p.expect(")")
		p.expect("then")
		yes := p.single()
		p.expect("else")
		return conditional(condition, yes, p.single())
	case p.accept("for", "$"):
		return p.loop("return", forEach)
	case p.accept("some", "$"):
		return p.loop("satisfies", quantified(true))
	case p.accept("every", "$"):
		return p.loop("satisfies", quantified(false))
	}
	return p.binary(0)
}

func (p *parser) loop(keyword string, build func(slot int, over, body *Expr) *Expr) *Expr {
	name, outer := p.name(), p.scope
	p.expect("in")
	over := p.single()
	p.scope = outer.withLoop(name)
	slot := p.scope.variable.slot
	defer func() { p.scope = outer }()
	if p.accept(",", "$") {
		return build(slot, over, p.loop(keyword, build))
	}
	p.expect(keyword)
	return build(slot, over, p.single())
}

// levels lists the binary operators, loosest first.
var levels = [...]struct {
	operators []string
	chains    bool
	build     func(operator string, left, right *Expr) *Expr
}{
	{[]string{"or"}, true, logical},
	{[]string{"and"}, true, logical},
	{[]string{"=", "!=", "<", "<=", ">", ">=", "eq", "ne", "lt", "le", "gt", "ge", "is", "<<", ">>"}, false, comparison},
	{[]string{"to"}, false, integerRange},
	{[]string{"+", "-"}, true, arithmetic},
	{[]string{"*", "div", "idiv", "mod"}, true, arithmetic},
	{[]string{"|", "union"}, true, union},
	{[]string{"intersect", "except"}, true, intersection},
}

func (p *parser) binary(level int) *Expr {
	if level == len(levels) {
		return p.typed()
	}
	left := p.binary(level + 1)
	for more := true; more; more = levels[level].chains {
		operator := p.acceptOne(levels[level].operators...)
		if operator == "" {
			break
		}
		left = levels[level].build(operator, left, p.binary(level+1))
	}
	return left
}

func (p *parser) typed() *Expr {
	x := p.unary()
	if p.accept("cast", "as") {
		x = castExpr(x, p.atomicType(p.name()), p.accept("?"))
	}
	if p.accept("castable", "as") {
		x = castable(x, p.atomicType(p.name()), p.accept("?"))
	}
	if p.accept("treat", "as") {
		x = treat(x, p.sequenceType())
	}
	if p.accept("instance", "of") {
		x = instanceOf(x, p.sequenceType())
	}
	return x
}

func (p *parser) unary() *Expr {
	switch p.acceptOne("-", "+") {
	case "-":
		return arithmetic("*", constant(integerItem(-1)), p.unary())
	case "+":
		return arithmetic("*", constant(integerItem(1)), p.unary())
	}
	return p.path()
}

// split resolves a name. One without a prefix is in no namespace.
func (p *parser) split(name string) (space, local string) {
	if prefix, local, found := strings.Cut(name, ":"); found {
		return p.scope.namespace(prefix), local
	}
	return "", name
}

func (p *parser) primary() *Expr {
	switch t := p.peek(0); {
	case t.kind == stringToken:
		return constant(stringItem(p.next().text))
	case t.kind == numberToken:
		return constant(numberLiteral(p.next().text))
	case t.kind == nameToken:
		return p.call()
	case p.accept("$"):
		p.variables++
		return p.scope.reference(p.name())
	case p.accept("."):
		return contextItem()
	case p.accept("(", ")"):
		return constant()
	}
	p.expect("(")
	x := p.sequence()
	p.expect(")")
	return x
}

func (p *parser) call() *Expr {
	name := p.name()
	p.expect("(")
	var args []*Expr
	if !p.accept(")") {
		args = p.list()
		p.expect(")")
	}
	space, local := p.split(name)
	if space == datatype.Namespace && len(args) == 1 {
		return castExpr(args[0], p.atomicType(name), true)
	}
	f, known := lookUpFunction(local)
	if !known || space != "" && space != functionNamespace {
		unsupported("the function %s()", name)
	}
	if len(args) == 0 && f.usesContext {
		args = []*Expr{contextItem()}
	}
	if len(args) < f.least || len(args) > f.most {
		unsupported("%s() with %d arguments", name, len(args))
	}
	switch local {
	case "position", "last":
		p.positions++
	case "current":
		p.variables++
	}
	return f.build(args)
}
