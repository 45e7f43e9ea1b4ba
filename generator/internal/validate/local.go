package validate

import (
	"fmt"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

// The rules that this file checks.
var (
	ObjectClass = finding.Declare("object.general_class", finding.Warning,
		"An array is described by too general a class",
		"The most specific class that suits an object must be used. An array that a Local_Internal_Reference leads to is exempt.", "9F")
	ObjectComposite = finding.Declare("object.composite", finding.Warning,
		"A composite structure does not hold together",
		"Its components are data objects of its own file. Exactly one is primary, and each is related to another.", "9H")
	LabelLocalReference = finding.Declare("label.local_reference", finding.Error,
		"A local reference leads nowhere",
		"Each local_identifier_reference must equal a local_identifier of the same label.", "6D.1")
	IdentifierLocal = finding.Declare("identifier.local", finding.Warning,
		"A local identifier is repeated, or not well formed",
		"It is unique within its label, begins with a letter or underscore, and holds ASCII letters, digits, underscores, dashes "+
			"and colons.", "6D.1")
)

// locals holds a label's local identifiers, and what refers to them.
type locals struct {
	defined    map[string]*label.Node
	references []*label.Node
	composites []*label.Node
}

func (l *locals) define(node *label.Node, report Report) {
	id := node.Value()
	first := l.defined[id]
	if first == nil {
		l.defined[id] = node
	}
	switch {
	case node.Space != label.PDS || id == "":
	case first != nil:
		report(At(node, IdentifierLocal, fmt.Sprintf("the local identifier is already used on line %d", first.Line),
			"give each part of the label its own"))
	case !isLocalIdentifier(id):
		report(At(node, IdentifierLocal, "the local identifier does not have the standard's form",
			"begin it with a letter or underscore, and use only ASCII letters, digits and _ - :"))
	}
}

func isLocalIdentifier(id string) bool {
	for i := range len(id) {
		if c := id[i]; (c|0x20)-'a' > 'z'-'a' && c != '_' && (i == 0 || c-'0' > 9 && c != '-' && c != ':') {
			return false
		}
	}
	return true
}

// check follows the references, once every identifier is known.
func (l *locals) check(report Report) {
	for _, node := range l.references {
		if node.Space == label.PDS && l.defined[node.Value()] == nil {
			report(At(node, LabelLocalReference, fmt.Sprintf("no local_identifier in this label is %q", node.Value()),
				"give that local_identifier to the object that is meant, or correct the reference"))
		}
	}
	for _, composite := range l.composites {
		l.checkComposite(composite, report)
	}
}

func (l *locals) checkComposite(composite *label.Node, report Report) {
	fault := func(node *label.Node, message, fix string) { report(At(node, ObjectComposite, message, fix)) }
	resolve := func(node *label.Node) *label.Node {
		target := l.defined[node.Value()]
		if node != nil && target == nil {
			fault(node, fmt.Sprintf("no local_identifier in this label is %q", node.Value()),
				"give that local_identifier to the object that is meant, or correct the reference")
		}
		return target
	}
	components, primaries := map[string]bool{}, 0
	for _, component := range composite.All("Local_ID_Reference") {
		to := component.Child("id_reference_to")
		components[to.Value()] = true
		if component.Get("id_reference_type") == "has_primary_component" {
			primaries++
		}
		if target := resolve(to); target != nil && (target.Parent.Parent != composite.Parent || target.Parent.Child("offset") == nil) {
			fault(to, "the component is no data object of this file", "name a table, array or other object of the same "+composite.Parent.Name)
		}
	}
	if primaries != 1 {
		fault(composite, fmt.Sprintf("the composite structure has %d primary components", primaries),
			"give exactly one the type has_primary_component")
	}
	related := map[string]bool{}
	for _, relation := range composite.All("Local_ID_Relation") {
		from := relation.Child("id_reference_from")
		resolve(from)
		for _, to := range relation.All("id_reference_to") {
			resolve(to)
			if components[from.Value()] && components[to.Value()] && from.Value() != to.Value() {
				related[from.Value()], related[to.Value()] = true, true
			}
		}
	}
	for _, component := range composite.All("Local_ID_Reference") {
		if to := component.Child("id_reference_to"); l.defined[to.Value()] != nil && !related[to.Value()] {
			fault(to, "the component has no relation to another", "add a Local_ID_Relation between it and another component")
		}
	}
}

// checkClasses finds arrays that a more specific class would describe. One that a
// dictionary's class refers to may be part of a structure, and is exempt.
func (l *locals) checkClasses(arrays []*label.Node, report Report) {
	if arrays == nil {
		return
	}
	referred := map[string]bool{}
	for _, node := range l.references {
		referred[node.Value()] = true
	}
	for _, array := range arrays {
		if !referred[array.Get("local_identifier")] {
			checkClass(array, report)
		}
	}
}

func checkClass(array *label.Node, report Report) {
	axes, want := array.Get("axes"), ""
	var names []string
	for _, axis := range array.All("Axis_Array") {
		names = append(names, axis.Get("axis_name"))
	}
	switch {
	case array.Name == "Array" && (axes == "1" || axes == "2" || axes == "3"):
		want = "Array_" + axes + "D or one of its subclasses"
	case array.Name == "Array_2D" && strings.Join(names, " ") == "Line Sample":
		want = "Array_2D_Image, Array_2D_Map or Array_2D_Spectrum"
	}
	if want != "" {
		report(At(array, ObjectClass, "a more specific class than "+array.Name+" describes this array", "use "+want))
	}
}
