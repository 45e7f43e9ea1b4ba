package schemas

import (
	"path"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/validate/schematron"
	"github.com/pdssite/pdssite/generator/internal/validate/xsd"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

// The rules that this file checks.
var (
	SchematronNotNamed = finding.Declare("schematron.not_named", finding.Warning,
		"The label names no Schematron file",
		"An xml-model instruction before the root element must name each dictionary's Schematron file. Without it, those rules are "+
			"not applied.", "3")
	SchematronBadModel = finding.Declare("schematron.bad_xml_model", finding.Warning,
		"An xml-model instruction is incomplete",
		`The instruction needs an href, and schematypens="http://purl.oclc.org/dsdl/schematron". Other tools may ignore it `+
			`otherwise.`, "3")
)

// named is the schemas that a label names, and the faults in how it does so.
type named struct {
	schemas  []xsd.Reference
	rules    []string // addresses of Schematron files
	findings []finding.Finding
}

// Addresses returns the addresses of the schemas that a label names.
func Addresses(doc *label.Document) []string {
	n := namedBy(doc)
	for _, reference := range n.schemas {
		n.rules = append(n.rules, reference.Location)
	}
	return n.rules
}

func namedBy(doc *label.Document) *named {
	n := &named{}
	n.readLocations(doc.Root)
	n.readInstructions(doc)
	return n
}

func (n *named) report(code finding.Code, line int, message, evidence, fix string) {
	n.findings = append(n.findings, finding.Finding{
		Code: code, Line: line, Message: message, Evidence: finding.Clip(label.Collapse(evidence)), Fix: fix,
	})
}

// readLocations also reads inner elements, which may name schemas too.
func (n *named) readLocations(node *label.Node) {
	if list := node.AttrIn(label.XSI, "schemaLocation"); list != "" {
		words := strings.Fields(list)
		for i := 0; i+1 < len(words); i += 2 {
			n.schemas = append(n.schemas, xsd.Reference{Space: words[i], Location: words[i+1]})
		}
		if len(words)%2 != 0 {
			n.report(xsd.XSDSchemaLocation, node.Line, "xsi:schemaLocation does not hold whole pairs", list,
				"follow each namespace with a space and the address of its XSD file")
		}
	}
	for _, child := range node.Children {
		if child.Children != nil || child.Attrs != nil {
			n.readLocations(child)
		}
	}
}

func (n *named) readInstructions(doc *label.Document) {
	const example = `<?xml-model href="ADDRESS.sch" schematypens="` + schematron.Namespace + `"?>`
	for _, instruction := range doc.Instructions {
		if instruction.Target != "xml-model" {
			continue
		}
		address, language := strings.TrimSpace(instruction.Attr("href")), instruction.Attr("schematypens")
		isRules := language == schematron.Namespace || strings.EqualFold(path.Ext(address), ".sch")
		if isRules && address != "" {
			n.rules = append(n.rules, address)
		}
		if address == "" || language == "" || isRules && language != schematron.Namespace {
			n.report(SchematronBadModel, instruction.Line, "the xml-model instruction lacks its href or the right schematypens",
				instruction.Data, "write it as "+example)
		}
	}
	if n.rules == nil {
		n.report(SchematronNotNamed, doc.Root.Line, "the label names no Schematron file", "",
			"before the root element, add for each dictionary "+example)
	}
}

func stem(location string) string {
	name := fileName(location)
	return strings.TrimSuffix(name, path.Ext(name))
}

// unpaired describes the files whose other half the label does not name.
func (n *named) unpaired() (lonely []string) {
	if n.rules == nil || n.schemas == nil {
		return nil
	}
	for _, schema := range n.schemas {
		if !slices.ContainsFunc(n.rules, func(rules string) bool { return stem(rules) == stem(schema.Location) }) {
			lonely = append(lonely, fileName(schema.Location)+" has no "+stem(schema.Location)+".sch")
		}
	}
	for _, rules := range n.rules {
		if !slices.ContainsFunc(n.schemas, func(schema xsd.Reference) bool { return stem(rules) == stem(schema.Location) }) {
			lonely = append(lonely, fileName(rules)+" has no "+stem(rules)+".xsd")
		}
	}
	return lonely
}

// key is the same for labels that name the same files.
func (n *named) key() string {
	var key strings.Builder
	key.Grow(128 * len(n.schemas))
	for _, schema := range n.schemas {
		key.WriteString(schema.Space)
		key.WriteByte(0)
		key.WriteString(fileName(schema.Location))
		key.WriteByte(0)
	}
	for _, rules := range n.rules {
		key.WriteByte(1)
		key.WriteString(fileName(rules))
	}
	return key.String()
}
