// Package quantity reads plain words such as "exposure < 10 ms": which attributes
// they may name, and what filter each would then get.
package quantity

import (
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/unit"
	"github.com/pdssite/pdssite/internal/render"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/query"
	"github.com/pdssite/pdssite/internal/search/small"
)

// operators are pairs of what people write and its sign, the longer of two first.
var operators = strings.Split("<=,<=,>=,>=,≤,<=,≥,>=,<,<,>,>,==,=,=,=,less than,<,smaller than,<,shorter than,<,below,<,under,<,"+
	"more than,>,greater than,>,larger than,>,longer than,>,above,>,over,>,at most,<=,up to,<=,at least,>=,between,between", ",")

// comparison is the first in a text, with the words on each side.
type comparison struct {
	before, after []string
	low, high     query.Bound
	// unit is as the reader wrote it, if that is sure to be one.
	unit string
}

// tokensOf splits at spaces, and around the signs of comparisons other than field:<value.
func tokensOf(typed string) (tokens []string) {
	for _, word := range strings.Fields(typed) {
		if strings.Contains(word, ":") {
			tokens = append(tokens, word)
			continue
		}
		spaced := small.Replace(word, "<=", " <= ", ">=", " >= ", "==", " = ",
			"<", " < ", ">", " > ", "=", " = ", "≤", " ≤ ", "≥", " ≥ ")
		tokens = append(tokens, strings.Fields(spaced)...)
	}
	return tokens
}

// cutOperator returns the sign that some tokens start with, or "", and the rest.
func cutOperator(tokens []string) (sign string, rest []string) {
	for i := 0; i < len(operators); i += 2 {
		length := strings.Count(operators[i], " ") + 1
		if length <= len(tokens) && strings.EqualFold(strings.Join(tokens[:length], " "), operators[i]) {
			return operators[i+1], tokens[length:]
		}
	}
	return "", tokens
}

// cutNumber takes a number from some tokens, and its unit, which may follow with or without a space.
func (c *comparison) cutNumber(tokens []string) (number string, rest []string) {
	if len(tokens) == 0 {
		return "", nil
	}
	const longest = 40
	first, rest := strings.TrimRight(tokens[0], ","), tokens[1:]
	for end := min(len(first), longest); end > 0 && number == ""; end-- {
		if _, ok := field.Number.Key(first[:end]); ok {
			number = first[:end]
		}
	}
	written := first[len(number):]
	if written == "" && len(rest) > 0 && isUnit(rest[0]) {
		written, rest = rest[0], rest[1:]
	}
	if number == "" || written != "" && c.unit != "" && written != c.unit {
		return "", nil
	}
	c.unit = max(c.unit, written)
	return number, rest
}

func findComparison(tokens []string) (c comparison, found bool) {
	for at := 1; at < len(tokens); at++ {
		sign, rest := cutOperator(tokens[at:])
		c = comparison{before: tokens[:at]}
		number, rest := c.cutNumber(rest)
		if sign == "" || number == "" {
			continue
		}
		c.bound(sign, number)
		c.after = rest
		if sign != "between" {
			c.readOtherSide()
			return c, true
		}
		if len(rest) > 0 && strings.EqualFold(rest[0], "and") {
			c.high.Value, c.after = c.cutNumber(rest[1:])
		}
		if c.high.Value != "" {
			return c, true
		}
	}
	return comparison{}, false
}

func (c *comparison) bound(sign, number string) {
	bound := query.Bound{Value: number, Exclusive: sign == "<" || sign == ">"}
	if sign[0] != '<' {
		c.low = bound
	}
	if sign[0] == '<' || sign == "=" {
		c.high = bound
	}
}

// readOtherSide takes the first number of "20 < incidence < 40".
func (c *comparison) readOtherSide() {
	if c.low.Value != "" {
		return
	}
	for at := range c.before {
		tried := *c
		number, rest := tried.cutNumber(c.before[at:])
		if sign, words := cutOperator(rest); number != "" && strings.HasPrefix(sign, "<") {
			tried.bound(">"+sign[1:], number)
			tried.before = slices.Concat(c.before[:at], words)
			*c = tried
			return
		}
	}
}

// inLabels has the units whose symbols PDS4 spells in a way of its own.
var inLabels = [...][2]string{
	{"°", "deg"}, {"°C", "degC"}, {"um", "micrometer"}, {"us", "microseconds"}, {"h", "hr"}, {"d", "day"},
	{"urad", "microrad"}, {"pix", "pixel"}, {"m.s**-1", "m/s"}, {"km.s**-1", "km/s"},
}

// spelled returns a unit as labels write it, or "".
func spelled(written string) string {
	if _, fixed := unit.Fixed("", "1", written); fixed != written {
		return written
	}
	symbol, _ := render.VOUnit(written)
	for _, pair := range &inLabels {
		if pair[0] == written || pair[0] == symbol {
			return pair[1]
		}
	}
	return symbol
}

func isUnit(written string) bool { return spelled(written) != "" }

// filter returns the comparison as a range in an attribute's own unit, or "" if its unit is of another kind.
func (c comparison) filter(name, ownUnit string) string {
	ends := [2]string{"*", "*"}
	for i, bound := range [...]query.Bound{c.low, c.high} {
		if bound.Value == "" {
			continue
		}
		ends[i] = bound.Value
		if c.unit == "" || c.unit == ownUnit {
			continue
		}
		converted, fixedUnit := unit.Fixed(name, bound.Value, spelled(c.unit))
		if fixedUnit != ownUnit || ownUnit == "" {
			return ""
		}
		ends[i] = converted
	}
	opening, closing := "[", "]"
	if c.low.Exclusive {
		opening = "{"
	}
	if c.high.Exclusive {
		closing = "}"
	}
	return opening + ends[0] + " TO " + ends[1] + closing
}

// rest returns the text without the comparison and the last words before it, which named its
// attribute. It fails where the comparison is an alternative or negated, as a filter is neither.
func (c comparison) rest(named int) (text string, ok bool) {
	before, after := c.before[:len(c.before)-named], c.after
	if len(before) > 0 && strings.EqualFold(before[len(before)-1], "and") {
		before = before[:len(before)-1]
	} else if len(after) > 0 && strings.EqualFold(after[0], "and") {
		after = after[1:]
	}
	text = strings.Join(slices.Concat(before, after), " ")
	joins := func(token string) bool { return strings.EqualFold(token, "or") || strings.EqualFold(token, "not") }
	isJoined := len(before) > 0 && joins(before[len(before)-1]) || len(after) > 0 && joins(after[0])
	left := strings.Join(before, " ")
	return text, !isJoined && strings.Count(left, "(") == strings.Count(left, ")")
}
