// Package filter parses the PDS API's q, in both its 2022 and its present form:
//
//	either     = both { "or" both }
//	both       = unary { "and" unary }
//	unary      = "not" unary | "(" either ")" | "*" | comparison
//	comparison = field operator value | field "exists" | "exists" field
//	           | value order field order value
//	operator   = "eq" | "ne" | "like" | "not like" | order
//	order      = "gt" | "ge" | "lt" | "le"
//
// Keywords have any letter case. A value needs quotes only if it has spaces or
// punctuation of the grammar's own.
package filter

import (
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/query"
	"github.com/pdssite/pdssite/internal/search/small"
)

const example = `target_name eq "Mars"`

var (
	orders = []string{"gt", "ge", "lt", "le"}
	// mistaken maps what other languages write to this one's keyword.
	mistaken = map[string]string{
		"=": "eq", "==": "eq", "is": "eq", "!=": "ne", "<>": "ne", "neq": "ne", ">": "gt", ">=": "ge", "gte": "ge",
		"<": "lt", "<=": "le", "lte": "le", "contains": "like", "&&": "and", "&": "and", "||": "or", "|": "or", "!": "not",
	}
)

type parser struct {
	query.Vocabulary
	tokens []token
	depth  int
}

// Parse reads a query. An error of syntax is a *query.Error.
func Parse(text string, vocabulary query.Vocabulary) (query.Node, error) {
	tokens, err := tokenize(text)
	if err != nil {
		return nil, err
	}
	p := &parser{Vocabulary: vocabulary, tokens: tokens}
	node, err := p.either()
	switch next := p.peek(); {
	case err != nil:
		return nil, err
	case next.kind == closing:
		return nil, next.fault(`this ")" closes nothing`, "remove it")
	case next.kind != end:
		return nil, unjoined(next)
	}
	return query.Spread(node), nil
}

func (p *parser) peek() token { return p.tokens[0] }

func (p *parser) next() token {
	first := p.tokens[0]
	if first.kind != end {
		p.tokens = p.tokens[1:]
	}
	return first
}

func (p *parser) skip(keyword string) bool {
	found := p.peek().is(keyword)
	if found {
		p.next()
	}
	return found
}

func (p *parser) either() (query.Node, error) {
	parts, err := p.joined("or", p.both)
	return query.AnyOf(parts), err
}

func (p *parser) both() (query.Node, error) {
	parts, err := p.joined("and", p.unary)
	return query.AllOf(parts), err
}

func (p *parser) joined(keyword string, part func() (query.Node, error)) ([]query.Node, error) {
	var parts []query.Node
	for more := true; more; more = p.skip(keyword) {
		node, err := part()
		if err != nil {
			return nil, err
		}
		parts = append(parts, node)
	}
	return parts, nil
}

func (p *parser) unary() (query.Node, error) {
	first := p.peek()
	if first.kind != opening && !first.is("not") {
		if err := p.CountClause(); err != nil {
			return nil, query.At(first.position, err)
		}
		return p.comparison()
	}
	if p.depth == exchange.MaxDepth {
		return nil, first.fault("the query is nested more than "+strconv.Itoa(exchange.MaxDepth)+" levels deep", "remove some parentheses")
	}
	p.depth++
	defer func() { p.depth-- }()
	p.next()
	if first.kind != opening {
		node, err := p.unary()
		return query.Not{Node: node}, err
	}
	// A client with no filter sends "()".
	if p.peek().kind == closing {
		p.next()
		return query.And{}, nil
	}
	node, err := p.either()
	switch last := p.next(); {
	case err != nil:
		return nil, err
	case last.kind == end:
		return nil, first.fault(`this "(" is never closed`, `add ")"`)
	case last.kind != closing:
		return nil, unjoined(last)
	}
	return node, nil
}

func unjoined(found token) error {
	fix := "join comparisons with and or or, and put a value that has spaces in double quotes"
	if keyword, ok := mistaken[found.text]; ok {
		fix = "write " + keyword
	}
	return found.fault("expected and, or or the end, but found "+found.describe(), fix)
}

