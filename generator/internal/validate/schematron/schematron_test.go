package schematron

import (
	"fmt"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

const document = `<r xmlns="urn:t">
<a n="1">Mars</a>
<a>Venus</a>
<b><a>mars</a></b></r>`

func parseRoot(t *testing.T, text string) *label.Node {
	t.Helper()
	doc, err := label.Parse([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return doc.Root
}

func schemaText(body string) string {
	return `<schema xmlns="` + Namespace + `" defaultPhase="usual"><ns prefix="t" uri="urn:t"/>` + body + `</schema>`
}

func compile(t *testing.T, body string) *Schema {
	return Compile("t.sch", parseRoot(t, schemaText(body)))
}

func inPattern(rules string) string { return "<pattern>" + rules + "</pattern>" }

func TestRules(t *testing.T) {
	for _, c := range []struct{ name, schema, want string }{
		{"assert",
			inPattern(`<rule context="t:a"><assert test="@n"><title>id</title> no n in <name/> <emph>"<value-of select="., ` +
				`1"/>"</emph></assert></rule>`),
			`3 error no n in a "Venus 1"; 4 error no n in a "mars 1"`},
		{"roles",
			inPattern(`<rule context="t:b" role="WARN"><report test="t:a">x</report><report test="t:a" role="info">y</report><report ` +
				`test="t:c">z</report></rule>`),
			"4 warning x; 4 note y"},
		{"the first rule of a pattern wins",
			inPattern(`<rule context="t:b/* | t:a[1]"><report test="true()">x</report></rule><rule context="t:a"><report `+
				`test="true()">y</report></rule>`) +
				inPattern(`<rule context="/t:r/t:a[@n]"><report test="true()">z</report></rule>`), "2 error x; 2 error z; 3 error y; 4 error x"},
		{"attributes and the document",
			inPattern(`<rule context="t:a/@n"><assert test=". = 2">x</assert></rule><rule context="/"><assert test="t:q">y</assert></rule>`),
			"1 error y; 2 error x"},
		{"variables of any pattern",
			inPattern(`<rule context="t:b"><let name="own" value="count(t:a)"/><report test="$own"><value-of select="$all - `+
				`$own"/></report></rule>`) +
				inPattern(`<let name="all" value="count(t:r//t:a)"/>`), "4 error 2"},
		{
			"abstract rules",
			inPattern(`<rule abstract="true" id="x"><report test="t:a">x</report></rule><rule context="t:b"><extends rule="x"/></rule>`),
			"4 error x",
		},
		{"phases",
			`<phase id="usual"><active pattern="p"/></phase><pattern id="p"><rule context="t:b"><report test="1">x</report></rule></pattern>` +
				inPattern(`<rule context="t:b"><report test="1">y</report></rule>`), "4 error x"},
		{"namespaces", inPattern(`<rule context="a"><report test="true()">x</report></rule>`), ""},
		{"errors", inPattern(`<rule context="t:b"><assert test="t:a > 1">x</assert></rule>`),
			`4 error a rule for <b> cannot be applied: "mars" is not a number such as 12, -0.5 or 1.5e3`},
	} {
		findings, unchecked := compile(t, c.schema).Validate(parseRoot(t, document))
		var got []string
		for _, f := range findings {
			got = append(got, fmt.Sprint(f.Line, " ", finding.Severities{}.Of(f), " ", f.Message))
		}
		if strings.Join(got, "; ") != c.want || unchecked != nil {
			t.Errorf("%s: got %q, unchecked %q", c.name, got, unchecked)
		}
	}
}

func TestARefusedValueGetsTheNearestPermittedOne(t *testing.T) {
	findings, _ := compile(t,
		inPattern(`<rule context="t:b"><assert test="if (t:a) then t:a = ('Mars', 'Io') else true()">x</assert></rule>`)).Validate(parseRoot(t,
		document))
	if len(findings) != 1 || findings[0].Fix != `did you mean "Mars"?` || findings[0].Evidence != "<a>mars</a>" {
		t.Errorf("got %+v", findings)
	}
}

func TestWhatCannotBeAppliedIsNeverPassed(t *testing.T) {
	for schema, want := range map[string]int{
		`<include href="more.sch"/>`: 1,
		`<pattern is-a="other"/>`:    1,
		inPattern(`<rule context="key('k', 1)"><assert test="false()"/></rule>`):              1,
		inPattern(`<rule context="t:a"><assert test="doc('a')"/><assert test="1 +"/></rule>`): 2,
		inPattern(`<rule context="t:absent"><assert test="doc('a')"/></rule>`):                0,
	} {
		if findings, unchecked := compile(t, schema).Validate(parseRoot(t, document)); findings != nil || len(unchecked) != want {
			t.Errorf("%s gives %v, unchecked %q", schema, findings, unchecked)
		}
	}
}
