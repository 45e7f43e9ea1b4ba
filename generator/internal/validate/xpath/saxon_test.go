package xpath

import (
	"cmp"
	"fmt"
	"html"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/testenv"
)

// probe is an expression, and the documents to evaluate it in.
type probe struct {
	namespaces map[string]string
	context    string // selects the nodes to evaluate it at
	globals    []Binding
	lets       []Binding
	source     string
	documents  []string
}

// saxonDriver runs under Java's source launcher. Its input is an XML file of
// probes, and it prints a line for each document of each.
const saxonDriver = `import net.sf.saxon.s9api.*;
public class Driver { public static void main(String[] args) throws Exception {
  Processor saxon = new Processor(false);
  saxon.getUnderlyingConfiguration().setLogger(new net.sf.saxon.lib.StandardLogger(new java.io.PrintStream(java.io.OutputStream.nullOutputStream())));
  java.io.PrintStream out = new java.io.PrintStream(new java.io.BufferedOutputStream(System.out), false, "UTF-8");
  XdmNode all = saxon.newDocumentBuilder().build(new java.io.File(args[0]));
  for (XdmNode probe : all.children().iterator().next().children()) {
    XPathCompiler compiler = saxon.newXPathCompiler();
    compiler.declareNamespace("xsi", "http://www.w3.org/2001/XMLSchema-instance");
    for (XdmNode ns : probe.children("ns")) compiler.declareNamespace(ns.attribute("prefix"), ns.attribute("uri"));
    XPathSelector each = null, nodes = compiler.compile(probe.attribute("context")).load();
    try { each = compiler.compile(probe.attribute("source")).load(); } catch (SaxonApiException e) {}
    for (XdmNode doc : probe.children("doc")) {
      nodes.setContextItem(saxon.newDocumentBuilder().build(doc.children().iterator().next().asSource()));
      for (XdmItem node : nodes.evaluate()) {
        String result = "error";
        try { each.setContextItem(node); result = each.evaluateSingle().getStringValue(); } catch (Exception e) {}
        out.print("[" + result.replace("\n", " ") + "]");
      }
      out.print("\n");
    }
  }
  out.flush();
}}`

func askSaxon(t *testing.T, probes []probe) []string {
	java, jar := testenv.Program(t, "java"), cmp.Or(os.Getenv("SAXON_JAR"), "/usr/share/java/Saxon-HE.jar")
	testenv.Program(t, "javac")
	if _, err := os.Stat(jar); err != nil {
		t.Skip("install Saxon-HE, or set SAXON_JAR, to run this test")
	}
	var input strings.Builder
	for _, p := range probes {
		source := ""
		for _, b := range p.globals {
			source += fmt.Sprintf("let $%s := (/)!(%s) return ", b.Name, b.Source)
		}
		for _, b := range p.lets {
			source += fmt.Sprintf("let $%s := (%s) return ", b.Name, b.Source)
		}
		source += "string-join((" + p.source + ")!string(), '|')"
		fmt.Fprintf(&input, `<probe context="%s" source="%s">`, html.EscapeString(p.context), html.EscapeString(source))
		for prefix, space := range p.namespaces {
			fmt.Fprintf(&input, `<ns prefix=%q uri=%q/>`, prefix, space)
		}
		input.WriteString("<doc>" + strings.Join(p.documents, "</doc><doc>") + "</doc></probe>")
	}
	folder := t.TempDir()
	for name, text := range map[string]string{"Driver.java": saxonDriver, "probes.xml": "<all>" + input.String() + "</all>"} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	command := exec.Command(java, "-XX:TieredStopAtLevel=1", "-cp", jar, "Driver.java", "probes.xml")
	command.Dir, command.Stderr = folder, os.Stderr
	output, err := command.Output()
	if err != nil {
		t.Fatal(err)
	}
	return strings.Split(string(output), "\n")
}

// answer is the result at one node.
type answer struct {
	text string
	// mayFail says that a variable has an error. XPath lets a processor raise it
	// or not when the result does not need the variable.
	mayFail bool
}

func (p *probe) answers(t *testing.T, document string) (answers []answer) {
	scope := NewScope(p.namespaces).Globals(p.globals)
	for _, b := range p.lets {
		scope = scope.Let(b)
	}
	nodes, err := scope.Compile(p.context)
	if err != nil {
		t.Fatal(err)
	}
	x, err := scope.Compile(p.source)
	if err != nil {
		t.Fatalf("%s: %v", p.source, err)
	}
	var e Env
	e.Reset(parseRoot(t, document))
	items, _ := e.Evaluate(nodes)
	for _, item := range slices.Clone(items) {
		e.MoveTo(item)
		a := answer{text: "[error"}
		if result, err := e.Evaluate(x); err == nil {
			a.text = "[" + strings.ReplaceAll(Join(result, "|"), "\n", " ")
		}
		for _, b := range slices.Concat(p.globals, p.lets) {
			variable, _ := scope.Compile("$" + b.Name)
			_, err := e.Evaluate(variable)
			a.mayFail = a.mayFail || err != nil
		}
		answers = append(answers, a)
	}
	return answers
}

