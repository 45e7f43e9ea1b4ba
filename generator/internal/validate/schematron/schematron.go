// Package schematron applies ISO Schematron files with XPath 2.0 queries.
//
// A compiled Schema may be used by any number of goroutines. Its rules are
// indexed by the last name in their contexts, so one walk of a document finds
// all that fire. A rule that cannot be compiled is reported as unchecked.
package schematron

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/memo"
	"github.com/pdssite/pdssite/generator/internal/validate/xpath"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

// Namespace is that of ISO Schematron.
const Namespace = "http://purl.oclc.org/dsdl/schematron"

// Schema is a compiled Schematron file.
type Schema struct {
	name string
	// Each list is in the file's order, and those of names include the rules
	// for any element.
	byName                           map[string][]candidate
	anyElement, attributes, document []candidate

	problems  []string
	unchecked []string // the problems that bear on every document
	envs      sync.Pool
	// twins has the unsettled elements of each, by their distance from its start.
	twins memo.Table[label.Twin, []int]
}

// candidate is one alternative of a rule's context.
type candidate struct {
	xpath.Pattern
	target xpath.Target
	rule   *rule
}

type rule struct {
	pattern int // only a pattern's first matching rule fires
	checks  []check
}

// check is an assert or a report.
type check struct {
	line     int
	source   string
	test     *xpath.Expr
	isReport bool
	// broken and failed are the findings of a test that is not met, or cannot be made.
	broken, failed finding.Kind
	message        []part
	problem        string // why there is no test
}

// part is literal text in a message, or an expression.
type part struct {
	text  string
	value *xpath.Expr
}

// Problems lists what is faulty or unsupported anywhere in the file, whether or
// not a document would meet it.
func (s *Schema) Problems() []string { return s.problems }

// Validate returns the document's faults, and the problems of the schema that
// kept rules from being applied to it.
func (s *Schema) Validate(root *label.Node) (findings []finding.Finding, unchecked []string) {
	env, _ := s.envs.Get().(*xpath.Env)
	if env == nil {
		env = &xpath.Env{}
	}
	defer s.envs.Put(env)
	env.Reset(root)
	r := run{Schema: s, env: env, doubts: slices.Clone(s.unchecked)}
	r.offer(xpath.Document(root), s.document)
	r.visit(root)
	return r.findings, r.doubts
}

type run struct {
	*Schema
	env      *xpath.Env
	findings []finding.Finding
	doubts   []string
	// unsettled has the Order of each element that a rule did not simply pass by its content.
	unsettled []int
	// doubted says that a rule could not be applied to the element at hand.
	doubted bool
}

func (r *run) visit(node *label.Node) {
	r.check(node)
	for _, child := range node.Children {
		r.visitRepeated(child)
	}
}

// check offers an element and its attributes to the rules.
func (r *run) check(node *label.Node) {
	findings := len(r.findings)
	r.env.Strayed, r.doubted = false, false
	candidates, named := r.byName[node.Name]
	if !named {
		candidates = r.anyElement
	}
	r.offer(xpath.Element(node), candidates)
	for i := 0; r.attributes != nil && i < len(node.Attrs); i++ {
		if node.Attrs[i].Space != label.XMLNS {
			r.offer(xpath.Attribute(node, i), r.attributes)
		}
	}
	if r.env.Strayed || r.doubted || len(r.findings) > findings {
		r.unsettled = append(r.unsettled, node.Order)
	}
}

func (r *run) offer(item xpath.Item, candidates []candidate) {
	node, parent, fired := item.Node(), "", -1
	if node.Parent != nil {
		parent = node.Parent.Name
	}
	for i := range candidates {
		c := &candidates[i]
		if c.target.Parent != "" && c.target.Parent != parent || c.target.OnlyRoot && parent != "" ||
			c.target.NeedsAttribute && node.Attrs == nil || c.rule.pattern == fired {
			continue
		}
		if r.matches(c, &item) {
			fired = c.rule.pattern
			for i := range c.rule.checks {
				r.apply(&c.rule.checks[i], node)
			}
		}
	}
}

// matches also makes the item current, if it matches.
func (r *run) matches(c *candidate, item *xpath.Item) bool {
	var matches, sure bool
	if !c.target.Attribute && !c.target.Document {
		matches, sure = c.Admits(item.Node())
		if !matches {
			return false
		}
	}
	r.env.MoveTo(*item)
	if sure {
		return true
	}
	// As in XSLT, an error within a context only means that it does not match.
	matches, err := r.env.Matches(c.Pattern)
	if errors.Is(err, xpath.ErrUnsupported) {
		r.note(fmt.Sprintf("%s: in a rule's context, %v", r.name, err))
	}
	return matches
}

func (r *run) note(problem string) {
	r.doubted = true
	if !slices.Contains(r.doubts, problem) {
		r.doubts = append(r.doubts, problem)
	}
}

func (r *run) apply(c *check, node *label.Node) {
	if c.test == nil {
		r.note(c.problem)
		return
	}
	switch result, err := r.env.Test(c.test); {
	case err == nil && result != c.isReport:
	case err == nil:
		r.report(c, node)
	case errors.Is(err, xpath.ErrUnsupported):
		r.note(fmt.Sprintf("%s, line %d: %v", r.name, c.line, err))
	default:
		r.findings = append(r.findings, c.failed.Of(finding.Finding{
			Line: node.Line, Evidence: finding.Element(node),
			Message: fmt.Sprintf("a rule for %s cannot be applied: %v", finding.Tag(node), err),
			Fix:     fmt.Sprintf("correct that value; the rule is on line %d of %s: %s", c.line, r.name, finding.Clip(label.Collapse(c.source))),
		}))
	}
}

func (r *run) report(c *check, node *label.Node) {
	found := c.broken.Of(finding.Finding{Message: r.message(c), Fix: fmt.Sprintf("see the rule on line %d of %s", c.line, r.name)})
	if refusal, ok := r.env.Explain(c.test); ok {
		node, found.Fix = refusal.Item.Node(), finding.Choose(refusal.Item.String(), refusal.Permitted)
	}
	found.Line, found.Evidence = node.Line, finding.Element(node)
	r.findings = append(r.findings, found)
}

func (r *run) message(c *check) string {
	var text []byte
	for _, p := range c.message {
		text = append(text, p.text...)
		if p.value != nil {
			// The fault stands even if a part of its wording cannot be had.
			items, _ := r.env.Evaluate(p.value)
			text = append(text, finding.Clip(xpath.Join(items, " "))...)
		}
	}
	if message := label.Collapse(string(text)); message != "" {
		return message
	}
	return "the label breaks the rule " + finding.Clip(label.Collapse(c.source))
}
