package standard

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator/internal/finding"
)

// within reports whether a section is another or a part of it, as 4B.1 is of 4 and of 4B.
func within(section, whole string) bool {
	rest, found := strings.CutPrefix(section, whole)
	return found && (rest == "" || rest[0] < '0' || rest[0] > '9' || whole[len(whole)-1] > '9')
}

func TestTheTableOfTheStandardAgreesWithTheRules(t *testing.T) {
	text, err := os.ReadFile("../../../../docs/standard.md")
	if err != nil {
		t.Fatal(err)
	}
	codes := regexp.MustCompile("`([a-z]+\\.(?:[a-z0-9_]+|\\*))`")
	placed := map[finding.Code]bool{}
	for _, row := range regexp.MustCompile(`(?m)^\| (\d[\w.]*) \| (.+) \| (.+) \|\r?$`).FindAllStringSubmatch(string(text), -1) {
		section, how := row[1], row[3]
		named := codes.FindAllStringSubmatch(how, -1)
		if named == nil && !strings.HasPrefix(how, "Schema") && !strings.HasPrefix(how, "No program: ") &&
			!strings.HasPrefix(how, "Not checked: ") {
			t.Errorf("%s names no code, no schema and no reason", row[0])
		}
		for _, code := range named {
			rules := finding.Matching(finding.Code(code[1]))
			if len(rules) == 0 {
				t.Errorf("section %s names %s, which is no rule", section, code[1])
			}
			for _, rule := range rules {
				placed[rule.Code] = placed[rule.Code] || rule.Section != "" && within(section, rule.Section)
			}
		}
	}
	for _, rule := range finding.Rules() {
		if rule.Section != "" && !placed[rule.Code] {
			t.Errorf("%s cites section %s, but no row of that section names it", rule.Code, rule.Section)
		}
	}
}
