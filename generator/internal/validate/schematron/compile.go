package schematron

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/validate/xpath"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

// The rules that this file checks.
var (
	SchematronAssertion = finding.Declare("schematron.assertion", finding.Error,
		"The label breaks a Schematron rule",
		"A dictionary's Schematron file lists permitted values and ties values to one another. The message is the dictionary's own.",
		"3")
	SchematronAdvice = finding.Declare("schematron.advice", finding.Warning,
		"A Schematron rule advises a change",
		"The dictionary marks this rule as a warning or a note. Most such rules concern deprecated elements and values.", "3")
	AdviceIsNote = SchematronAdvice.Case(finding.Note,
		`where the rule's role is "info"`, "the dictionary says so")
	SchematronFailed = finding.Declare("schematron.evaluation_failed", finding.Error,
		"A Schematron rule cannot be applied to the label",
		"The rule met something that it cannot work with, such as text where it compares numbers, or two elements where it expects "+
			"one.", "3")
	FailedAdvice = SchematronFailed.Case(finding.Warning,
		`where the rule's role is "warning"`, "breaking the rule would be no worse")
	FailedNote = SchematronFailed.Case(finding.Note,
		`where the rule's role is "info"`, "breaking the rule would be no worse")
)

type compiler struct {
	*Schema
	abstractRules map[string]*label.Node
	extending     map[string]bool
	patterns      int
}

// IsSchema reports whether the element is the root of a Schematron file.
func IsSchema(root *label.Node) bool { return root.Space == Namespace && root.Name == "schema" }

// Compile compiles a Schematron file. The name is for messages.
func Compile(name string, root *label.Node) *Schema {
	c := compiler{
		Schema:        &Schema{name: name, byName: map[string][]candidate{}},
		abstractRules: map[string]*label.Node{}, extending: map[string]bool{},
	}
	namespaces, globals := c.declarations(root)
	scope := xpath.NewScope(namespaces).Globals(globals)
	for _, child := range root.Children {
		switch {
		case child.Space != Namespace: // such as an XSLT function, whose use is reported
		case child.Name == "pattern" && isActive(root, child):
			c.pattern(child, scope)
		case child.Name == "include" || child.Name == "extends":
			c.skip(child, "<%s> is not supported", child.Tag())
		}
	}
	return c.Schema
}

// declarations gathers what holds throughout the file. That includes every
// pattern's variables, since the usual XSLT implementation makes those global
// and dictionaries rely on it.
func (c *compiler) declarations(root *label.Node) (namespaces map[string]string, globals []xpath.Binding) {
	namespaces = map[string]string{}
	root.Walk(func(node *label.Node) bool {
		for _, attr := range node.Attrs {
			if attr.Prefix == "xmlns" && namespaces[attr.Name] == "" {
				namespaces[attr.Name] = attr.Value
			}
		}
		switch {
		case node.Name == "ns":
			namespaces[node.Attr("prefix")] = node.Attr("uri")
		case node.Name == "let":
			globals = append(globals, binding(node))
		case node.Name == "rule" && node.Attr("abstract") == "true":
			c.abstractRules[node.Attr("id")] = node
		}
		return node.Name != "rule"
	})
	return namespaces, globals
}

func binding(let *label.Node) xpath.Binding {
	return xpath.Binding{Name: label.Collapse(let.Attr("name")), Source: let.Attr("value")}
}

// isActive reports whether the default phase, if any, has the pattern.
func isActive(root, pattern *label.Node) bool {
	for _, phase := range root.All("phase") {
		if phase.Attr("id") == root.Attr("defaultPhase") {
			return slices.ContainsFunc(phase.All("active"), func(active *label.Node) bool { return active.Attr("pattern") == pattern.Attr("id") })
		}
	}
	return true
}

func (c *compiler) problem(at *label.Node, format string, args ...any) string {
	text := fmt.Sprintf("%s, line %d: %s", c.name, at.Line, fmt.Sprintf(format, args...))
	c.problems = append(c.problems, text)
	return text
}

