package xpath

import (
	"errors"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/internal/pds4/label"
)

func parseRoot(t testing.TB, text string) *label.Node {
	t.Helper()
	doc, err := label.Parse([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return doc.Root
}

func sampleScope() *Scope { return NewScope(map[string]string{"p": "urn:p"}) }

func evaluate(scope *Scope, source string, root *label.Node) (string, error) {
	x, err := scope.Compile(source)
	if err != nil {
		return "error", err
	}
	var e Env
	e.Reset(root)
	e.MoveTo(Element(root))
	items, err := e.Evaluate(x)
	if err != nil {
		return "error", err
	}
	return Join(items, "|"), nil
}

func TestExpressions(t *testing.T) {
	root := parseRoot(t, sample)
	for _, c := range cases {
		if got, err := evaluate(sampleScope(), c[0], root); got != c[1] || errors.Is(err, ErrUnsupported) {
			t.Errorf("%s gives %q (%v), want %q", c[0], got, err, c[1])
		}
	}
}

func TestWhatIsBeyondThePackageIsRefused(t *testing.T) {
	for _, source := range []string{
		`doc('a.xml')`, `current-date()`, `comment()`, `namespace::*`, `p:f(1)`, `xs:duration('P1D')`, `xs:date(d) - xs:date(d)`,
		`matches('aa', '(a)\1')`, `9007199254740992 + 1`, `1 to 99999999999`, `'a' || 'b'`, `contains('a', 'b', 'c')`,
	} {
		if _, err := evaluate(sampleScope(), source, parseRoot(t, sample)); !errors.Is(err, ErrUnsupported) {
			t.Errorf("%s: %v", source, err)
		}
	}
}

func TestFaultyExpressionsDoNotCompile(t *testing.T) {
	for _, source := range []string{``, `1 +`, `(1`, `a[`, `'a`, `$none`, `q:a`, `1 = 2 = 3`, `a b`, `if (1) then 2`, `(: a`} {
		if _, err := sampleScope().Compile(source); err == nil {
			t.Errorf("%q compiles", source)
		}
	}
}

func TestVariablesAreLazyAndKeepTheirOwnContext(t *testing.T) {
	scope := sampleScope().Globals([]Binding{{"twice", "$top * 2"}, {"top", "count(r)"}, {"loop", "$loop"}}).
		Let(Binding{"bad", "d + 1"}).Let(Binding{"here", "name()"}).Let(Binding{"here", "concat($here, '!')"})
	for source, want := range map[string]string{
		"$twice": "2", "a/$here": "r!|r!", "$bad": "error", "$loop": "error", "true() or $bad": "true",
	} {
		if got, err := evaluate(scope, source, parseRoot(t, sample)); got != want {
			t.Errorf("%s gives %q (%v), want %q", source, got, err, want)
		}
	}
}

func TestAPatternMatchesWhatItsPathSelects(t *testing.T) {
	root := parseRoot(t, sample)
	for _, source := range []string{
		"a", "/r", "/a", "r/a", "r//a", "//p:b/*", "a[2]", "a[@n > 1][1]", "*[c]/a", "/*//c", "a/@n | d", "*[@id]",
	} {
		patterns, err := sampleScope().Patterns(source)
		if err != nil {
			t.Fatal(err)
		}
		var e Env
		e.Reset(root)
		all, _ := sampleScope().Compile("//* | //@*")
		items, _ := e.Evaluate(all)
		var matched []Item
		for _, item := range append([]Item(nil), items...) {
			for _, pattern := range patterns {
				e.MoveTo(item)
				matches, _ := e.Matches(pattern)
				if admits, sure := pattern.Admits(item.node); item.kind == elementNode && sure && admits != matches {
					t.Errorf("%s: the quick test of <%s> is wrong", source, item.node.Name)
				}
				if matches {
					matched = append(matched, item)
				}
			}
		}
		if want, _ := evaluate(sampleScope(), "//("+source+")", root); Join(matched, "|") != want {
			t.Errorf("%s matches %q, want %q", source, Join(matched, "|"), want)
		}
	}
}

func FuzzExpression(f *testing.F) {
	for _, c := range cases {
		f.Add(c[0])
	}
	root := parseRoot(f, sample)
	f.Fuzz(func(t *testing.T, source string) {
		if len(source) > 200 || strings.Contains(source, "to") {
			return // ranges can be made to take long
		}
		first, _ := evaluate(sampleScope(), source, root)
		if second, _ := evaluate(sampleScope(), source, root); first != second {
			t.Errorf("%q, then %q", first, second)
		}
		_, _ = sampleScope().Patterns(source)
	})
}
