package compiled

import (
	"reflect"
	"text/template/parse"
)

// compiler turns nodes into steps. A called template is compiled in place.
type compiler struct {
	*Template
	// scope has the variables in the order of their places in a run.
	scope []variable
}

type variable struct {
	name string
	kind reflect.Type
}

func unsupported(*run, reflect.Value) { giveUp() }

// declare also ends recursive templates, since each call declares its own $.
func (c *compiler) declare(name string, kind reflect.Type) (place int, fits bool) {
	c.scope = append(c.scope, variable{name, kind})
	return len(c.scope) - 1, len(c.scope) <= maxVariables
}

func (c *compiler) leave(depth int) { c.scope = c.scope[:depth] }

func (c *compiler) template(name string, dot reflect.Type) step {
	defer c.leave(len(c.scope))
	called := c.set.Lookup(name)
	place, fits := c.declare("$", dot)
	if !fits || called == nil || called.Tree == nil {
		return unsupported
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
	for i := 0; list != nil && i < len(list.Nodes); i++ {
		next := c.node(list.Nodes[i], dot)
		if next == nil {
			steps = append(steps, unsupported)
			break
		}
		steps = append(steps, next)
	}
	return func(r *run, dot reflect.Value) {
		for _, each := range steps {
			each(r, dot)
		}
	}
}

// node returns nil for what it cannot compile.
func (c *compiler) node(node parse.Node, dot reflect.Type) step {
	switch node := node.(type) {
	case *parse.TextNode:
		return func(r *run, _ reflect.Value) { r.out.Write(node.Text) }
	case *parse.ActionNode:
		if len(node.Pipe.Decl) > 0 {
			return c.declaration(node.Pipe, dot)
		}
		return escaped(c.command(node.Pipe.Cmds[0], dot), node.Pipe.Cmds[1:])
	case *parse.IfNode:
		return c.choice(&node.BranchNode, dot)
	case *parse.WithNode:
		return c.with(&node.BranchNode, dot)
	case *parse.RangeNode:
		return c.loop(&node.BranchNode, dot)
	case *parse.TemplateNode:
		if argument := c.pipe(node.Pipe, dot); argument != nil {
			called := c.template(node.Name, argument.kind)
			return func(r *run, dot reflect.Value) { called(r, argument.of(r, dot)) }
		}
	}
	return nil
}

func (c *compiler) declaration(pipe *parse.PipeNode, dot reflect.Type) step {
	v := c.command(pipe.Cmds[0], dot)
	if v == nil || pipe.IsAssign || len(pipe.Cmds) > 1 {
		return nil
	}
	place, fits := c.declare(pipe.Decl[0].Ident[0], v.kind)
	if !fits {
		return nil
	}
	return func(r *run, dot reflect.Value) { r.variables[place] = v.of(r, dot) }
}

func (c *compiler) choice(node *parse.BranchNode, dot reflect.Type) step {
	holds := c.condition(node.Pipe, dot)
	if holds == nil {
		return nil
	}
	then, otherwise := c.list(node.List, dot), c.list(node.ElseList, dot)
	return func(r *run, dot reflect.Value) {
		if holds(r, dot) {
			then(r, dot)
		} else {
			otherwise(r, dot)
		}
	}
}

func (c *compiler) with(node *parse.BranchNode, dot reflect.Type) step {
	v := c.pipe(node.Pipe, dot)
	if v == nil {
		return nil
	}
	then, otherwise := c.list(node.List, v.kind), c.list(node.ElseList, dot)
	return func(r *run, dot reflect.Value) {
		if inner := v.of(r, dot); isTrue(inner) {
			then(r, inner)
		} else {
			otherwise(r, dot)
		}
	}
}

func (c *compiler) loop(node *parse.BranchNode, dot reflect.Type) step {
	v := c.pipe(node.Pipe, dot)
	if v == nil || v.kind.Kind() != reflect.Slice || node.ElseList != nil {
		return nil
	}
	body := c.list(node.List, v.kind.Elem())
	return func(r *run, dot reflect.Value) {
		items := v.of(r, dot)
		for i := range items.Len() {
			body(r, items.Index(i))
		}
	}
}
