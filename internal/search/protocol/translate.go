package protocol

import (
	"cmp"
	"context"
	"strings"

	"github.com/pdssite/pdssite/internal/render"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/pdap"
	"github.com/pdssite/pdssite/internal/search/query"
)

// pdapNames are PDAP's parameters that test one field just as this protocol does.
var pdapNames = [...][2]string{
	{field.Target, "TARGET_NAME"}, {field.TargetType, "TARGET_TYPE"}, {field.Investigation, "MISSION_NAME"},
	{field.Instrument, "INSTRUMENT_NAME"}, {field.InstrumentType, "INSTRUMENT_TYPE"}, {field.InstrumentID, "INSTRUMENT_ID"},
	{field.Host, "INSTRUMENT_HOST_NAME"}, {field.DataSet, "DATA_SET_ID"}, {field.StartTime, "START_TIME"}, {field.StopTime, "STOP_TIME"},
	{field.Period, "TIME"},
}

// translate answers search/translate?… with the same conditions as one Lucene
// query, and as a request in each other protocol that can express them. PDAP takes two
// requests, since it keeps products and data sets apart.
func (r *request) translate(ctx context.Context) error {
	r.translating = true
	condition, err := r.condition(ctx)
	if err != nil {
		return err
	}
	parts := conjuncts(condition)
	q := (&printer{lucene: true}).join(parts, "AND")
	converted, err := r.testsConverted(ctx, condition)
	if err != nil {
		return err
	}
	tree := render.NewTree(r.Response.Begin(exchange.StatusOK, render.TypeJSON), render.JSON)
	tree.Object("")
	tree.String("q", q)
	if params, ok := forAPI(parts); ok && !converted {
		tree.String("api", "api/search/1/products?"+params.Encode())
	}
	if params, ok := r.forPDAP(ctx); ok {
		tree.Strings("pdap", []string{
			"pdap?" + params.With("RESOURCE_CLASS", pdap.Product).Encode(), "pdap?" + params.With("RESOURCE_CLASS", pdap.DataSet).Encode(),
		})
	}
	tree.End()
	return nil
}

// testsConverted reports whether a condition is on numbers that labels write in
// another unit, in which the API would read it.
func (r *request) testsConverted(ctx context.Context, condition query.Node) (bool, error) {
	var names []string
	query.Rewrite(condition, func(each query.Node, name string) query.Node {
		if _, exists := each.(query.Exists); !exists && field.IsAttribute(name) {
			names = append(names, field.Written(name))
		}
		return each
	})
	units, err := r.Index.Units(ctx, names)
	return cmp.Or(units...) != "", err
}

// conjuncts returns the conditions that must all hold.
func conjuncts(node query.Node) (parts []query.Node) {
	switch node := node.(type) {
	case query.And:
		for _, part := range node {
			parts = append(parts, conjuncts(part)...)
		}
		return parts
	case query.Boost:
		if node.Factor == 0 {
			return conjuncts(node.Node)
		}
	}
	return []query.Node{node}
}

// alternatives returns the conditions of which one must hold.
func alternatives(node query.Node) (parts []query.Node) {
	either, ok := node.(query.Or)
	if !ok || len(either) == 0 {
		return []query.Node{node}
	}
	for _, part := range either {
		parts = append(parts, alternatives(part)...)
	}
	return parts
}

// forAPI fails for words, unless they are one list of alternatives: only
// keywords searches all text.
func forAPI(parts []query.Node) (params exchange.Params, ok bool) {
	var filters []query.Node
	for _, part := range parts {
		if words := keywords(part); words != "" && params == nil {
			params = params.With("keywords", words)
		} else {
			filters = append(filters, part)
		}
	}
	p := &printer{}
	return params.With("q", p.join(filters, "and")), !p.hasWords
}

func keywords(node query.Node) string {
	var list []string
	for _, each := range alternatives(node) {
		words, ok := each.(query.Words)
		if !ok || strings.ContainsAny(words.Text, `"“”`) {
			return ""
		}
		list = append(list, wordOrPhrase(words.Text))
	}
	return strings.Join(list, " ")
}