// skip records a problem that may bear on any document.
func (c *compiler) skip(at *label.Node, format string, args ...any) {
	c.unchecked = append(c.unchecked, c.problem(at, format, args...))
}

func (c *compiler) pattern(node *label.Node, scope *xpath.Scope) {
	if node.Attr("abstract") == "true" {
		return
	}
	if node.Attr("is-a") != "" || node.Attr("documents") != "" || node.Child("include") != nil {
		c.skip(node, "a pattern with is-a, documents or include is not supported")
		return
	}
	var own []xpath.Binding
	for _, let := range node.All("let") {
		own = append(own, binding(let))
	}
	scope = scope.Globals(own)
	c.patterns++
	for _, child := range node.All("rule") {
		if child.Attr("abstract") == "true" {
			continue
		}
		alternatives, err := scope.Patterns(child.Attr("context"))
		if err != nil {
			c.skip(child, "in the rule's context, %v", err)
			return // later rules might fire on nodes that this one would have taken
		}
		r := &rule{pattern: c.patterns}
		c.body(r, child, child.Attr("role"), scope)
		for _, alternative := range alternatives {
			c.index(candidate{alternative, alternative.Target(), r})
		}
	}
}

func (c *compiler) index(entry candidate) {
	switch name := entry.target.Name; {
	case entry.target.Document:
		c.document = append(c.document, entry)
	case entry.target.Attribute:
		entry.target = xpath.Target{Attribute: true}
		c.attributes = append(c.attributes, entry)
	case name == "":
		c.anyElement = append(c.anyElement, entry)
		for name := range c.byName {
			c.byName[name] = append(c.byName[name], entry)
		}
	case c.byName[name] == nil:
		c.byName[name] = append(slices.Clone(c.anyElement), entry)
	default:
		c.byName[name] = append(c.byName[name], entry)
	}
}

// body adds a rule's checks to r, and returns the scope with its variables.
func (c *compiler) body(r *rule, node *label.Node, role string, scope *xpath.Scope) *xpath.Scope {
	for _, child := range node.Children {
		switch id := child.Attr("rule"); {
		case child.Name == "let":
			scope = scope.Let(binding(child))
		case child.Name == "assert" || child.Name == "report":
			r.checks = append(r.checks, c.check(child, role, scope))
		case child.Name == "extends" && c.abstractRules[id] != nil && !c.extending[id]:
			c.extending[id] = true
			scope = c.body(r, c.abstractRules[id], role, scope)
			c.extending[id] = false
		case child.Name == "extends" || child.Name == "include":
			r.checks = append(r.checks, check{problem: c.problem(child, "<%s> names no abstract rule in this file", child.Tag())})
		}
	}
	return scope
}

func (c *compiler) check(node *label.Node, role string, scope *xpath.Scope) check {
	built := check{line: node.Line, source: node.Attr("test"), isReport: node.Name == "report"}
	switch strings.ToLower(cmp.Or(node.Attr("role"), role)) {
	case "warn", "warning":
		built.broken, built.failed = SchematronAdvice, FailedAdvice
	case "info", "information":
		built.broken, built.failed = AdviceIsNote, FailedNote
	default:
		built.broken, built.failed = SchematronAssertion, SchematronFailed
	}
	var err error
	if built.test, err = scope.Compile(built.source); err != nil {
		built.problem = c.problem(node, "%v", err)
	}
	built.message = c.message(node, scope)
	return built
}

func (c *compiler) message(node *label.Node, scope *xpath.Scope) []part {
	parts := []part{{text: node.Text}}
	for _, child := range node.Children {
		switch child.Name {
		case "title": // PDS4 dictionaries put the rule's internal name here
		case "value-of", "name":
			source := cmp.Or(child.Attr("select"), "name("+child.Attr("path")+")")
			value, err := scope.Compile(source)
			if err != nil {
				c.problem(child, "%v", err)
			}
			parts = append(parts, part{value: value})
		default:
			parts = append(parts, c.message(child, scope)...)
		}
		parts = append(parts, part{text: child.Tail})
	}
	return parts
}
