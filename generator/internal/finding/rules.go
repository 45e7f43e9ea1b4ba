package finding

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/pdssite/pdssite/internal/search/text"
)

// Rules returns every rule, in the order of their codes. The slice is shared.
var Rules = sync.OnceValue(func() []Rule {
	rules := slices.Concat(schemaRules, labelRules, fileRules, integrityRules, releaseRules, contentRules)
	slices.SortFunc(rules, func(a, b Rule) int { return cmp.Compare(a.Code, b.Code) })
	return rules
})

// Lookup returns the rule of a code. For an unknown code it returns a bare rule
// that is an error, so that no fault is ever lost.
func Lookup(code Code) (rule Rule, known bool) {
	rules := Rules()
	at, known := slices.BinarySearchFunc(rules, code, func(r Rule, c Code) int { return cmp.Compare(r.Code, c) })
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
