package query

import "strings"

// namesakeSeparator is in no field's name.
const namesakeSeparator = "\x00"

// Namesakes returns one name that stands for several fields, so that a parser
// can treat it as any other. Spread must follow before the tree is evaluated.
func Namesakes(fields []string) string {
	return strings.Join(fields, namesakeSeparator)
}

// Spread turns each condition on Namesakes into alternatives, one for each field.
func Spread(node Node) Node {
	switch node := node.(type) {
	case And:
		return And(spreadEach(node))
	case Or:
		return Or(spreadEach(node))
	case Not:
		return Not{Spread(node.Node)}
	case Optional:
		return Optional{Spread(node.Node)}
	case Boost:
		return Boost{Spread(node.Node), node.Factor}
	case Exists:
		return inAnyField(node.Field, func(name string) Node { return Exists{name} })
	case Equal:
		return inAnyField(node.Field, func(name string) Node { node.Field = name; return node })
	case Range:
		return inAnyField(node.Field, func(name string) Node { node.Field = name; return node })
	}
	return node
}

func spreadEach(parts []Node) []Node {
	spread := make([]Node, len(parts))
	for i, part := range parts {
		spread[i] = Spread(part)
	}
	return spread
}

func inAnyField(namesakes string, condition func(name string) Node) Node {
	var alternatives []Node
	for name := range strings.SplitSeq(namesakes, namesakeSeparator) {
		alternatives = append(alternatives, condition(name))
	}
	return AnyOf(alternatives)
}
