package query

// Rewrite returns a tree in which each condition on a field has been replaced.
func Rewrite(node Node, replace func(condition Node, field string) Node) Node {
	switch n := node.(type) {
	case And:
		return And(rewriteEach(n, replace))
	case Or:
		return Or(rewriteEach(n, replace))
	case Not:
		return Not{Rewrite(n.Node, replace)}
	case Optional:
		return Optional{Rewrite(n.Node, replace)}
	case Boost:
		return Boost{Rewrite(n.Node, replace), n.Factor}
	case Holding:
		return Holding{Rewrite(n.Node, replace)}
	case Exists:
		return replace(n, n.Field)
	case Equal:
		return replace(n, n.Field)
	case Range:
		return replace(n, n.Field)
	}
	return node
}

func rewriteEach(parts []Node, replace func(Node, string) Node) []Node {
	rewritten := make([]Node, len(parts))
	for i, part := range parts {
		rewritten[i] = Rewrite(part, replace)
	}
	return rewritten
}

// On returns the same Equal, Range or Exists for another field.
func On(field string, condition Node) Node {
	switch n := condition.(type) {
	case Equal:
		n.Field = field
		return n
	case Range:
		n.Field = field
		return n
	}
	return Exists{field}
}
