package xsd

import (
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/validate/datatype"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

// The rules that this file checks.
var (
	XSDInvalidNil = finding.Declare("xsd.invalid_nil", finding.Error,
		"xsi:nil is misused",
		"Only an element that its schema declares nillable may have xsi:nil, and a nil element must be empty.", "3")
	XSDInvalidType = finding.Declare("xsd.invalid_type", finding.Error,
		"An element has no usable type",
		"xsi:type must name a type derived from the declared one, and an abstract element or type cannot be used directly.", "3")
)

// validator holds the state of one document's validation.
type validator struct {
	*Set
	findings   []finding.Finding
	doubts     []string
	ids        map[string]*label.Node
	references []identifier
	respaced   []respacing
	declared   []byte
	// remarks counts findings, doubts, identifiers and references, with their repeats. Whatever
	// makes an element's validity depend on the rest of its document must add to it.
	remarks int
}

type identifier struct {
	value string
	node  *label.Node
}

// Result is the outcome of validating a document.
type Result struct {
	Findings []finding.Finding
	// Unchecked lists the faults and unsupported constructs of the schemas that
	// kept parts of the document from being checked. Parts whose schema the
	// Loader could not supply are passed over in silence.
	Unchecked []string
	// Normalized is the tree with each value's white space as its type has it.
	Normalized *label.Node
	// Types has the field.Type of each element that has a value, at its Order.
	Types string
}

// Validate checks a document, given its root element.
func (s *Set) Validate(root *label.Node) Result {
	v := validator{Set: s, doubts: slices.Clone(s.unchecked)}
	v.global(root, "strict")
	if len(v.references) > 0 && len(s.incomplete) == 0 && len(v.doubts) == 0 {
		v.checkReferences() // else an identifier may lie in a part that was skipped
	}
	return Result{v.findings, v.doubts, respace(root, v.respaced), string(v.declared)}
}

func (v *validator) report(code finding.Code, node *label.Node, message, fix string) {
	v.remarks++
	v.findings = append(v.findings, finding.Finding{
		Code: code, Line: node.Line, Message: message, Evidence: finding.Element(node), Fix: fix,
	})
}

func (v *validator) note(why doubt) {
	if why == lacking {
		return
	}
	v.remarks++
	if !slices.Contains(v.doubts, string(why)) {
		v.doubts = append(v.doubts, string(why))
	}
}

// global validates an element that only its own name can give a declaration.
func (v *validator) global(node *label.Node, process string) {
	switch declaration := v.elements[name{node.Space, node.Name}]; {
	case process == "skip":
	case declaration != nil:
		v.repeatedElement(node, declaration)
	case v.incomplete[node.Space]:
	case process == "lax" || node.AttrIn(label.XSI, "type") != "":
		v.element(node, &element{typ: v.anyType, nillable: true})
	default:
		v.reportUndeclared(node)
	}
}

func (v *validator) element(node *label.Node, declaration *element) {
	t, isNil := declaration.typ, false
	if declaration.doubt != "" {
		v.note(declaration.doubt)
	}
	if len(node.Attrs) > 0 {
		t, isNil = v.actualType(node, declaration), v.isNil(node, declaration)
	}
	switch {
	case t == nil:
		return
	case t.doubt != "":
		v.note(t.doubt)
		return
	case t.abstract || declaration.abstract:
		v.report(XSDInvalidType, node, finding.Tag(node)+" is abstract", "use one of the elements or types that the schema derives from it")
		return
	}
	if len(node.Attrs) > 0 || len(t.attributes) > 0 {
		v.attributesOf(node, t)
	}
	switch {
	case isNil:
	case t.simple == nil:
		v.content(node, t)
		if declaration.fixed != nil && node.Text != "" && node.Text != *declaration.fixed {
			v.reportNotFixed(node, nil, *declaration.fixed)
		}
	case len(node.Children) > 0:
		child := node.Children[0]
		v.report(XSDUnexpectedElement, child, finding.Tag(node)+" takes a value, and holds the element "+finding.Tag(child),
			`remove the element, or if it is meant as text, write "<" as &lt;`)
	case node.Text == "" && declaration.fallback != nil:
	default:
		v.noteTypes(node, byte(t.simple.declared))
		v.value(node, nil, t.simple, declaration.fixed)
	}
}

// actualType heeds xsi:type. It returns nil if the element cannot be checked.
func (v *validator) actualType(node *label.Node, declaration *element) *schemaType {
	written := label.Collapse(node.AttrIn(label.XSI, "type"))
	if written == "" || declaration.typ.doubt != "" {
		return declaration.typ
	}
	n := resolveName(node, written)
	actual := v.types[n]
	if actual == nil && v.incomplete[n.space] || actual != nil && actual.doubt != "" {
		return actual
	}
	for t := actual; t != nil; t = t.base {
		if t == declaration.typ || t.simple != nil && declaration.typ.simple != nil && slices.Contains(declaration.typ.simple.members, t.simple) {
			return actual
		}
		if t.base == nil || blocks(declaration.blocked, t.derivation) || blocks(declaration.typ.blocked, t.derivation) {
			break
		}
	}
	v.report(XSDInvalidType, node, "xsi:type names "+finding.Quote(written)+", which cannot stand for the type of "+finding.Tag(node),
		"name a type that is derived from the declared one, or remove xsi:type")
	return nil
}

func (v *validator) isNil(node *label.Node, declaration *element) bool {
	at := slices.IndexFunc(node.Attrs, func(a label.Attr) bool { return a.Name == "nil" && a.Space == label.XSI })
	if at < 0 {
		return false
	}
	switch value := label.Collapse(node.Attrs[at].Value); {
	case !datatype.Lookup("boolean").Valid(value):
		v.report(XSDInvalidNil, node, "xsi:nil is "+shown(value), "write true or false")
	case !declaration.nillable || isTrue(value) && declaration.fixed != nil:
		v.report(XSDInvalidNil, node, finding.Tag(node)+" may not have xsi:nil",
			"remove xsi:nil and give a value, or remove the element if it is optional")
	case !isTrue(value):
		return false
	case node.Text != "" || len(node.Children) > 0:
		v.report(XSDInvalidNil, node, finding.Tag(node)+" is nil but not empty", "remove all that it holds, white space too, or remove xsi:nil")
	}
	return node.IsNil()
}

func (v *validator) attributesOf(node *label.Node, t *schemaType) {
	for i := range node.Attrs {
		attr := &node.Attrs[i]
		if attr.Space == label.XMLNS || attr.Space == label.XSI &&
			slices.Contains([]string{"nil", "type", "schemaLocation", "noNamespaceSchemaLocation"}, attr.Name) {
			continue
		}
		if declaration, allowed := v.findAttribute(t, name{attr.Space, attr.Name}); !allowed {
			v.reportUnexpectedAttribute(node, attr, t)
		} else if declaration != nil {
			v.value(node, attr, declaration.typ, declaration.fixed)
		}
	}
	for _, a := range t.attributes {
		if a.required && !slices.ContainsFunc(node.Attrs, func(attr label.Attr) bool { return attr.Name == a.local && attr.Space == a.space }) {
			v.reportMissingAttribute(node, a)
		}
	}
}

func (v *validator) findAttribute(t *schemaType, n name) (declaration *attribute, allowed bool) {
	for _, a := range t.attributes {
		if a.name == n {
			return a, true
		}
	}
	for _, w := range t.anyAttribute {
		if w.allows(n.space) && w.process == "skip" {
			return nil, true
		}
		if w.allows(n.space) {
			return v.attributes[n], v.attributes[n] != nil || w.process == "lax" || v.incomplete[n.space]
		}
	}
	return nil, false
}

// value checks an attribute, or with none, the element's text.
func (v *validator) value(node *label.Node, attr *label.Attr, t *simpleType, fixed *string) {
	text, nth := node.Text, -1
	if attr != nil {
		text, nth = attr.Value, slices.Index(node.Attrs, *attr)
	}
	value, problem := t.check(text)
	if value != text {
		v.respaced = append(v.respaced, respacing{node.Order, nth, value})
	}
	switch {
	case problem != nil && problem.doubt != "":
		v.note(problem.doubt)
	case problem != nil:
		v.report(XSDInvalidValue, node, subject(node, attr)+" "+problem.message, problem.fix)
	case fixed != nil && !t.same(value, *fixed):
		v.reportNotFixed(node, attr, *fixed)
	case t.isID:
		v.remarks++
		v.declareID(value, node)
	case t.isRef || t.item != nil && t.item.isRef:
		v.remarks++
		for each := range strings.FieldsSeq(value) {
			v.references = append(v.references, identifier{each, node})
		}
	}
}

// content checks an element's children. After the first that is out of place,
// the rest are checked by their names alone, so that one slip is one finding.
func (v *validator) content(node *label.Node, t *schemaType) {
	if !t.mixed {
		v.checkNoText(node, t)
	}
	m := t.model()
	at := m.start
	for i, child := range node.Children {
		e := at.find(child)
		if e == nil {
			v.reportMisplaced(m, at, node, i)
			v.byNames(m, node.Children[i:])
			return
		}
		at = m.follow(e)
		if e.element != nil {
			v.repeatedElement(child, e.element)
		} else {
			v.global(child, e.wildcard.process)
		}
	}
	if !at.final {
		v.reportIncomplete(m, at, node)
	}
}

func (v *validator) byNames(m *model, nodes []*label.Node) {
	for _, node := range nodes {
		n := name{node.Space, node.Name}
		if declaration := m.declared[n]; declaration != nil {
			v.element(node, declaration)
		} else if declaration := v.elements[n]; declaration != nil {
			v.element(node, declaration)
		}
	}
}

func (v *validator) checkNoText(node *label.Node, t *schemaType) {
	if !isBlank(node.Text) || t.particle == nil && node.Text != "" {
		v.reportText(node, node, node.Text)
	}
	for _, child := range node.Children {
		if !isBlank(child.Tail) {
			v.reportText(node, child, child.Tail)
		}
	}
}

func isBlank(text string) bool {
	for i := range len(text) {
		if text[i] > ' ' {
			return false
		}
	}
	return true
}