func TestSaxonGivesTheAnswersInTheTable(t *testing.T) {
	testenv.Corpus(t) // a JVM is too slow to start in every run
	var probes []probe
	for _, c := range cases {
		source := strings.ReplaceAll(c[0], "current()", "/r") // XSLT's, not XPath's
		probes = append(probes, probe{namespaces: map[string]string{"p": "urn:p"}, context: "/*", source: source, documents: []string{sample}})
	}
	for i, theirs := range askSaxon(t, probes)[:len(cases)] {
		if theirs != "["+cases[i][1]+"]" {
			t.Errorf("%s: Saxon gives %s, the table %q", cases[i][0], theirs, cases[i][1])
		}
	}
}

func TestOfficialExpressionsAgreeWithSaxon(t *testing.T) {
	probes, r := officialProbes(t), rand.New(rand.NewPCG(1, 2))
	for i := range probes {
		probes[i].invent(r)
	}
	theirs, evaluations, varied, eitherWay := askSaxon(t, probes), 0, 0, 0
	for _, p := range probes {
		seen := map[string]bool{}
		for _, document := range p.documents {
			ours, want := p.answers(t, document), strings.Split(theirs[0], "]")
			theirs, want = theirs[1:], want[:len(want)-1]
			if !slices.EqualFunc(ours, want, func(a answer, b string) bool {
				if a.text != b && a.mayFail && b == "[error" {
					eitherWay++
					return true
				}
				return a.text == b
			}) {
				t.Errorf("%s\nat %s in %s\nours %v, Saxon %v", p.source, p.context, document, ours, want)
			}
			for _, result := range want {
				seen[result] = true
				evaluations++
			}
		}
		if len(seen) == 0 {
			t.Errorf("%s was never evaluated at %s", p.source, p.context)
		}
		varied += min(len(seen)-1, 1)
	}
	t.Logf("%d expressions, %d evaluations; %d expressions gave several results; Saxon raised the error of an unneeded variable %d times",
		len(probes), evaluations, varied, eitherWay)
}

// officialProbes returns each distinct context, test, variable and message
// value, with the variables that it uses.
func officialProbes(t *testing.T) []probe {
	files, _ := filepath.Glob(filepath.Join(testenv.Corpus(t, "schemas"), "*.sch"))
	for _, pattern := range []string{"*/*.sch", "*/*/*/*.sch", "*/*/*/*/*.sch"} {
		more, _ := filepath.Glob(filepath.Join(testenv.Corpus(t, "validate-cases"), pattern))
		files = append(files, more...)
	}
	distinct := map[string]probe{}
	for _, file := range files {
		data, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		root, base := parseRoot(t, string(data)), probe{namespaces: map[string]string{"xsi": label.XSI}}
		for _, ns := range root.All("ns") {
			base.namespaces[ns.Attr("prefix")] = ns.Attr("uri")
		}
		for _, pattern := range root.All("pattern") {
			for _, let := range pattern.All("let") {
				base.globals = append(base.globals, Binding{let.Attr("name"), let.Attr("value")})
			}
			for _, rule := range pattern.All("rule") {
				base.gather(rule, distinct)
			}
		}
	}
	var probes []probe
	for _, key := range slices.Sorted(maps.Keys(distinct)) {
		probes = append(probes, distinct[key])
	}
	return probes
}

func (p probe) gather(rule *label.Node, distinct map[string]probe) {
	p.context = "//(" + rule.Attr("context") + ")"
	distinct[p.context] = probe{namespaces: p.namespaces, context: p.context, source: "name(), count(preceding::*)"}
	rule.Walk(func(node *label.Node) bool {
		if source := cmp.Or(node.Attr("test"), node.Attr("value"), node.Attr("select")); source != "" {
			each, text := p, source
			each.source, each.lets = source, used(p.lets, &text)
			each.globals = used(p.globals, &text)
			distinct[text] = each
		}
		if node.Name == "let" {
			p.lets = append(slices.Clip(p.lets), Binding{node.Attr("name"), node.Attr("value")})
		}
		return true
	})
}

// used returns the bindings that the text needs, and adds their sources to it.
func used(bindings []Binding, text *string) (needed []Binding) {
	for _, b := range slices.Backward(bindings) {
		if strings.Contains(*text, "$"+b.Name) {
			needed, *text = slices.Insert(needed, 0, b), *text+" ; "+b.Source
		}
	}
	return needed
}
