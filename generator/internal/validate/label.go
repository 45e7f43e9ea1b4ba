// Package validate holds the checks that need one label, name or file at a
// time. They take what was already read, and pass their findings to a Report.
//
// Its subpackages check schemas and the content of data files. Package bundle
// calls all of them, and makes the checks that relate one label to another.
package validate

import (
	"fmt"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

// The rules that this file checks.
var (
	LabelNamespace = finding.Declare("label.namespace", finding.Error,
		"A label is not in the PDS4 namespace",
		"The root element must be in the namespace http://pds.nasa.gov/pds4/pds/v1.", "6B")
	LabelEncoding = finding.Declare("label.encoding", finding.Warning,
		"A label is not in UTF-8",
		"PDS4 text is ASCII or UTF-8. A label in another encoding is still read.", "6A.4")
	UndeclaredEncoding = LabelEncoding.Case(finding.Error,
		"where the XML declaration does not state the encoding", "XML tools then refuse the file")
)

// Report receives findings. One without a File is about the label at hand.
type Report func(finding.Finding)

// Label makes the checks that need nothing but the label: its tree and its bytes.
func Label(doc *label.Document, data []byte, report Report) {
	root := doc.Root
	if root.Space != label.PDS {
		report(finding.Finding{
			Code: LabelNamespace, Line: root.Line,
			Message: fmt.Sprintf("%s is in the namespace %q", root.Name, root.Space),
			Fix:     fmt.Sprintf("declare xmlns=%q on it", label.PDS),
		})
	}
	checkEncoding(doc, data, report)
	checkIdentity(root, report)
	checkAddresses(doc, report)
	checkFootprint(root, report)

	l := locals{defined: map[string]*label.Node{}}
	var arrays []*label.Node
	root.Walk(func(node *label.Node) bool {
		if node.Attrs != nil {
			checkNamespaces(node, report)
		}
		if node.Name == "local_identifier" {
			l.define(node, report)
		}
		if node.Name == "Time_Coordinates" {
			checkTimeOrder(node, report)
		}
		if node.Space != label.PDS {
			return true
		}
		switch node.Name {
		case "local_identifier_reference":
			l.references = append(l.references, node)
		case "Composite_Structure":
			l.composites = append(l.composites, node)
		case "Array", "Array_2D":
			arrays = append(arrays, node)
		default:
			checkElement(node, report)
		}
		return true
	})
	l.check(report)
	l.checkClasses(arrays, report)
	if archive.IsAggregate(root.Name) {
		checkCitation(root.Child("Identification_Area").Child("Citation_Information"), report)
	}
}

// checkElement makes the checks that need no more than one element of the common dictionary.
func checkElement(node *label.Node, report Report) {
	switch node.Name {
	case "lid_reference", "lidvid_reference":
		checkReference(node, report)
	case "start_date_time", "stop_date_time", "creation_date_time", "modification_date", "publication_date":
		checkTime(node, report)
	case "Modification_Detail":
		if version := node.Child("version_id"); VersionFlaw(version.Value()) != "" {
			report(At(version, IdentifierForm, "the version has a leading zero", "remove it: a version is two integers, not a decimal"))
		}
	case "md5_checksum":
		checkHexCase(node, node.Value(), report)
	case "Special_Constants":
		checkConstants(node, report)
	case "unit":
		checkUnit(node, report)
	case "Document":
		checkDocument(node, report)
	case "Inventory":
		checkInventoryFields(node, report)
	}
}

// At returns a finding about an element, which it quotes if that is a simple one.
func At(node *label.Node, kind finding.Kind, message, fix string) finding.Finding {
	f := kind.Of(finding.Finding{Message: message, Fix: fix})
	if node != nil {
		f.Line = node.Line
		if len(node.Children) == 0 {
			f.Evidence, f.Mark = Quote(node), node.Value()
		}
	}
	return f
}

// Mend returns the mend that gives an element a new value.
func Mend(node *label.Node, value string) finding.Mend {
	return finding.Mend{Element: node.Order, Value: value}
}

// Quote returns a simple element as evidence.
func Quote(node *label.Node) string {
	return "<" + node.Name + ">" + node.Value() + "</" + node.Name + ">"
}

func checkEncoding(doc *label.Document, data []byte, report Report) {
	if doc.Stray != nil {
		report(UndeclaredEncoding.Of(finding.Finding{
			Code: LabelEncoding, Line: doc.Stray.Line,
			Message: doc.Stray.String() + ", and the label declares no other encoding",
			Fix:     "save it as UTF-8; until then, each such byte is shown as \uFFFD",
		}))
	}
	if doc.Encoding == "UTF-8" {
		return
	}
	fault := finding.Finding{
		Code: LabelEncoding, Line: 1,
		Message: "the label is encoded in " + doc.Encoding,
		Fix:     `save it as UTF-8, with encoding="UTF-8" in its XML declaration`,
	}
	text := label.Text(data)
	declared := ""
	if declaration, _, _ := strings.Cut(text, "?>"); strings.HasPrefix(declaration, "<?xml ") {
		declared = label.Instruction{Data: strings.TrimPrefix(declaration, "<?xml ")}.Attr("encoding")
	}
	if strings.EqualFold(declared, "UTF-8") || declared == "" && !doc.BOM {
		fault = UndeclaredEncoding.Of(fault)
		fault.Message += ", but XML tools will take it for UTF-8"
	}
	report(fault)
}
