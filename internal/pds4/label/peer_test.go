package label

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/internal/pds4/charset"
	"github.com/pdssite/pdssite/internal/testenv"
)

// outline writes a tree in the form that standardOutline gives.
func outline(out *strings.Builder, n *Node) {
	fmt.Fprintf(out, "<{%s}%s", n.Space, n.Name)
	for _, attr := range n.Attrs {
		if attr.Space != XMLNS {
			fmt.Fprintf(out, " {%s}%s=%q", attr.Space, attr.Name, Collapse(attr.Value))
		}
	}
	out.WriteString(">" + n.Text)
	for _, child := range n.Children {
		outline(out, child)
	}
	out.WriteString("</>" + n.Tail)
}

func standardOutline(data []byte) (string, error) {
	var out strings.Builder
	decoder := xml.NewDecoder(bytes.NewReader(data))
	for depth := 0; ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return out.String(), nil
		} else if err != nil {
			return "", err
		}
		switch token := token.(type) {
		case xml.StartElement:
			depth++
			fmt.Fprintf(&out, "<{%s}%s", token.Name.Space, token.Name.Local)
			for _, attr := range token.Attr {
				if attr.Name.Space != "xmlns" && attr.Name != (xml.Name{Local: "xmlns"}) {
					fmt.Fprintf(&out, " {%s}%s=%q", attr.Name.Space, attr.Name.Local, Collapse(attr.Value))
				}
			}
			out.WriteString(">")
		case xml.EndElement:
			depth--
			out.WriteString("</>")
		case xml.CharData:
			if depth > 0 {
				out.Write(token)
			}
		}
	}
}

func compareWithStandard(t *testing.T, name string, data []byte) {
	t.Helper()
	want, err := standardOutline(data)
	if err != nil || want == "" {
		return // such as another encoding, which it does not read
	}
	var got strings.Builder
	outline(&got, mustParse(t, string(data)).Root)
	if got.String() != want {
		t.Errorf("%s:\ngot  %.300q\nwant %.300q", name, got.String(), want)
	}
}

func TestRealFilesGiveTheTreesOfEncodingXML(t *testing.T) {
	err := filepath.WalkDir(testenv.Corpus(t), func(path string, _ fs.DirEntry, err error) error {
		if extension := strings.ToLower(filepath.Ext(path)); err != nil || extension != ".xml" && extension != ".lblx" {
			return err
		}
		data, err := os.ReadFile(path)
		compareWithStandard(t, path, data)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

func randomElement(r *rand.Rand, depth int) string {
	one := func(choices ...string) string { return choices[r.IntN(len(choices))] }
	tag := one("a", "b-1", "p:a", "é.x")
	text := "<" + tag + one("", " xmlns='urn:u'", ` xmlns=""`, " xmlns:p='urn:w'") +
		one("", ` n="1 &lt; '"`, "\r\n p:n = 'x&#x20;y' xml:lang='en'")
	if depth == 0 {
		return text + one("/>", " />")
	}
	text += ">"
	for range r.IntN(5) {
		text += one("text", "\r\n\t", "é >", "&amp;&#65;", "<![CDATA[<]&]]>", "<!-- - -->", "<?pi x?>", randomElement(r, r.IntN(depth)))
	}
	return text + "</" + tag + one(">", "\n>")
}

func randomDocument(r *rand.Rand) string {
	return "<?xml version='1.0'?><!-- c --><r xmlns:p='urn:v'>" + randomElement(r, 3) + "</r>\n"
}

func TestGeneratedDocumentsGiveTheTreesOfEncodingXML(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 1000 {
		text := randomDocument(r)
		if _, err := standardOutline([]byte(text)); err != nil {
			t.Fatal(err)
		}
		compareWithStandard(t, text, []byte(text))
	}
}

func TestAnArenaKeepsNothingOfEarlierTrees(t *testing.T) {
	random := rand.New(rand.NewPCG(11, 12))
	var arena Arena
	for range 500 {
		text := randomDocument(random)
		got, err := arena.Parse([]byte(text))
		if want := mustParse(t, text); err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("another tree, or %v, for\n%s", err, text)
		}
	}
}

func TestDamagedDocumentsGetTheVerdictOfXmllint(t *testing.T) {
	command, r := exec.Command(testenv.Program(t, "xmllint"), "--noout", "--nonet"), rand.New(rand.NewPCG(3, 4))
	command.Dir = t.TempDir()
	texts := make([]string, 1500)
	for i := range texts {
		runes := []rune(randomDocument(r))
		signs := []string{"", "", "<", ">", "&", "'", `"`, "/", ":", "-", "]", "?", "!", " ", "=", ";", "x", "\x01"}
		at := len("<?xml version='1.0'?>") + r.IntN(len(runes)-len("<?xml version='1.0'?>"))
		texts[i] = string(runes[:at]) + signs[r.IntN(len(signs))] + string(runes[at+r.IntN(2):])
		command.Args = append(command.Args, fmt.Sprint("d", i))
		if err := os.WriteFile(filepath.Join(command.Dir, fmt.Sprint("d", i)), []byte(texts[i]), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	output, _ := command.CombinedOutput()
	refused := map[string]bool{}
	for line := range strings.Lines(string(output)) {
		// A namespace's name is only compared, so Parse takes any text for one.
		if name, _, _ := strings.Cut(line, ":"); strings.Contains(line, " error : ") && !strings.Contains(line, "not a valid URI") {
			refused[name] = true
		}
	}
	for i, text := range texts {
		if _, err := Parse([]byte(text)); (err != nil) != refused[fmt.Sprint("d", i)] {
			t.Errorf("%q: error %v, and xmllint differs", text, err)
		}
	}
}

func FuzzParse(f *testing.F) {
	for text := range malformed {
		f.Add([]byte(text))
	}
	f.Add([]byte(randomDocument(rand.New(rand.NewPCG(5, 6)))))
	f.Fuzz(func(t *testing.T, data []byte) {
		_, name, found := Sniff(data)
		doc, err := Parse(data)
		if fault, ok := errors.AsType[*SyntaxError](err); ok {
			if fault.Line < 1 || fault.Column < 1 {
				t.Errorf("%v has no place", fault)
			}
		} else if !found || name != doc.Root.Name && doc.Encoding == charset.UTF8 {
			t.Errorf("the root is %q, but Sniff finds %q", doc.Root.Name, name)
		}
	})
}

func BenchmarkParse(b *testing.B) {
	field := "\r\n    <Field_Character>\r\n      <name>Temperature</name>\r\n      <field_length unit=\"byte\">12</field_length>\r\n   " +
		" </Field_Character>"
	data := []byte(`<Product xmlns="` + PDS + `">` + strings.Repeat(field, 80) + "</Product>")
	b.Run("label", func(b *testing.B) {
		b.SetBytes(int64(len(data)))
		for b.Loop() {
			_, _ = Parse(data)
		}
	})
	b.Run("encoding/xml tokens", func(b *testing.B) {
		b.SetBytes(int64(len(data)))
		for b.Loop() {
			decoder := xml.NewDecoder(bytes.NewReader(data))
			for err := error(nil); err == nil; {
				_, err = decoder.Token()
			}
		}
	})
}
