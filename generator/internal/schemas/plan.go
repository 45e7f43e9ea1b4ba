package schemas

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/validate/schematron"
	"github.com/pdssite/pdssite/generator/internal/validate/xsd"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

// The rules that this file checks.
var (
	XSDUnreadableSchema = finding.Declare("xsd.unreadable_schema", finding.Error,
		"A schema that the label needs is damaged",
		"The file was found, but it is not a well-formed XML schema, so the label cannot be shown to conform to it.", "3")
	SchematronUnreadable = finding.Declare("schematron.unreadable_file", finding.Error,
		"A Schematron file that the label needs is damaged",
		"The file was found, but it is not well-formed Schematron, so the label cannot be shown to obey it.", "3")
	SchematronUnpaired = finding.Declare("schematron.unpaired", finding.Warning,
		"The XSD and Schematron files do not pair up",
		"A dictionary is an XSD file and a Schematron file of the same name and version. A label should name both.", "3")
)

// plan is how to check all the labels that name the same files.
type plan struct {
	set       *xsd.Set
	rules     []*schematron.Schema
	findings  []finding.Finding // of every such label, at its root element
	mispaired []mispairing
	gaps      []gap
	// used is the names of the files, parted by slashes.
	used         string
	dictionaries func() map[string]dictionary
}

// mispairing is a namespace paired with the schema of another.
type mispairing struct{ space, file, defined string }

// in makes an error only if the label has an element that needs the schema.
func (m mispairing) in(root *label.Node) finding.Finding {
	f := finding.Finding{
		Line:    root.Line,
		Message: fmt.Sprintf("%s is named for the namespace %s, but defines %s", m.file, finding.Quote(m.space), finding.Quote(m.defined)),
		Fix:     "correct the namespace or the address in xsi:schemaLocation",
	}
	used := false
	root.Walk(func(node *label.Node) bool {
		used = used || node.Space == m.space
		return !used
	})
	return xsd.UnusedNamespace.If(!used).Of(f)
}

// planner resolves the files that a label names.
type planner struct {
	*library
	plan
	standIns map[string]string // from the stem of a missing file to that of a given one
	names    []string          // of the files that were read
	files    []*xsd.File
}

func (c *Checker) makePlan(n *named) *plan {
	p := planner{library: c.library, standIns: map[string]string{}}
	references := make([]xsd.Reference, len(n.schemas))
	for i, r := range n.schemas {
		references[i] = xsd.Reference{Space: strings.Clone(r.Space), Location: r.Location}
	}
	rules := p.impose(&references, n.rules)
	p.set = c.compiler.Compile(references, p.loadSchema)
	for _, address := range rules {
		p.loadRules(address)
	}
	files := p.files
	p.dictionaries = sync.OnceValue(func() map[string]dictionary { return dictionariesOf(files) })
	p.used = strings.Join(p.names, "/")
	if lonely := n.unpaired(); lonely != nil {
		p.report(SchematronUnpaired, "the label's schemas do not pair up: "+finding.Clip(strings.Join(lonely, "; ")),
			"name the same version of each dictionary in xsi:schemaLocation and in an xml-model instruction")
	}
	return &p.plan
}

// impose puts the files that must be used before a label's own, since the first
// schema of a namespace wins. It returns the Schematron files to apply.
func (p *planner) impose(references *[]xsd.Reference, named []string) (rules []string) {
	var imposed []xsd.Reference
	for _, name := range p.only {
		if strings.EqualFold(path.Ext(name), ".sch") {
			rules = append(rules, name)
		} else if file, err := p.schema(name); err != nil {
			p.lack(name, err, XSDUnreadableSchema)
		} else {
			imposed = append(imposed, xsd.Reference{Space: file.Root.Attr("targetNamespace"), Location: name})
		}
	}
	*references = append(imposed, *references...)
	if rules == nil {
		return named
	}
	return rules
}

func (p *planner) report(code finding.Code, message, fix string) {
	p.findings = append(p.findings, finding.Finding{Code: code, Message: message, Fix: fix})
}

func (p *planner) loadSchema(reference xsd.Reference) *xsd.File {
	name := fileName(reference.Location)
	file, err := p.schema(name)
	if errors.Is(err, errMissing) {
		if standIn := p.givenFor(reference.Space); standIn != nil {
			p.standIns[stem(name)] = stem(standIn.Name)
			p.names, p.files = append(p.names, standIn.Name), append(p.files, standIn)
			return standIn
		}
	}
	if err != nil {
		p.lack(name, err, XSDUnreadableSchema)
		return nil
	}
	if space := file.Root.Attr("targetNamespace"); space != "" && space != reference.Space {
		p.mispaired = append(p.mispaired, mispairing{reference.Space, file.Name, space})
		return nil
	}
	p.names, p.files = append(p.names, file.Name), append(p.files, file)
	return file
}

// givenFor returns a file for the namespace among those given one by one, so
// that a draft of a dictionary can be tried under any name.
func (p *planner) givenFor(space string) *xsd.File {
	for _, name := range p.single {
		file, err := p.schema(name)
		if err == nil && file.Root.Attr("targetNamespace") == space && !slices.Contains(slices.Collect(maps.Values(p.standIns)), stem(name)) {
			return file
		}
	}
	return nil
}

func (p *planner) loadRules(address string) {
	name := fileName(address)
	rules, err := p.schematron(name)
	if errors.Is(err, errMissing) && p.standIns[stem(name)] != "" {
		if standIn := p.standIns[stem(name)] + ".sch"; p.has(standIn) {
			name = standIn
			rules, err = p.schematron(name)
		}
	}
	if err != nil {
		p.lack(name, err, SchematronUnreadable)
	} else if !slices.Contains(p.rules, rules) {
		p.rules, p.names = append(p.rules, rules), append(p.names, name)
	}
}

func (p *planner) lack(name string, err error, code finding.Code) {
	name = cmp.Or(finding.Clip(name), "a schema with no file name")
	lacking := gap{missing: true, subject: name}
	if !errors.Is(err, errMissing) {
		lacking = gap{subject: name + " cannot be read"}
		p.report(code, fmt.Sprintf("%s cannot be read: %v", name, err), "replace the file with the released one")
	}
	if !slices.Contains(p.gaps, lacking) {
		p.gaps = append(p.gaps, lacking)
	}
}
