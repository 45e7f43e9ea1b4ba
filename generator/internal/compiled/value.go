package compiled

import (
	"html/template"
	"reflect"
	"slices"
	"text/template/parse"
)

// value is an expression.
type value struct {
	kind reflect.Type
	of   func(r *run, dot reflect.Value) reflect.Value
}

var (
	plainText = reflect.TypeFor[string]()
	truth     = reflect.TypeFor[bool]()
)

func (c *compiler) unknown(what any) value {
	c.refuse(what)
	return value{kind: truth}
}

func (c *compiler) pipe(pipe *parse.PipeNode, dot reflect.Type) value {
	if pipe == nil || pipe.IsAssign || len(pipe.Cmds) > 1 {
		return c.unknown(pipe)
	}
	words := pipe.Cmds[0].Args
	name, called := words[0].(*parse.IdentifierNode)
	if !called && len(words) == 1 {
		return c.operand(words[0], dot)
	} else if !called {
		return c.unknown(pipe)
	}
	var v []value
	for _, word := range words[1:] {
		v = append(v, c.operand(word, dot))
	}
	switch pair := len(v) == 2 && v[0].kind == v[1].kind; {
	case c.functions[name.Ident] != nil:
		return c.call(reflect.ValueOf(c.functions[name.Ident]), v...)
	case name.Ident == "not" && len(v) == 1:
		return condition(func(r *run, dot reflect.Value) bool { return !isTrue(v[0].of(r, dot)) })
	case name.Ident == "ne" && pair && v[0].kind == plainText:
		return condition(func(r *run, dot reflect.Value) bool { return v[0].of(r, dot).String() != v[1].of(r, dot).String() })
	case name.Ident == "or" && len(v) == 2:
		return either(v[0], v[1])
	}
	return c.unknown(pipe)
}

func condition(holds func(r *run, dot reflect.Value) bool) value {
	return value{truth, func(r *run, dot reflect.Value) reflect.Value { return reflect.ValueOf(holds(r, dot)) }}
}

// either is the first value if that is true. Of two types, it has no fields.
func either(first, second value) value {
	kind := first.kind
	if kind != second.kind {
		kind = reflect.TypeFor[any]()
	}
	return value{kind, func(r *run, dot reflect.Value) reflect.Value {
		if v := first.of(r, dot); isTrue(v) {
			return v
		}
		return second.of(r, dot)
	}}
}

func (c *compiler) operand(node parse.Node, dot reflect.Type) value {
	here := value{dot, func(_ *run, dot reflect.Value) reflect.Value { return dot }}
	switch node := node.(type) {
	case *parse.DotNode:
		return here
	case *parse.FieldNode:
		return c.follow(here, node.Ident)
	case *parse.StringNode:
		text := reflect.ValueOf(node.Text)
		return value{plainText, func(*run, reflect.Value) reflect.Value { return text }}
	case *parse.VariableNode:
		for place, each := range slices.Backward(c.scope) {
			if each.name == node.Ident[0] {
				return c.follow(value{each.kind, func(r *run, _ reflect.Value) reflect.Value { return r.variables[place] }}, node.Ident[1:])
			}
		}
	}
	return c.unknown(node)
}

// follow takes fields and methods by name.
func (c *compiler) follow(v value, names []string) value {
	if len(names) == 0 {
		return v
	}
	if method, found := v.kind.MethodByName(names[0]); found && method.Func.IsValid() {
		return c.follow(c.call(method.Func, v), names[1:])
	}
	holder := v.kind
	if holder.Kind() == reflect.Pointer {
		holder = holder.Elem()
	}
	if holder.Kind() != reflect.Struct {
		return c.unknown("." + names[0])
	}
	field, found := holder.FieldByName(names[0])
	if !found || !field.IsExported() {
		return c.unknown("." + names[0])
	}
	return c.follow(value{field.Type, func(r *run, dot reflect.Value) reflect.Value {
		return reflect.Indirect(v.of(r, dot)).FieldByIndex(field.Index)
	}}, names[1:])
}

// call takes only arguments of exactly the function's types.
func (c *compiler) call(function reflect.Value, arguments ...value) value {
	kind := function.Type()
	fits := kind.NumOut() == 1 && !kind.IsVariadic() && kind.NumIn() == len(arguments)
	for i, each := range arguments {
		fits = fits && each.kind == kind.In(i)
	}
	if !fits {
		return c.unknown("a call of " + kind.String())
	}
	return value{kind.Out(0), func(r *run, dot reflect.Value) reflect.Value {
		values := make([]reflect.Value, len(arguments))
		for i, each := range arguments {
			values[i] = each.of(r, dot)
		}
		return function.Call(values)[0]
	}}
}

func isTrue(v reflect.Value) bool {
	switch v.Kind() {
	case reflect.String, reflect.Slice:
		return v.Len() > 0
	case reflect.Bool, reflect.Int, reflect.Pointer:
		return !v.IsZero()
	}
	holds, _ := template.IsTrue(v.Interface())
	return holds
}
