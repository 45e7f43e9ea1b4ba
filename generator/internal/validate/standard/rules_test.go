package standard

import (
	"regexp"
	"testing"

	"github.com/pdssite/pdssite/generator/internal/finding"
)

func TestEveryRuleIsCompleteAndEveryCaseDepartsFromItForAReason(t *testing.T) {
	form := regexp.MustCompile(`^[a-z]+3?\.[a-z0-9_]+$`)
	for _, rule := range finding.Rules() {
		if !form.MatchString(string(rule.Code)) || rule.Summary == "" || rule.Detail == "" || rule.Severity == "" {
			t.Errorf("%+v is incomplete", rule)
		}
		for _, c := range rule.Code.Cases() {
			if rule.Severity == c.Severity || c.When == "" || c.Why == "" {
				t.Errorf("%+v is no case of %+v", c, rule)
			}
		}
	}
}
