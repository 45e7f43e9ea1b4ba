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
	return Rewrite(node, func(condition Node, namesakes string) Node {
		var alternatives []Node
		for name := range strings.SplitSeq(namesakes, namesakeSeparator) {
			alternatives = append(alternatives, On(name, condition))
		}
		return AnyOf(alternatives)
	})
}
