package validate

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

// The rules that this file checks.
var (
	LabelNamespaceForm = finding.Declare("label.namespace_form", finding.Warning,
		"A namespace does not have the standard's form",
		"It is in lower case, begins with http://, and ends in a version such as v1. Within PDS it begins with "+
			"http://pds.nasa.gov/pds4/.", "6B.3")
	LabelHexCase = finding.Declare("label.hex_case", finding.Warning,
		"A hexadecimal number mixes upper and lower case",
		"The letters of a checksum or a special constant are all in one case.", "6E.3.1")
	LabelUnit = finding.Declare("label.unit", finding.Warning,
		"A unit has two prefixes",
		"Prefixes are reduced: a millikilometre is written m.", "7E")
	LabelCitation = finding.Declare("label.citation", finding.Warning,
		"A DOI has no authors or editors",
		"A bundle or collection that has a DOI names who is to be cited.", "9C.2")
	XSDLocalAddress = finding.Declare("xsd.local_address", finding.Warning,
		"A schema is named by a place that others cannot reach",
		"A label names its XSD and Schematron files by their addresses in the released repository, not by a path on somebody's "+
			"disk.", "3")
)

func checkHexCase(node *label.Node, digits string, report Report) {
	if strings.ContainsAny(digits, "ABCDEF") && strings.ContainsAny(digits, "abcdef") && strings.Trim(digits, "0123456789abcdefABCDEF") == "" {
		report(At(node, LabelHexCase, "the hexadecimal number mixes upper and lower case", "write all its letters in one case"))
	}
}

func checkConstants(constants *label.Node, report Report) {
	for _, node := range constants.Children {
		for _, prefix := range [...]string{"0x", "0X", "16#"} {
			if digits, isHex := strings.CutPrefix(node.Value(), prefix); isHex {
				checkHexCase(node, strings.TrimSuffix(digits, "#"), report)
			}
		}
	}
}

// doublePrefix leaves out the prefixes that would also match "ppm", "mas" and the like.
var doublePrefix = regexp.MustCompile(`\b(?:micro|[nmckMG])[mkMG](?:m|g|s|Hz|W|V|A|Pa|J)\b`)

func checkUnit(node *label.Node, report Report) {
	text := node.Value()
	if len(text) < 3 || !strings.ContainsAny(text, "mkMG") {
		return
	}
	// "kms" and "cms" are short for a speed.
	if unit := doublePrefix.FindString(text); unit != "" && !strings.HasSuffix(unit, "ms") {
		report(At(node, LabelUnit, fmt.Sprintf("the unit %q has two prefixes", unit), "reduce them to one, or none"))
	}
}

// checkNamespaces checks those that an element declares, other than the W3C's own.
func checkNamespaces(node *label.Node, report Report) {
	for i := range node.Attrs {
		uri := node.Attrs[i].Value
		if node.Attrs[i].Space != label.XMLNS || uri == "" || uri == label.PDS || strings.HasPrefix(uri, "http://www.w3.org/") ||
			uri == "http://purl.oclc.org/dsdl/schematron" {
			continue
		}
		if flaw := namespaceFlaw(uri); flaw != "" {
			report(finding.Finding{
				Code: LabelNamespaceForm, Line: node.Line, Evidence: uri, Message: "the namespace " + flaw,
				Fix: "use the URI under which the dictionary is registered, or have its steward correct it",
			})
		}
	}
}

func namespaceFlaw(uri string) string {
	switch unnumbered := strings.TrimRight(uri, "0123456789"); {
	case !strings.HasPrefix(uri, "http://"):
		return `does not begin with "http://"`
	case strings.HasPrefix(uri, "http://pds.nasa.gov/") && !strings.HasPrefix(uri, "http://pds.nasa.gov/pds4/"):
		return `is within PDS, but does not begin with "http://pds.nasa.gov/pds4/"`
	case uri != strings.ToLower(uri):
		return "is not in lower case"
	case unnumbered == uri || !strings.HasSuffix(unnumbered, "v"):
		return `does not end in a version such as "v1"`
	}
	return ""
}

// checkCitation applies to bundles and collections.
func checkCitation(citation *label.Node, report Report) {
	doi := citation.Child("doi")
	for _, name := range [...]string{"author_list", "editor_list", "List_Author", "List_Editor"} {
		if doi == nil || citation.Child(name) != nil {
			return
		}
	}
	report(At(doi, LabelCitation, "the citation has a DOI, but neither authors nor editors", "add them to Citation_Information"))
}

// checkAddresses finds a schema that nobody else can get. One finding stands for all of a label's.
func checkAddresses(doc *label.Document, report Report) {
	isLocal := func(address string, line int) bool {
		scheme, rest, _ := strings.Cut(address, "://")
		if address == "" || (strings.EqualFold(scheme, "https") || strings.EqualFold(scheme, "http")) && !strings.HasPrefix(rest, "localhost") {
			return false
		}
		report(finding.Finding{
			Code: XSDLocalAddress, Line: line, Evidence: address, Message: "a schema is named by a path, not by a public address",
			Fix: "give the address of the released file; --schemas still finds a local copy by its name",
		})
		return true
	}
	for _, instruction := range doc.Instructions {
		if instruction.Target == "xml-model" && isLocal(strings.TrimSpace(instruction.Attr("href")), instruction.Line) {
			return
		}
	}
	isAddress := false // the words alternate
	for word := range strings.FieldsSeq(doc.Root.AttrIn(label.XSI, "schemaLocation")) {
		if isAddress && isLocal(word, doc.Root.Line) {
			return
		}
		isAddress = !isAddress
	}
}
