package exchange

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Param is one name=value pair.
type Param struct {
	Name, Value string
}

// Params are a request's parameters, in order and with repeats.
type Params []Param

// ParseQuery reads a query string or a form, percent-encoded or as typed. With an
// error it still returns the parameters that are well formed.
//
// No encoder leaves a space, so a value that has one was typed: there a plus
// is a plus, and an ampersand that starts no parameter belongs to the value.
func ParseQuery(text string) (params Params, err error) {
	for text != "" {
		var pair string
		pair, text = cutPair(text)
		name, value, assigned := strings.Cut(pair, "=")
		name = strings.TrimSpace(unescape(name, true))
		switch {
		case name == "" && strings.Trim(value, "= ") == "":
		case !utf8.ValidString(unescape(pair, false)):
			err = cmp.Or(err, notUTF8(pair))
		// The Search Protocol's package needs no value.
		case !assigned && name != "package" || name == "" || strings.ContainsAny(name, "<>!"):
			err = cmp.Or(err, malformed(pair))
		default:
			typed := strings.Contains(strings.TrimSpace(value), " ")
			params = append(params, Param{name, unescape(value, !typed)})
		}
	}
	return params, err
}

// malformed refuses what would otherwise be dropped, and so match everything.
func malformed(pair string) error {
	return BadParameter("", Quote(unescape(strings.TrimPrefix(pair, "="), true))+" is not of the form NAME=VALUE",
		`put "=" after the name, write a range in the value, as in 2021-06/ for a time, and write %26 for an "&" within a value`)
}

func notUTF8(pair string) error {
	return BadParameter("", Quote(strings.ToValidUTF8(pair, "\uFFFD"))+" is not in UTF-8", "encode it as UTF-8, in which é is %C3%A9")
}

func cutPair(text string) (pair, rest string) {
	typed, quoted := false, false
	for i := range len(text) {
		switch {
		case text[i] == ' ':
			typed = true
		case text[i] == '"':
			quoted = !quoted
		case text[i] == '&' && (!typed || startsParameter(text[i+1:], !quoted && text[i-1] != '&')):
			return text[:i], text[i+1:]
		}
	}
	return text, ""
}

// startsParameter also takes NAME>VALUE and NAME:VALUE for one if faulty is set.
func startsParameter(text string, faulty bool) bool {
	name := strings.TrimLeft(text, " ")
	for i := range len(name) {
		c := name[i]
		if faulty && i > 0 && len(name) == len(text) && (c == ':' || c == '<' || c == '>' || c == '!') {
			return true
		}
		if !isAlphanumeric(c) && strings.IndexByte("-_.:%", c) < 0 {
			return i > 0 && strings.HasPrefix(strings.TrimLeft(name[i:], " "), "=")
		}
	}
	return text == ""
}

// Has reports whether the parameter is present, even without a value.
func (p Params) Has(name string) bool {
	return slices.ContainsFunc(p, func(param Param) bool { return param.Name == name })
}

// All returns a parameter's values, without the blank ones that forms send.
func (p Params) All(name string) []string {
	var values []string
	for _, param := range p {
		if param.Name == name && strings.TrimSpace(param.Value) != "" {
			values = append(values, param.Value)
		}
	}
	return values
}

// First returns a parameter's first value, trimmed, or "".
func (p Params) First(name string) string {
	for _, param := range p {
		if param.Name == name {
			if value := strings.TrimSpace(param.Value); value != "" {
				return value
			}
		}
	}
	return ""
}

// List returns the items of a parameter that may be repeated or comma-joined.
func (p Params) List(name string) []string {
	var items []string
	for _, value := range p.All(name) {
		for item := range strings.SplitSeq(value, ",") {
			item = strings.TrimSpace(item)
			if item != "" {
				items = append(items, item)
			}
		}
	}
	return items
}

// Group is a parameter with all its values.
type Group struct {
	Name   string
	Values []string
}

// Groups gathers the values that are not blank, in order of first appearance.
func (p Params) Groups() []Group {
	groups := make([]Group, 0, len(p))
	positions := map[string]int{}
	for _, param := range p {
		if strings.TrimSpace(param.Value) == "" {
			continue
		}
		i, seen := positions[param.Name]
		if !seen {
			i = len(groups)
			positions[param.Name] = i
			groups = append(groups, Group{Name: param.Name})
		}
		groups[i].Values = append(groups[i].Values, param.Value)
	}
	return groups
}

// Once refuses a request that repeats any of the named parameters.
func (p Params) Once(names ...string) error {
	for _, name := range names {
		count := 0
		for i := range p {
			if p[i].Name == name && strings.TrimSpace(p[i].Value) != "" {
				count++
			}
		}
		if count > 1 {
			return BadParameter(name, "it may be given only once", "keep one of them")
		}
	}
	return nil
}

// maxNumber keeps sums of offsets and sizes within an int everywhere.
const maxNumber = 1<<31 - 1

// Number returns a whole number that is at least least, or fallback where the
// parameter is absent.
func (p Params) Number(name string, fallback, least int) (int, error) {
	text := p.First(name)
	if text == "" {
		return fallback, nil
	}
	number, err := strconv.Atoi(text)
	if err != nil || number < least || number > maxNumber {
		return 0, BadParameter(name, Quote(text)+" is not a whole number from "+strconv.Itoa(least)+" to "+strconv.Itoa(maxNumber),
			"write, for example, "+name+"="+strconv.Itoa(least+10))
	}
	return number, nil
}

// Choice returns the one of choices that the parameter names, in any letter
// case. The first is the default.
func (p Params) Choice(name string, choices ...string) (string, error) {
	text := p.First(name)
	for _, choice := range choices {
		if text == "" || strings.EqualFold(text, choice) {
			return choice, nil
		}
	}
	return choices[0], BadParameter(name, Quote(text)+" is not known", "use one of "+strings.Join(choices, ", "))
}

// Without returns the parameters that have none of the names.
func (p Params) Without(names ...string) Params {
	return slices.DeleteFunc(slices.Clone(p), func(param Param) bool { return slices.Contains(names, param.Name) })
}

// With returns the parameters with one value for name, in place of any others.
func (p Params) With(name, value string) Params {
	return append(p.Without(name), Param{name, value})
}

// Encode returns the query string.
func (p Params) Encode() string {
	pairs := make([]string, len(p))
	for i, param := range p {
		pairs[i] = Escape(param.Name) + "=" + Escape(param.Value)
	}
	return strings.Join(pairs, "&")
}
