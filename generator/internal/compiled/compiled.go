// Package compiled runs an html/template for one type of data several times faster,
// with the same output.
//
// html/template looks up every field and calls every escaper by name, which takes a
// sixth of a build. This package turns a parse tree into closures once. It knows only
// the constructs that the built-in templates use, and refuses any other. How a value is
// escaped at each place it learns from html/template's own output there.
package compiled

import (
	"bytes"
	"fmt"
	"html/template"
	"reflect"
	"text/template/parse"
)

// Template is safe for concurrent use.
type Template[Data any] struct {
	page step
}

// New compiles one template of a set that has the functions, and has not been executed.
func New[Data any](set *template.Template, name string, functions template.FuncMap) (*Template[Data], error) {
	c := &compiler{set: set, functions: functions, escapers: map[string]*escaper{}}
	page := c.template(name, reflect.TypeFor[Data]())
	return &Template[Data]{page}, c.err
}

// Execute appends the template's output to a buffer.
func (t *Template[Data]) Execute(out *bytes.Buffer, data Data) error {
	r := &run{out: out}
	t.page(r, reflect.ValueOf(data))
	return r.err
}

// run is one execution.
type run struct {
	out       *bytes.Buffer
	variables [maxVariables]reflect.Value
	err       error
}

// maxVariables counts those of a template and of all that lead to it.
const maxVariables = 16

// step writes a part of a page.
type step func(r *run, dot reflect.Value)

// compiler turns nodes into steps. A called template is compiled in place. After
// an error it goes on, with steps that must not be run.
type compiler struct {
	set       *template.Template
	functions template.FuncMap
	// scope has the variables in the order of their places in a run.
	scope []variable
	// before is the text that leads to the current place from the last one between tags.
	before   string
	escapers map[string]*escaper
	err      error
}

type variable struct {
	name string
	kind reflect.Type
}

func (c *compiler) refuse(what any) {
	if c.err == nil {
		c.err = fmt.Errorf("cannot compile %v", what)
	}
}

func (c *compiler) declare(name string, kind reflect.Type) (place int) {
	if c.scope = append(c.scope, variable{name, kind}); len(c.scope) > maxVariables {
		c.refuse("so many variables or calls")
	}
	return len(c.scope) - 1
}

func (c *compiler) leave(depth int) { c.scope = c.scope[:depth] }

func (c *compiler) template(name string, dot reflect.Type) step {
	defer c.leave(len(c.scope))
	called, place := c.set.Lookup(name), c.declare("$", dot)
	if called == nil || called.Tree == nil {
		c.refuse("a call of " + name)
		return nil
	}
	body := c.list(called.Tree.Root, dot)
	return func(r *run, dot reflect.Value) {
		r.variables[place] = dot
		body(r, dot)
	}
}

func (c *compiler) list(list *parse.ListNode, dot reflect.Type) step {
	defer c.leave(len(c.scope))
	var steps []step
	for i := 0; list != nil && i < len(list.Nodes) && c.err == nil; i++ {
		steps = append(steps, c.node(list.Nodes[i], dot))
	}
	return func(r *run, dot reflect.Value) {
		for _, each := range steps {
			each(r, dot)
		}
	}
}

func (c *compiler) node(node parse.Node, dot reflect.Type) step {
	switch node := node.(type) {
	case *parse.TextNode:
		c.before += string(node.Text)
		return func(r *run, _ reflect.Value) { r.out.Write(node.Text) }
	case *parse.ActionNode:
		v := c.pipe(node.Pipe, dot)
		if len(node.Pipe.Decl) == 0 {
			return c.escaped(v)
		}
		place := c.declare(node.Pipe.Decl[0].Ident[0], v.kind)
		return func(r *run, dot reflect.Value) { r.variables[place] = v.of(r, dot) }
	case *parse.IfNode:
		return c.choice(&node.BranchNode, dot, false)
	case *parse.WithNode:
		return c.choice(&node.BranchNode, dot, true)
	case *parse.RangeNode:
		return c.loop(&node.BranchNode, dot)
	case *parse.TemplateNode:
		argument := c.pipe(node.Pipe, dot)
		called := c.template(node.Name, argument.kind)
		return func(r *run, dot reflect.Value) { called(r, argument.of(r, dot)) }
	}
	c.refuse(node)
	return nil
}

// choice compiles if, and with, which enters its value.
func (c *compiler) choice(node *parse.BranchNode, dot reflect.Type, enters bool) step {
	v, inner, before := c.pipe(node.Pipe, dot), dot, c.before
	if enters {
		inner = v.kind
	}
	otherwise := c.list(node.ElseList, dot)
	c.before = before // html/template has both branches end in one context
	then := c.list(node.List, inner)
	return func(r *run, dot reflect.Value) {
		if tested := v.of(r, dot); !isTrue(tested) {
			otherwise(r, dot)
		} else if enters {
			then(r, tested)
		} else {
			then(r, dot)
		}
	}
}

func (c *compiler) loop(node *parse.BranchNode, dot reflect.Type) step {
	defer c.leave(len(c.scope))
	v, names := c.pipe(node.Pipe, dot), node.Pipe.Decl
	if kind := v.kind.Kind(); kind != reflect.Slice && kind != reflect.Array || node.ElseList != nil || len(names) == 1 {
		c.refuse(node)
		return nil
	}
	var index, item int
	if names != nil {
		index, item = c.declare(names[0].Ident[0], reflect.TypeFor[int]()), c.declare(names[1].Ident[0], v.kind.Elem())
	}
	body := c.list(node.List, v.kind.Elem())
	return func(r *run, dot reflect.Value) {
		items := v.of(r, dot)
		for i := range items.Len() {
			if names != nil {
				r.variables[index], r.variables[item] = reflect.ValueOf(i), items.Index(i)
			}
			body(r, items.Index(i))
		}
	}
}
