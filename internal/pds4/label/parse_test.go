package label

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"unicode/utf16"
)

func mustParse(t testing.TB, text string) *Document {
	t.Helper()
	doc, err := Parse([]byte(text))
	if err != nil {
		t.Fatalf("%q: %v", text, err)
	}
	return doc
}

func TestTextAndAttributesAreNormalised(t *testing.T) {
	root := mustParse(t, "<a b='1\r\n\t2&#10;&quot;'>x&amp;<!-- c -->y\r\n<![CDATA[<&>]]>&#xE9;<c/>t<?pi?>u</a >").Root
	if root.Attr("b") != "1  2\n\"" || root.Text != "x&y\n<&>é" || root.Children[0].Tail != "tu" {
		t.Errorf("got %+v", root)
	}
}

func TestLinesAreCountedWhateverEndsThem(t *testing.T) {
	for _, end := range []string{"\n", "\r\n", "\r"} {
		doc := mustParse(t, strings.ReplaceAll("<?xml version='1.0'?>\n<?xml-model\nhref='a'?>\n<a\n>\n\n<b/></a>", "\n", end))
		if model := doc.Instructions[0]; model.Line != 2 || model.Attr("href") != "a" || doc.Root.Line != 4 || doc.Root.Children[0].Line != 7 {
			t.Errorf("%q: got %+v, %+v", end, doc, doc.Root)
		}
	}
}

func inUTF16(text string, bigEndian bool) string {
	var out []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		if bigEndian {
			unit = unit<<8 | unit>>8
		}
		out = append(out, byte(unit), byte(unit>>8))
	}
	return string(out)
}

func TestEncodings(t *testing.T) {
	declaring := func(name string) string { return `<?xml version="1.0" encoding="` + name + `"?>` }
	for data, want := range map[string]string{
		"\uFEFF<a>é</a>":                               "é UTF-8 true",
		inUTF16("\uFEFF<a>é𝛑</a>", false):              "é𝛑 UTF-16 true",
		inUTF16(declaring("UTF-16")+"<a>é</a>", true):  "é UTF-16 false",
		inUTF16(declaring("UTF-16")+"<a>é</a>", false): "é UTF-16 false",
		declaring("UTF-8") + "<a>\xE9é</a>":            "\uFFFDé UTF-8 false",
		declaring("iso-8859-1") + "<a>\xE9</a>":        "é ISO-8859-1 false",
		declaring("US-ASCII") + "<a>e</a>":             "e UTF-8 false",
		declaring("KOI8-R") + "<a>e</a>":               "e UTF-8 false",
		"<a>\x93q\x94</a>":                             "\uFFFDq\uFFFD UTF-8 false",
		declaring("cp1252") + "<a>\x93q\x94</a>":       "“q” windows-1252 false",
	} {
		if doc := mustParse(t, data); fmt.Sprint(doc.Root.Text, " ", doc.Encoding, " ", doc.BOM) != want {
			t.Errorf("%q gives %q, %+v", data, doc.Root.Text, doc)
		}
	}
}

// malformed maps documents to the start of their errors.
var malformed = map[string]string{
	"":                 "1:1 the file holds no",
	"x<a/>":            "1:1 text stands before",
	"<a/>\n<b/>":       "2:1 something follows",
	"<a>\n<b>é</a>":    "2:5 </a> does not match <b>, which opens on line 2",
	"<a></ab>":         "1:4 </ab> does not match",
	"<a><b>":           "1:7 the file ends inside <b>",
	"<a b='1' b='2'/>": "1:1 <a> has the attribute b twice",
	"<a xmlns:p='u' xmlns:q='u' p:b='' q:b=''/>": "1:1 <a> has the attribute q:b twice",
	"<a b=1/>":                      `1:6 found "1"`,
	"<a b='1'c='2'/>":               `1:9 found "c"`,
	"<a b='<'/>":                    "1:7 an attribute's value",
	"<p:a/>":                        "1:1 the prefix p is not declared",
	"<a><b xmlns:p='u'/><p:c/></a>": "1:20 the prefix p is not declared",
	"<a xmlns:p=''/>":               "1:4 the prefix p is declared with no",
	"<a:b:c/>":                      "1:1 the name a:b:c",
	"<a>1 < 2</a>":                  `1:7 found " "`,
	"<a>R & D</a>":                  `1:6 an "&"`,
	"<a>&nbsp;</a>":                 "1:4 XML does not define",
	"<a>&#0;</a>":                   "1:4 &#0; is no character",
	"<a>a long text\x0C in all</a>": "1:15 XML does not allow the character U+000C",
	"<a>\uFFFF</a>":                 "1:4 XML does not allow the character U+FFFF",
	"<a>]]></a>":                    "1:4 text may not hold",
	"<a><!-- a ---></a>":            "1:11 a comment may not",
	"<a><![CDATA[</a>":              "1:13 this CDATA section is never closed",
	"\n<?xml version='1.0'?><a/>":   "2:1 the XML declaration must be",
	"<?xml version='1.0'?><a/>\n<?xml version='1.0'?><a/>": "2:1 the file has a second XML declaration",
	"<?xml encoding='UTF-8'?><a/>":                         "1:1 the XML declaration is malformed",
	"<?xml version='1.0' encoding='KOI8-R'?><a>\xC1</a>":   "1:1 the encoding KOI8-R",
	"<!DOCTYPE a [<!ENTITY e ']>'>]><a>&e;</a>":            "1:35 the entity &e; is used",
}

func TestMalformedDocumentsAreRefusedWithAPlaceAndAFix(t *testing.T) {
	for text, want := range malformed {
		_, err := Parse([]byte(text))
		fault, ok := errors.AsType[*SyntaxError](err)
		if !ok || fault.Fix == "" || !strings.HasPrefix(fmt.Sprintf("%d:%d %s", fault.Line, fault.Column, fault.Message), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestLimits(t *testing.T) {
	nested := func(depth int) string { return strings.Repeat("<a>", depth) + strings.Repeat("</a>", depth) }
	mustParse(t, nested(MaxDepth))
	attributes := ""
	for i := range MaxAttributes + 1 {
		attributes += fmt.Sprintf(" a%d=''", i)
	}
	for i, data := range [][]byte{
		make([]byte, MaxSize+1), []byte(nested(MaxDepth + 1)), []byte("<a" + attributes + "/>"),
		[]byte("<a>" + strings.Repeat("<?p?>", MaxElements-1) + "<b/></a>"),
	} {
		if _, err := Parse(data); err == nil || !strings.Contains(err.Error(), "more than") {
			t.Errorf("document %d: %v", i, err)
		}
	}
}

func TestSniffFindsTheRootOfABrokenDocument(t *testing.T) {
	for head, want := range map[string]string{
		"\n<?xml?><!-- <x> --><a xmlns:p='v' xmlns = 'u'><b":              "u a true",
		"<!DOCTYPE a [<!ENTITY e '<x>'>]><p:a xmlns='v' xmlns:p=\"u\" b=": "u a true",
		"<!--" + strings.Repeat("é", 3000) + "--><a xmlns='u'>":           "u a true",
		inUTF16("\uFEFF<a xmlns='u'>", false):                             "u a true",
		"<a xmlns='u":                                                     " a true",
		"1 < 2":                                                           "  false",
	} {
		if space, name, ok := Sniff([]byte(head)); fmt.Sprint(space, " ", name, " ", ok) != want {
			t.Errorf("%q gives %q %q %t", head, space, name, ok)
		}
	}
}