func (p *parser) comparison() (query.Node, error) {
	first := p.next()
	switch {
	case first.is("*"):
		return query.And{}, nil
	case first.is("exists") && !p.peek().is("eq", "ne"):
		name, err := p.field(p.next())
		return query.Exists{Field: name}, err
	case len(p.tokens) > 3 && p.peek().is(orders...) && p.tokens[2].is(orders...):
		return p.between(first)
	case first.kind != word || first.is("and", "or"):
		return nil, notAField(first)
	}
	operator := p.next()
	negated := operator.is("not") && p.skip("like")
	if !negated && !operator.is("eq", "ne", "like", "exists") && !operator.is(orders...) {
		return nil, notAnOperator(operator)
	}
	name, err := p.field(first)
	if err != nil || operator.is("exists") {
		return query.Exists{Field: name}, err
	}
	value, err := p.value(operator)
	if operator.is(orders...) {
		return compare(name, operator, value, false), err
	}
	// peppi asks for a LID with `lidvid like`.
	if name == field.LIDVID && operator.is("like") && !strings.ContainsAny(value.text, "*?") && !strings.Contains(value.text, "::") {
		name = field.LID
	}
	negated = negated || operator.is("ne")
	return query.Equal{Field: name, Pattern: value.text, Negate: negated, Quoted: value.kind == quoted, Position: value.position}, err
}

// between reads the rest of `"a" le field le "b"` as one range, so that one
// value of a repeated field must lie within it.
func (p *parser) between(left token) (query.Node, error) {
	leftOperator := p.next()
	name, err := p.field(p.next())
	if err != nil {
		return nil, err
	}
	rightOperator := p.next()
	right, err := p.value(rightOperator)
	if err != nil {
		return nil, err
	}
	if left.kind != word && left.kind != quoted || left.text == "" {
		return nil, left.fault("expected a value, but found "+left.describe(), `write "LOW" le FIELD le "HIGH"`)
	}
	if leftOperator.is("lt", "le") != rightOperator.is("lt", "le") {
		return nil, rightOperator.fault("the two comparisons point in opposite directions", `write "LOW" le FIELD le "HIGH"`)
	}
	both, other := compare(name, leftOperator, left, true), compare(name, rightOperator, right, false)
	if both.Low.Value == "" {
		both.Low = other.Low
	} else {
		both.High = other.High
	}
	return both, nil
}

func compare(name string, operator, value token, valueFirst bool) query.Range {
	bound := query.Bound{Value: small.Replace(value.text, `\\`, `\`, `\`, ""), Exclusive: operator.is("lt", "gt")}
	if operator.is("lt", "le") != valueFirst {
		return query.Range{Field: name, High: bound, Position: value.position}
	}
	return query.Range{Field: name, Low: bound, Position: value.position}
}

func (p *parser) field(name token) (string, error) {
	if name.kind != word {
		return "", notAField(name)
	}
	canonical, err := p.Field(name.text)
	return canonical, query.At(name.position, err)
}

func (p *parser) value(operator token) (token, error) {
	value := p.next()
	if value.kind != quoted && (value.kind != word || value.is("and", "or")) {
		return value, value.fault("expected a value after "+operator.text+", but found "+value.describe(), "write, for example, "+example)
	}
	if operator.is(orders...) && strings.Trim(value.text, `\ `) == "" {
		return value, value.fault("the value is empty", "give one, or use exists")
	}
	return value, nil
}

func notAField(found token) error {
	fix := "write, for example, " + example
	if keyword, ok := mistaken[found.text]; ok && keyword == "not" {
		fix = "write not"
	}
	return found.fault("expected a field's name, but found "+found.describe(), fix)
}

func notAnOperator(found token) error {
	fix := "use eq, ne, gt, ge, lt, le, like or exists, as in " + example
	if keyword, ok := mistaken[strings.ToLower(found.text)]; ok {
		fix = "write " + keyword
	} else if found.kind == end {
		fix += "; the parameter keywords searches for plain words"
	}
	return found.fault("expected an operator, but found "+found.describe(), fix)
}
