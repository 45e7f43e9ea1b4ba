package xpath

import (
	"github.com/pdssite/pdssite/generator/internal/validate/datatype"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

const functionNamespace = "http://www.w3.org/2005/xpath-functions"

// Scope is the prefixes and variables that an expression may use. Declaring a
// variable gives a new Scope. Compiling is not safe for concurrent use.
type Scope struct {
	shared   *sharedScope
	outer    *Scope
	variable *variable
}

type sharedScope struct {
	namespaces map[string]string
	slots      int
}

type variable struct {
	name, source string
	global       bool
	scope        *Scope // of the source
	slot         int

	compiling bool
	reference *Expr
	err       error
}

// Binding names the value of an expression.
type Binding struct{ Name, Source string }

// NewScope returns a scope with the prefixes and no variables.
func NewScope(namespaces map[string]string) *Scope {
	return &Scope{shared: &sharedScope{namespaces: namespaces}}
}

// Let declares a variable that is evaluated at the Env's current item, when
// first needed. A fault in its source is reported where it is used.
func (s *Scope) Let(b Binding) *Scope {
	return s.with(&variable{name: b.Name, source: b.Source, scope: s})
}

// Globals declares variables that are evaluated once for each document, at its
// top. They may use each other in any order.
func (s *Scope) Globals(bindings []Binding) *Scope {
	inner := s
	for _, b := range bindings {
		inner = inner.with(&variable{name: b.Name, source: b.Source, global: true})
	}
	for each := inner; each != s; each = each.outer {
		each.variable.scope = inner
	}
	return inner
}

// Compile compiles an expression.
func (s *Scope) Compile(source string) (x *Expr, err error) {
	defer catch(&err)
	p := parser{tokens: tokenize(source), scope: s}
	x = p.sequence()
	p.expect("")
	return x, nil
}

func (s *Scope) with(v *variable) *Scope {
	v.slot = s.shared.slots
	s.shared.slots++
	return &Scope{shared: s.shared, outer: s, variable: v}
}

// withLoop declares the variable of a for, some or every.
func (s *Scope) withLoop(name string) *Scope {
	v := &variable{name: name}
	v.reference = &Expr{push: func(e *Env) { e.add(e.slots[v.slot].items[0]) }}
	return s.with(v)
}

func (s *Scope) namespace(prefix string) string {
	if space, ok := s.shared.namespaces[prefix]; ok {
		if space == label.PDS {
			return label.PDS // the same pointer as in labels, so comparing is instant
		}
		return space
	}
	switch prefix {
	case "xs", "xsd":
		return datatype.Namespace
	case "fn":
		return functionNamespace
	case "xsi":
		return label.XSI
	case "xml":
		return label.XML
	}
	fail("the prefix %s is not declared", prefix)
	return ""
}

func (s *Scope) reference(name string) *Expr {
	for ; s.variable != nil; s = s.outer {
		if v := s.variable; v.name == name {
			return v.compile()
		}
	}
	fail("the variable $%s is not declared", name)
	return nil
}

func (v *variable) compile() *Expr {
	if v.compiling {
		fail("the variable $%s depends on itself", v.name)
	}
	if v.reference == nil && v.err == nil {
		v.compiling = true
		value, err := v.scope.Compile(v.source)
		v.compiling, v.err = false, err
		if err == nil {
			v.reference = v.remembering(value)
		}
	}
	if v.err != nil {
		panic(failure{v.err})
	}
	return v.reference
}

func (v *variable) remembering(value *Expr) *Expr {
	if value.isConstant {
		return value
	}
	return &Expr{isNodes: value.isNodes, push: func(e *Env) {
		stamp, at := e.currentStamp, &e.current
		if v.global {
			stamp, at, e.Strayed = e.documentStamp, &e.root, true
		}
		if known := e.slot(v.slot); known.stamp == stamp {
			e.stack = append(e.stack, known.items...)
			return
		}
		mark, outer := len(e.stack), e.focus
		e.focus = focus{*at, 1, 1}
		value.push(e)
		e.focus = outer
		e.slots[v.slot] = slot{e.save(e.stack[mark:]), stamp}
	}}
}
