package schematron

import (
	"reflect"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/internal/pds4/label"
)

// Each rule passes a repeated element in one surrounding, and must fail it in the other.
func TestATwinIsJudgedInItsOwnSurroundings(t *testing.T) {
	twin := "<twin>" + strings.Repeat(" ", 200) + `<a n="1">x</a></twin>`
	usual, other := `<r xmlns="urn:t"><in>`+twin+`</in></r>`, `<r xmlns="urn:t"><out bad="1"><twin/><bad/>`+twin+`<bad/></out></r>`
	report := func(context, test string) string {
		return inPattern(`<rule context="` + context + `"><report test="` + test + `">found</report></rule>`)
	}
	checkInTurn(t, report("t:out/t:twin/t:a", "true()"), usual, other)
	checkInTurn(t, report("t:out//t:a", "true()"), usual, other)
	both := strings.Replace(usual, "<r ", `<r xmlns:u="urn:u" `, 1)
	checkInTurn(t, report("t:in/t:twin", "true()"), strings.ReplaceAll(strings.ReplaceAll(both, "<in", "<u:in"), "</in", "</u:in"), both)
	// Here the ancestors' names do not tell the two apart.
	other = strings.ReplaceAll(other, "out", "in")
	for _, rules := range []string{
		report("t:a", "../../@bad"), report("t:a", "ancestor::*/@bad"), report("t:a", "ancestor-or-self::*/@bad"),
		report("t:twin[t:a]", "following-sibling::t:bad"), report("t:twin[t:a]", "preceding-sibling::t:bad"),
		report("t:a", "following::t:bad"), report("t:a", "preceding::t:bad"), report("t:a/@n", "//t:bad"),
		report("t:a", "for $a in . return //t:bad[$a]"), report("t:a", "root(.)//t:bad"),
		`<let name="all" value="//t:bad"/>` + report("t:r", "$all and false()") + report("t:a", "$all"),
		inPattern(`<rule context="t:a"><let name="up" value="../../@bad"/><report test="$up">found</report></rule>`),
		report("t:in[@bad]/t:twin/t:a", "true()"), report("t:twin[2]", "true()"), report("t:twin[position() > 1]", "true()"),
		report("t:twin[../@bad]", "t:a"), report("t:r | t:a", "//t:bad and self::t:a"),
	} {
		checkInTurn(t, rules, usual, other)
	}
}

func checkInTurn(t *testing.T, rules, usual, other string) {
	t.Helper()
	schema, arena := compile(t, rules), new(label.Arena)
	for _, text := range []string{usual, usual, usual, other, other, usual} {
		doc, err := arena.Parse([]byte(text))
		if err != nil {
			t.Fatal(err)
		}
		got, unchecked := schema.Validate(doc.Root)
		want, _ := schema.Validate(parseRoot(t, text))
		if !reflect.DeepEqual(got, want) || unchecked != nil || (len(want) > 0) != (text == other) {
			t.Errorf("%s gives %v, want %v; unchecked: %v", rules, got, want, unchecked)
		}
	}
}

func TestEachTwinHasItsOwnFindingsAndDoubts(t *testing.T) {
	schema, arena := compile(t, inPattern(`<rule context="t:a"><report test="true()">found</report></rule>`+
		`<rule context="t:b"><assert test="doc('x')">?</assert></rule>`)), new(label.Arena)
	for blank := range 4 {
		twin := "<twin>" + strings.Repeat(" ", 200) + "<a/><b/></twin>"
		doc, err := arena.Parse([]byte(`<r xmlns="urn:t">` + strings.Repeat("\n", blank) + twin + "</r>"))
		if err != nil {
			t.Fatal(err)
		}
		if found, unchecked := schema.Validate(doc.Root); len(found) != 1 || found[0].Line != blank+1 || len(unchecked) != 1 {
			t.Errorf("label %d has the findings %v, and unchecked %v", blank+1, found, unchecked)
		}
	}
}
