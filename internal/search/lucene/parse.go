// Package lucene parses the Search Protocol's q, which has Lucene's syntax:
//
//	sequence = { either }                       clauses side by side
//	either   = both { ("OR" | "||") both }
//	both     = unary { ("AND" | "&&") unary }
//	unary    = { "NOT" | "!" | "-" | "+" } [ field ":" ] value [ "^" number ]
//	value    = word | '"' phrase '"' | "(" sequence ")" | range | (">" | ">=" | "<" | "<=") word
//	range    = ("[" | "{") bound "TO" bound ("]" | "}")
//
// It departs from Lucene where that would surprise. The operators are Boolean,
// with the usual precedence, and NOT is a plain complement. Colons need no
// escape in a value, a time, a pasted LID or a name such as
// pds:Time_Coordinates.pds:start_date_time.
package lucene

import (
	"strconv"

	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/query"
)

// Options says how to read a query.
type Options struct {
	query.Vocabulary
	// DefaultField is searched by clauses that name none. It is AllText unless set.
	DefaultField string
	// RequireAll joins clauses that stand side by side with AND instead of OR.
	RequireAll bool
	// OnWord, if set, hears of each bare word and its position, from 1.
	OnWord func(word string, position int)
}

type parser struct {
	scanner
	Options
	depth int
	// searchable is set by the first clause that is more than stop words.
	searchable bool
}

// Parse reads a query. One of only stop words matches nothing. An error of syntax is a *query.Error.
func Parse(text string, options Options) (query.Node, error) {
	p := &parser{scanner: scanner{text: []rune(text)}, Options: options}
	node, err := p.sequence(options.DefaultField)
	if err == nil && !p.atEnd() {
		err = p.fault(`this ")" closes nothing`, `remove it, or write \) to search for it`)
	}
	if err == nil && !p.searchable {
		return query.Or{}, nil
	}
	return query.Spread(node), err
}

// sequence reads clauses up to a closing parenthesis. Those that start with a
// plus are required, and make the unmarked ones matter only for ranking.
func (p *parser) sequence(field string) (query.Node, error) {
	var conditions, unmarked []query.Node
	anyRequired := false
	for p.skipSpace(); !p.atEnd() && p.peek() != ')'; p.skipSpace() {
		required, excluded := p.atSign('+'), p.atSign('-') || p.atSign('!') || p.atOperator("NOT")
		node, err := p.either(field)
		if err != nil {
			return nil, err
		}
		if required || excluded || p.RequireAll {
			conditions = append(conditions, node)
		} else {
			unmarked = append(unmarked, node)
		}
		anyRequired = anyRequired || required
	}
	switch {
	case len(unmarked) == 0:
	case anyRequired:
		conditions = append(conditions, query.Optional{Node: query.AnyOf(unmarked)})
	default:
		conditions = append([]query.Node{query.AnyOf(unmarked)}, conditions...)
	}
	return allOf(conditions), nil
}

func (p *parser) either(field string) (query.Node, error) {
	parts, err := p.joined("OR", "||", func() (query.Node, error) { return p.both(field) })
	return query.AnyOf(parts), err
}

func (p *parser) both(field string) (query.Node, error) {
	parts, err := p.joined("AND", "&&", func() (query.Node, error) { return p.unary(field) })
	return allOf(parts), err
}

func (p *parser) joined(word, symbol string, part func() (query.Node, error)) ([]query.Node, error) {
	var parts []query.Node
	for {
		node, err := part()
		if err != nil {
			return nil, err
		}
		parts = append(parts, node)
		p.skipSpace()
		if !p.skipOperator(word) && !p.skipOperator(symbol) {
			return parts, nil
		}
	}
}

func (p *parser) unary(field string) (query.Node, error) {
	p.skipSpace()
	switch {
	case p.atSign('+'):
		p.at++
		return p.nested(func() (query.Node, error) { return p.unary(field) })
	case p.atSign('-') || p.atSign('!'):
		p.at++
	case p.skipOperator("NOT"):
	default:
		node, err := p.clause(field)
		if err != nil {
			return nil, err
		}
		return p.boosted(node)
	}
	node, err := p.nested(func() (query.Node, error) { return p.unary(field) })
	return query.Not{Node: node}, err
}

func (p *parser) nested(parse func() (query.Node, error)) (query.Node, error) {
	if p.depth == exchange.MaxDepth {
		return nil, p.fault("the query is nested more than "+strconv.Itoa(exchange.MaxDepth)+" levels deep", "remove some parentheses")
	}
	p.depth++
	node, err := parse()
	p.depth--
	return node, err
}

func (p *parser) group(field string) (query.Node, error) {
	opening := p.at
	p.at++
	p.skipSpace()
	if p.peek() == ')' {
		return nil, faultAt(opening, "these parentheses are empty", "remove them")
	}
	node, err := p.nested(func() (query.Node, error) { return p.sequence(field) })
	if err != nil {
		return nil, err
	}
	if p.atEnd() {
		return nil, faultAt(opening, `this "(" is never closed`, `add ")", or write \( to search for it`)
	}
	p.at++
	return node, nil
}

func (p *parser) boosted(node query.Node) (query.Node, error) {
	const largest = 1000
	switch {
	case p.peek() == '~':
		return nil, p.fault("fuzzy and proximity searches are not supported", `use the wildcards * and ?, or write \~ to search for it`)
	case p.peek() != '^':
		return node, nil
	}
	caret := p.at
	p.at++
	factor, err := strconv.ParseFloat(p.word(""), 64)
	if err != nil || !(factor >= 0 && factor <= largest) {
		return nil, faultAt(caret, `"^" needs a number from 0 to 1000`, `write mars^2, or \^ to search for it`)
	}
	return query.Boost{Node: node, Factor: factor}, nil
}