// forPDAP fails unless each condition is a list of values for a parameter of its own.
func (r *request) forPDAP(ctx context.Context) (params exchange.Params, ok bool) {
	var parts []query.Node
	for _, group := range r.Params.Groups() {
		if group.Name == latitude || group.Name == longitude {
			params = params.With(strings.ToUpper(group.Name), strings.Join(group.Values, ","))
		} else if node, err := r.parameter(ctx, group); err != nil {
			return nil, false
		} else if node != nil {
			parts = append(parts, conjuncts(node)...)
		}
	}
	for _, part := range parts {
		var added exchange.Params
		for _, each := range alternatives(part) {
			param := pdapParameter(each)
			if param.Name == "" || params.Has(param.Name) || added != nil && !added.Has(param.Name) {
				return nil, false
			}
			added = append(added, param)
		}
		params = append(params, added...)
	}
	return params, true
}

func pdapParameter(node query.Node) exchange.Param {
	for _, names := range pdapNames {
		isTime := isTime(names[0])
		if equal, ok := node.(query.Equal); ok && equal.Field == names[0] && (!isTime || !strings.ContainsAny(equal.Pattern, "*?")) {
			return exchange.Param{Name: names[1], Value: strings.ReplaceAll(equal.Pattern, ",", `\,`)}
		}
		if span, ok := node.(query.Range); ok && span.Field == names[0] && isTime && !span.Low.Exclusive && !span.High.Exclusive {
			return exchange.Param{Name: names[1], Value: span.Low.Value + "/" + span.High.Value}
		}
	}
	return exchange.Param{}
}

// printer writes a condition in Lucene's syntax, or else in that of the API's q.
type printer struct {
	lucene, hasWords bool
}

func (p *printer) either(lucene, api string) string {
	if p.lucene {
		return lucene
	}
	return api
}

func (p *printer) join(parts []query.Node, operator string) string {
	texts := make([]string, len(parts))
	for i, part := range parts {
		texts[i] = p.print(part)
	}
	return cmp.Or(strings.Join(texts, " "+operator+" "), "*")
}

func (p *printer) print(node query.Node) string {
	switch node := node.(type) {
	case query.And:
		return "(" + p.join(node, p.either("AND", "and")) + ")"
	case query.Or:
		if len(node) == 0 {
			return p.print(query.Not{Node: query.And{}})
		}
		return "(" + p.join(alternatives(node), p.either("OR", "or")) + ")"
	case query.Not:
		return p.either("NOT ", "not ") + p.print(node.Node)
	case query.Optional:
		if p.lucene {
			return p.print(query.Or{node.Node, query.And{}})
		}
	case query.Boost:
		return "(" + p.print(node.Node) + ")" + p.either("^"+render.Score(node.Factor), "")
	case query.Words:
		p.hasWords = true
		return wordOrPhrase(node.Text)
	case query.Exists:
		return node.Field + p.either(":*", " exists")
	case query.Equal:
		if _, isNumber := field.Number.Key(node.Pattern); isNumber && !node.Quoted {
			return node.Field + p.either(":", " eq ") + node.Pattern
		}
		return node.Field + p.either(":", " eq ") + quote(node.Pattern)
	case query.Range:
		return p.printRange(node)
	}
	return "*"
}

func (p *printer) printRange(r query.Range) string {
	low, high := quoteBound(r.Low), quoteBound(r.High)
	opening, closing, above, lowTo, below := ":[", "]", " ge ", " le ", " le "
	if r.Low.Exclusive {
		opening, above, lowTo = ":{", " gt ", " lt "
	}
	if r.High.Exclusive {
		closing, below = "}", " lt "
	}
	switch {
	case p.lucene:
		return r.Field + opening + low + " TO " + high + closing
	case high == "*":
		return r.Field + above + low
	case low == "*":
		return r.Field + below + high
	}
	return low + lowTo + r.Field + below + high
}

func quoteBound(bound query.Bound) string {
	if bound.Value != "" && strings.Trim(bound.Value, "0123456789.-") == "" {
		return bound.Value
	}
	if bound.Value == "" {
		return "*"
	}
	return quote(query.Literal(bound.Value))
}

func wordOrPhrase(pattern string) string {
	if pattern != "" && strings.Trim(pattern, "abcdefghijklmnopqrstuvwxyz0123456789_*?") == "" {
		return pattern
	}
	return quote(pattern)
}

// quote keeps a pattern's wildcards and escapes.
func quote(pattern string) string {
	quoted, escaped := []byte{'"'}, false
	for _, c := range []byte(pattern) {
		if c == '"' && !escaped {
			quoted = append(quoted, '\\')
		}
		quoted, escaped = append(quoted, c), c == '\\' && !escaped
	}
	if escaped {
		quoted = append(quoted, '\\')
	}
	return string(quoted) + `"`
}
