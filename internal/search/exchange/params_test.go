package exchange

import (
	"fmt"
	"strings"
	"testing"
)

func TestAConditionWithoutAnEqualsSignIsRefused(t *testing.T) {
	for _, query := range []string{"a=1&b>2", "b%3E2", "b>=2", "b!=2", "b:2", "b", "=b", "a=x y&b<2", "a=x y&b:2", `a="x y"&b>=2`} {
		if params, err := ParseQuery(query); err == nil {
			t.Errorf("%s was read as %v", query, params)
		}
	}
	for query, want := range map[string]string{
		"a=&&b=1&": "[{a } {b 1}]", "package": "[{package }]", "q=x && t:y": "[{q x && t:y}]", "q=x &&t:y": "[{q x &&t:y}]",
		`q=y t:"R&D: x"`: `[{q y t:"R&D: x"}]`, "q=R & D: x": "[{q R & D: x}]", "p:C.p:a=1": "[{p:C.p:a 1}]",
	} {
		if params, err := ParseQuery(query); err != nil || fmt.Sprint(params) != want {
			t.Errorf("%s was read as %v: %v", query, params, err)
		}
	}
}

func TestAParameterThatIsNotUTF8IsRefused(t *testing.T) {
	params, err := ParseQuery("a=%C3%A9&b=%E9")
	if len(params) != 1 || params[0].Value != "é" || err == nil || !strings.Contains(err.Error(), "not in UTF-8") {
		t.Errorf("got %q and %v", params, err)
	}
}
