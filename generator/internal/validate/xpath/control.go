package xpath

import "slices"

func contextItem() *Expr {
	return &Expr{isContext: true, push: func(e *Env) { e.add(e.item) }}
}

func concatenation(parts []*Expr) *Expr {
	if len(parts) == 1 {
		return parts[0]
	}
	if !slices.ContainsFunc(parts, func(x *Expr) bool { return !x.isConstant }) {
		var items []Item
		for _, part := range parts {
			items = append(items, part.constant...)
		}
		return constant(items...)
	}
	return &Expr{push: func(e *Env) {
		for _, part := range parts {
			part.push(e)
		}
	}}
}

func conditional(condition, yes, no *Expr) *Expr {
	choose := func(e *Env) *Expr {
		if e.truth(condition) {
			return yes
		}
		return no
	}
	if yes.test != nil && no.test != nil {
		return boolean(func(e *Env) bool { return choose(e).test(e) })
	}
	return &Expr{push: func(e *Env) { choose(e).push(e) }}
}

func logical(operator string, left, right *Expr) *Expr {
	if operator == "or" {
		return boolean(func(e *Env) bool { return e.truth(left) || e.truth(right) })
	}
	return boolean(func(e *Env) bool { return e.truth(left) && e.truth(right) })
}

func forEach(slot int, over, body *Expr) *Expr {
	return &Expr{push: func(e *Env) {
		mark := len(e.stack)
		items := e.eval(over)
		end := len(e.stack)
		for i := range items {
			e.slot(slot).items = items[i : i+1]
			body.push(e)
		}
		e.keep(mark, end)
	}}
}

// quantified builds "some", which stops at the first true, or "every".
func quantified(stopAt bool) func(slot int, over, body *Expr) *Expr {
	return func(slot int, over, body *Expr) *Expr {
		return boolean(func(e *Env) bool {
			mark, result := len(e.stack), !stopAt
			items := e.eval(over)
			for i := 0; i < len(items) && result != stopAt; i++ {
				e.slot(slot).items = items[i : i+1]
				result = e.truth(body)
			}
			e.stack = e.stack[:mark]
			return result
		})
	}
}

func instanceOf(x *Expr, fits func([]Item) bool) *Expr {
	return boolean(func(e *Env) bool {
		mark := len(e.stack)
		result := fits(e.eval(x))
		e.stack = e.stack[:mark]
		return result
	})
}

func treat(x *Expr, fits func([]Item) bool) *Expr {
	return &Expr{push: func(e *Env) {
		mark := len(e.stack)
		x.push(e)
		if !fits(e.stack[mark:]) {
			fail("%s is not of the type that the rule demands", describe(e.stack[mark:]))
		}
	}}
}
