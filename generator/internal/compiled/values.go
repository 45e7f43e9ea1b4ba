package compiled

import (
	"html/template"
	"reflect"
	"slices"
	"text/template/parse"
)

// value is an expression. Functions return nil for one that they cannot compile.
type value struct {
	kind reflect.Type
	of   func(r *run, dot reflect.Value) reflect.Value
}

func isPlain(pipe *parse.PipeNode) bool {
	return pipe != nil && len(pipe.Decl) == 0 && len(pipe.Cmds) == 1
}

func (c *compiler) pipe(pipe *parse.PipeNode, dot reflect.Type) *value {
	if !isPlain(pipe) {
		return nil
	}
	return c.command(pipe.Cmds[0], dot)
}

func (c *compiler) command(command *parse.CommandNode, dot reflect.Type) *value {
	if name, called := command.Args[0].(*parse.IdentifierNode); called {
		return call(reflect.ValueOf(c.functions[name.Ident]), c.operands(command.Args[1:], dot)...)
	}
	if len(command.Args) > 1 {
		return nil
	}
	return c.operand(command.Args[0], dot)
}

func (c *compiler) operands(nodes []parse.Node, dot reflect.Type) (values []*value) {
	for _, node := range nodes {
		values = append(values, c.operand(node, dot))
	}
	return values
}

func (c *compiler) operand(node parse.Node, dot reflect.Type) *value {
	here := &value{dot, func(_ *run, dot reflect.Value) reflect.Value { return dot }}
	switch node := node.(type) {
	case *parse.DotNode:
		return here
	case *parse.FieldNode:
		return here.follow(node.Ident)
	case *parse.StringNode:
		text := reflect.ValueOf(node.Text)
		return &value{text.Type(), func(*run, reflect.Value) reflect.Value { return text }}
	case *parse.VariableNode:
		for place, each := range slices.Backward(c.scope) {
			if each.name == node.Ident[0] {
				held := &value{each.kind, func(r *run, _ reflect.Value) reflect.Value { return r.variables[place] }}
				return held.follow(node.Ident[1:])
			}
		}
	}
	return nil
}

// follow takes fields and methods by name.
func (v *value) follow(names []string) *value {
	if v == nil || len(names) == 0 {
		return v
	}
	holder := v.kind
	if holder.Kind() == reflect.Pointer {
		holder = holder.Elem()
	}
	if holder.Kind() != reflect.Struct {
		return nil
	}
	if method, found := reflect.PointerTo(holder).MethodByName(names[0]); found {
		return call(method.Func, v).follow(names[1:])
	}
	field, found := holder.FieldByName(names[0])
	if !found || !field.IsExported() {
		return nil
	}
	within := &value{field.Type, func(r *run, dot reflect.Value) reflect.Value {
		return reflect.Indirect(v.of(r, dot)).FieldByIndex(field.Index)
	}}
	return within.follow(names[1:])
}

// call takes only arguments of exactly the function's types.
func call(function reflect.Value, arguments ...*value) *value {
	if !function.IsValid() || function.Type().NumOut() != 1 || function.Type().IsVariadic() || function.Type().NumIn() != len(arguments) {
		return nil
	}
	for i, each := range arguments {
		if each == nil || each.kind != function.Type().In(i) {
			return nil
		}
	}
	return &value{function.Type().Out(0), func(r *run, dot reflect.Value) reflect.Value {
		values := make([]reflect.Value, len(arguments))
		for i, each := range arguments {
			values[i] = each.of(r, dot)
		}
		return function.Call(values)[0]
	}}
}

func (c *compiler) condition(pipe *parse.PipeNode, dot reflect.Type) func(*run, reflect.Value) bool {
	if v := c.pipe(pipe, dot); v != nil {
		return func(r *run, dot reflect.Value) bool { return isTrue(v.of(r, dot)) }
	}
	if !isPlain(pipe) {
		return nil
	}
	operator, v := pipe.Cmds[0].Args[0].String(), c.operands(pipe.Cmds[0].Args[1:], dot)
	switch {
	case slices.Contains(v, nil) || c.functions[operator] != nil:
	case operator == "not" && len(v) == 1:
		return func(r *run, dot reflect.Value) bool { return !isTrue(v[0].of(r, dot)) }
	case operator == "or" && len(v) == 2:
		return func(r *run, dot reflect.Value) bool { return isTrue(v[0].of(r, dot)) || isTrue(v[1].of(r, dot)) }
	case operator == "ne" && len(v) == 2 && v[0].kind == plainText && v[1].kind == plainText:
		return func(r *run, dot reflect.Value) bool { return v[0].of(r, dot).String() != v[1].of(r, dot).String() }
	}
	return nil
}

func isTrue(v reflect.Value) bool {
	switch v.Kind() {
	case reflect.String, reflect.Slice:
		return v.Len() > 0
	case reflect.Bool, reflect.Int, reflect.Pointer:
		return !v.IsZero()
	case reflect.Struct:
		return true
	}
	truth, meaningful := template.IsTrue(v.Interface())
	if !meaningful {
		giveUp()
	}
	return truth
}
