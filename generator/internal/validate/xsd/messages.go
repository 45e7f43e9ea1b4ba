package xsd

import (
	"fmt"
	"maps"
	"slices"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

// The rules that this file checks.
var (
	XSDSchemaLocation = finding.Declare("xsd.schema_location", finding.Error,
		"The label does not name its schemas properly",
		"The root element's xsi:schemaLocation must hold pairs of a namespace and the address of its XSD file, one pair for each "+
			"namespace in use. Each file must define the namespace it is paired with.", "3")
	UnusedNamespace = XSDSchemaLocation.Case(finding.Warning,
		"for a wrong pair whose namespace no element uses", "nothing goes unchecked for it")
	XSDUndeclaredElement = finding.Declare("xsd.undeclared_element", finding.Error,
		"No schema declares the element",
		"The root element, and each element directly within Mission_Area or Discipline_Area, must be declared at the top level of "+
			"a schema that the label names.", "3")
	XSDUnexpectedText = finding.Declare("xsd.unexpected_text", finding.Error,
		"Text stands between elements",
		"A class holds elements only. Loose text is usually left over from editing.", "3")
	XSDInvalidValue = finding.Declare("xsd.invalid_value", finding.Error,
		"A value does not suit its type",
		"Each value must have the form, length and range that its schema gives, and be one of the listed values where there is a "+
			"list, as there is for units.", "5A")
	XSDMissingAttribute = finding.Declare("xsd.missing_attribute", finding.Error,
		"A required XML attribute is missing",
		"An element must carry the XML attributes that its schema requires. For a measured quantity, that is its unit.", "3")
	XSDUnexpectedAttribute = finding.Declare("xsd.unexpected_attribute", finding.Error,
		"An XML attribute is not allowed",
		"An element may carry only the XML attributes that its schema declares for it.", "3")
	XSDDuplicateID = finding.Declare("xsd.duplicate_id", finding.Error,
		"A local identifier is used twice",
		"A value of the type xs:ID, such as a local_identifier, must be unique within its label.", "5A")
	XSDUnknownID = finding.Declare("xsd.unknown_id", finding.Error,
		"A local reference leads nowhere",
		"A value of the type xs:IDREF, such as a local_identifier_reference, must equal an identifier in the same label.", "5A")
)

func subject(node *label.Node, attr *label.Attr) string {
	if attr == nil {
		return finding.Tag(node)
	}
	return "the " + finding.Clip(attr.Tag()) + " of " + finding.Tag(node)
}

func (v *validator) reportNotFixed(node *label.Node, attr *label.Attr, fixed string) {
	v.report(XSDInvalidValue, node, subject(node, attr)+" differs from the value that the schema fixes", "write "+finding.Quote(fixed))
}

func (v *validator) reportText(parent, near *label.Node, text string) {
	v.report(XSDUnexpectedText, near, finding.Tag(parent)+" may not hold the text "+finding.Quote(label.Collapse(text)),
		"remove the text, or put it in an element or a comment")
}

func (v *validator) reportUndeclared(node *label.Node) {
	if !v.loaded[node.Space] {
		v.report(XSDSchemaLocation, node, "no schema is named for "+finding.Tag(node)+", whose namespace is "+shown(node.Space),
			"add the namespace and the address of its XSD file to the root's xsi:schemaLocation, or correct the namespace")
		return
	}
	names := localNames(v.elements, node.Space)
	fix := "use " + finding.Either(tags(node, node.Space, names)) + ", or name the version of the schema that has this element"
	if nearest, ok := finding.Slip(node.Name, names); ok {
		fix = "did you mean " + tagAt(node, name{node.Space, nearest}) + "?"
	}
	v.report(XSDUndeclaredElement, node, "the schema declares no top-level element "+finding.Tag(node), fix)
}

func localNames(elements map[name]*element, space string) (names []string) {
	for n := range elements {
		if n.space == space {
			names = append(names, n.local)
		}
	}
	slices.Sort(names)
	return names
}

func tags(at *label.Node, space string, names []string) []string {
	written := make([]string, len(names))
	for i, local := range names {
		written[i] = tagAt(at, name{space, local})
	}
	return written
}

// tagAt writes a name with the prefix that it would need in the document.
func tagAt(at *label.Node, n name) string {
	if space, _ := at.Namespace(""); space == n.space {
		return "<" + n.local + ">"
	}
	for ; at != nil; at = at.Parent {
		for _, attr := range at.Attrs {
			if attr.Prefix == "xmlns" && attr.Value == n.space {
				return "<" + attr.Name + ":" + n.local + ">"
			}
		}
	}
	return fmt.Sprintf("<%s xmlns=%q>", n.local, n.space)
}

func (v *validator) reportUnexpectedAttribute(node *label.Node, attr *label.Attr, t *schemaType) {
	names := make([]string, len(t.attributes))
	for i, a := range t.attributes {
		names[i] = a.local
	}
	fix := "remove it"
	if nearest, ok := finding.Slip(attr.Name, names); ok {
		fix = "did you mean " + nearest + "?"
	}
	v.report(XSDUnexpectedAttribute, node, finding.Tag(node)+" may not have the attribute "+finding.Clip(attr.Tag()), fix)
}

func (v *validator) reportMissingAttribute(node *label.Node, a *attribute) {
	fix := "add " + a.local + `="…"`
	if _, problem := a.typ.check(""); problem != nil && problem.fix != "" {
		fix += "; " + problem.fix // such as the list of units
	}
	v.report(XSDMissingAttribute, node, finding.Tag(node)+" lacks the attribute "+a.local, fix)
}

func (v *validator) declareID(value string, node *label.Node) {
	if first := v.ids[value]; first != nil {
		v.report(XSDDuplicateID, node, fmt.Sprintf("the identifier %s is also used on line %d", finding.Quote(value), first.Line),
			"give each its own identifier")
		return
	}
	if v.ids == nil {
		v.ids = map[string]*label.Node{}
	}
	v.ids[value] = node
}

func (v *validator) checkReferences() {
	const maxSuggested = 200 // comparing each with each must stay cheap
	for _, reference := range v.references {
		if v.ids[reference.value] != nil {
			continue
		}
		fix := "give that identifier to the object that is meant"
		if len(v.ids) > 0 && len(v.ids) <= maxSuggested {
			fix = finding.Choose(reference.value, slices.Sorted(maps.Keys(v.ids)))
		}
		v.report(XSDUnknownID, reference.node, "nothing in the label has the identifier "+finding.Quote(reference.value), fix)
	}
}
