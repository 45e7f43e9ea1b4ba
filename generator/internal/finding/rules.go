package finding

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/search/text"
)

// rules is in the order of their codes.
var rules []Rule

// Declare makes a rule known, and returns its code. Each check declares its rules beside
// itself, in variables of its package. The arguments are the fields of a Rule.
func Declare(code Code, severity Severity, summary, detail, section string) Code {
	at, taken := find(code)
	if taken {
		panic("two rules have the code " + code)
	}
	rules = slices.Insert(rules, at, Rule{code, severity, summary, detail, section})
	return code
}

func find(code Code) (at int, found bool) {
	return slices.BinarySearchFunc(rules, code, func(r Rule, c Code) int { return cmp.Compare(r.Code, c) })
}

// Rules returns every rule, in the order of their codes. The slice is shared.
func Rules() []Rule { return rules }

// Lookup returns the rule of a code. For an unknown code it returns a bare rule
// that is an error, so that no fault is ever lost.
func Lookup(code Code) (rule Rule, known bool) {
	at, known := find(code)
	if !known {
		return Rule{Code: code, Severity: Error}, false
	}
	return rules[at], true
}

// Matching returns the rule of a code, or all those of a family such as "file.*".
func Matching(pattern Code) []Rule {
	return slices.DeleteFunc(slices.Clone(Rules()), func(rule Rule) bool {
		return rule.Code != pattern && rule.Code.Family() != pattern
	})
}

// NoSuchCode tells a user that a code is unknown, and what may have been meant.
func NoSuchCode(code Code) string {
	var codes []string
	for _, rule := range Rules() {
		codes = append(codes, string(rule.Code))
	}
	if nearest := text.Nearest(string(code), codes); len(nearest) > 0 {
		return fmt.Sprintf("no rule has the code %q: did you mean %s?", code, strings.Join(nearest, " or "))
	}
	return fmt.Sprintf("no rule has the code %q: `pdssite validate --explain all` lists them", code)
}
