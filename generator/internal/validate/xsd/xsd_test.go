package xsd

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/testenv"
)

func schemaText(body string) string {
	return `<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:t="urn:t" targetNamespace="urn:t" elementFormDefault="qualified">` +
		body + `</schema>`
}

func documentText(content string) string {
	if !strings.HasPrefix(content, " ") || !strings.Contains(content, `">`) {
		content = ">" + content
	}
	return `<r xmlns="urn:t" xmlns:t="urn:t" xmlns:xsi="` + label.XSI + `"` + content + `</r>`
}

func parseRoot(t *testing.T, text string) *label.Node {
	t.Helper()
	doc, err := label.Parse([]byte(text))
	if err != nil {
		t.Fatalf("%v in %s", err, text)
	}
	return doc.Root
}

func compile(t *testing.T, body string) *Set {
	files := map[string]*File{"t.xsd": {"t.xsd", parseRoot(t, schemaText(body))}, "part.xsd": {"part.xsd", parseRoot(t, partSchema)}}
	return new(Compiler).Compile([]Reference{{"urn:t", "t.xsd"}}, func(r Reference) *File { return files[r.Location] })
}

func TestFeatures(t *testing.T) {
	for _, f := range features {
		set := compile(t, f.schema)
		for i, content := range slices.Concat(f.valid, f.invalid) {
			got := set.Validate(parseRoot(t, documentText(content)))
			if (got.Findings == nil) != (i < len(f.valid)) || got.Unchecked != nil || set.Problems() != nil {
				t.Errorf("%s: %q gives %v %v", f.name, content, got.Findings, set.Problems())
			}
		}
	}
}

func TestXmllintGivesTheVerdictsInTheTable(t *testing.T) {
	xmllint, folder := testenv.Program(t, "xmllint"), t.TempDir()
	write := func(name, text string) string {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
		return name
	}
	write("part.xsd", partSchema)
	for _, f := range features {
		command := exec.Command(xmllint, "--noout", "--nonet", "--schema", write("t.xsd", schemaText(f.schema)))
		contents := slices.Concat(f.valid, f.invalid)
		for i, content := range contents {
			command.Args = append(command.Args, write(fmt.Sprintf("d%d.xml", i), documentText(content)))
		}
		command.Dir = folder
		output, _ := command.CombinedOutput()
		for i, content := range contents {
			if strings.Contains(string(output), fmt.Sprintf("d%d.xml validates", i)) != (i < len(f.valid)) {
				t.Errorf("%s: %q: %s", f.name, content, output)
			}
		}
	}
}

func TestMessagesSayHowToMendTheFault(t *testing.T) {
	set := compile(t, holding(`<sequence><element name="title" type="t:ascii"/><element name="size" type="t:size" minOccurs="0"/>
		<choice><element name="id" type="ID"/><element name="ref" type="IDREF"/></choice></sequence>`)+`
		<simpleType name="ascii"><restriction base="token"><pattern value="\p{IsBasicLatin}*"/></restriction></simpleType>
		<complexType name="size"><simpleContent><extension base="positiveInteger"><attribute name="unit" use="required">
		<simpleType><restriction base="token"><enumeration value="byte"/><enumeration value="bit"/></restriction></simpleType>
		</attribute></extension></simpleContent></complexType>`)
	const id = "<id>a</id>"
	for content, want := range map[string]string{
		"<title/>":              "<r> lacks <id> or <ref>: add it before </r>",
		id:                      "<r> lacks <title>: add it before <id>",
		"<Title/>" + id:         "<Title> is not allowed in <r>: did you mean <title>?",
		"<title/><title/>" + id: "<r> may not hold another <title>: remove it; here the schema allows <size>, <id> or <ref>",
		id + "<title/>":         "<title> is out of order in <r>: move it before the <id> on line 1",
		"<title/>" + id + "<size unit='bit'>1</size>": "<size> is out of order in <r>: move it before the <id> on line 1",
		"<title>a–b</title>" + id:                     `<title> is "a–b", which goes wrong at character 2, "–": use only ASCII characters`,
		"<title/><size unit='Bytes'>1</size>" + id:    `the unit of <size> is "Bytes", which is not a permitted value: did you mean "byte"?`,
		"<title/><size>1</size>" + id:                 `<size> lacks the attribute unit: add unit="…"; use "byte" or "bit"`,
		"<title/><size unit='bit'>0</size>" + id:      `<size> is "0", which is not a whole number, 1 or more`,
		"<title/><ref>b</ref>":                        `nothing in the label has the identifier "b"`,
	} {
		got := set.Validate(parseRoot(t, documentText(content))).Findings
		if len(got) != 1 || !strings.HasPrefix(got[0].Message+": "+got[0].Fix, want) {
			t.Errorf("%s gives %+v, want %s", content, got, want)
		}
	}
}

