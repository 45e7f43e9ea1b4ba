package xpath

import (
	"errors"
	"regexp"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/validate/xmlregex"
)

var regexFunctions = map[string]function{
	"matches": {least: 2, most: 3, build: func(args []*Expr) *Expr {
		pattern := regex(args[1], args[2:], true)
		return boolean(func(e *Env) bool { return pattern(e).MatchString(e.text(args[0])) })
	}},
	"replace": {least: 3, most: 4, build: func(args []*Expr) *Expr {
		pattern := regex(args[1], args[3:], false)
		return single(func(e *Env) Item {
			return stringItem(pattern(e).ReplaceAllString(e.text(args[0]), template(e.text(args[2]))))
		})
	}},
	"tokenize": {least: 2, most: 3, build: func(args []*Expr) *Expr {
		pattern := regex(args[1], args[2:], false)
		return &Expr{push: func(e *Env) {
			if text := e.text(args[0]); text != "" {
				e.split(text, pattern(e))
			}
		}}
	}},
}

func (e *Env) split(text string, pattern *regexp.Regexp) {
	if literal, whole := pattern.LiteralPrefix(); whole && !strings.ContainsAny(pattern.String(), "^$") {
		for part := range strings.SplitSeq(text, literal) {
			e.add(stringItem(part))
		}
		return
	}
	for _, part := range pattern.Split(text, -1) {
		e.add(stringItem(part))
	}
}

// regex compiles a pattern at once if it is constant, and else at each use.
func regex(pattern *Expr, flags []*Expr, mayMatchNothing bool) func(*Env) *regexp.Regexp {
	options := constant(stringItem(""))
	if len(flags) > 0 {
		options = flags[0]
	}
	compile := func(e *Env) *regexp.Regexp {
		source := textOf(e.required(pattern))
		compiled, err := xmlregex.XPath(source, e.text(options))
		switch {
		case errors.Is(err, xmlregex.ErrUnsupported):
			unsupported("the regular expression %q", source)
		case err != nil:
			fail("in the regular expression %q, %w", source, err)
		case !mayMatchNothing && compiled.MatchString(""):
			fail("the regular expression %q matches empty text", source)
		}
		return compiled
	}
	if !pattern.isConstant || !options.isConstant {
		return compile
	}
	compiled := compile(&Env{})
	return func(*Env) *regexp.Regexp { return compiled }
}

var replacementEscape = regexp.MustCompile(`\\[\\$]|\$\d|[\\$]`)

// template rewrites an XPath replacement for package regexp.
func template(replacement string) string {
	return replacementEscape.ReplaceAllStringFunc(replacement, func(escape string) string {
		switch {
		case len(escape) == 1:
			fail("the replacement %q has a stray %s", replacement, escape)
		case escape == `\\`:
			return `\`
		case escape == `\$`:
			return "$$"
		}
		return "${" + escape[1:] + "}"
	})
}