func TestWhatCannotBeCheckedIsNeverPassed(t *testing.T) {
	for _, schema := range []string{
		`<element name="r" type="t:none"/>`,
		`<element name="r"><unique name="u"><selector xpath="*"/><field xpath="."/></unique></element>`,
		`<redefine schemaLocation="part.xsd"/><element name="r"/>`,
		`<element name="r" type="t:a"/><simpleType name="a"><restriction base="t:a"/></simpleType>`,
		holding(`<group ref="t:g"/>`) + `<group name="g"><sequence><group ref="t:g"/></sequence></group>`,
		holding(`<assert test="false()"/>`),
		restricting("string", `<pattern value="\p{IsKlingon}"/>`),
		restricting("string", `<minInclusive value="a"/>`),
	} {
		if got := compile(t, schema).Validate(parseRoot(t, documentText(""))); got.Findings != nil || got.Unchecked == nil {
			t.Errorf("%s gives %+v", schema, got)
		}
	}
}

func TestAnEmptyChoiceDemandsNothing(t *testing.T) {
	set := compile(t, holding(`<sequence><element name="a"/><choice/></sequence>`))
	if got := set.Validate(parseRoot(t, documentText("<a/>"))).Findings; got != nil {
		t.Error(got)
	}
}

func TestNormalizingLeavesTheDocumentAlone(t *testing.T) {
	set := compile(t,
		holding(`<sequence><element name="a" type="string"/><element name="b" type="token"/></sequence><attribute name="n" type="token"/>`))
	root := parseRoot(t, documentText(` n=" z"><a> x</a><b> y</b>`))
	twin := set.Validate(root).Normalized
	if twin.Attr("n")+twin.Children[0].Text+twin.Children[1].Text != "z xy" || twin.Children[1].Parent != twin ||
		root.Attr("n")+root.Children[1].Text != " z y" {
		t.Errorf("got %+v from %+v", twin, root)
	}
}

// randomModel returns a particle over the elements a to c, and the same as a
// regular expression over those letters.
func randomModel(r *rand.Rand, depth int) (schema, expression string) {
	least := r.IntN(3)
	most := fmt.Sprint(max(1, least+r.IntN(2)))
	counts := fmt.Sprintf("{%d,%s}", least, most)
	if r.IntN(4) == 0 {
		most, counts = "unbounded", fmt.Sprintf("{%d,}", least)
	}
	occurs := fmt.Sprintf(` minOccurs="%d" maxOccurs="%s"`, least, most)
	if depth == 0 {
		letter := string(rune('a' + r.IntN(3)))
		return `<element name="` + letter + `"` + occurs + `/>`, letter + counts
	}
	kind := r.IntN(2)
	tag := []string{"sequence", "choice"}[kind]
	first, x := randomModel(r, depth-1)
	second, y := randomModel(r, r.IntN(depth))
	return "<" + tag + occurs + ">" + first + second + "</" + tag + ">", "(" + x + "|"[:kind] + y + ")" + counts
}

func TestContentModelsAcceptWhatRegularExpressionsDo(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 200 {
		schema, expression := randomModel(r, 1+r.IntN(3))
		set, reference := compile(t, holding(schema)), regexp.MustCompile("^"+expression+"$")
		for range 30 {
			var letters, content string
			for range r.IntN(7) {
				letter := string(rune('a' + r.IntN(3)))
				letters, content = letters+letter, content+"<"+letter+"/>"
			}
			if got := set.Validate(parseRoot(t, documentText(content))).Findings; (got == nil) != reference.MatchString(letters) {
				t.Fatalf("%s on %q: %v", expression, letters, got)
			}
		}
	}
}
