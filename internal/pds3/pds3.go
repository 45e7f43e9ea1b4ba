// Package pds3 translates a PDS3 label into the tree of a PDS4 one, so that nothing else
// needs a second way to show, search or convert a product. It follows the PDS3 Standards
// Reference 3.8.
//
// The tree has an Identification_Area, an Observation_Area and a File_Area for each file, and
// ends with the label's own keywords in a namespace of their own. An object that is not
// decoded keeps its class, and says why in a child that every reader refuses: see object.Undecoded.
package pds3

import (
	"fmt"
	"io"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/pds3/odl"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

// Source is where a label lies. Paths lead from the label's folder.
type Source struct {
	// Name is that of the label's own file.
	Name string
	// Find returns the path of a file that a pointer names, and its size or 0. It lies beside
	// the label, or else in the volume's folder with that name, which may be "".
	Find func(name, folder string) (path string, size int64, found bool)
	Open func(path string) (io.ReadCloser, error)
	// NoData keeps the data files from being looked into.
	NoData bool
	// Place is the label's path within all volumes, by which it is known if it has no identifier. It defaults to Name.
	Place string
	// Rows, if set, returns what index tables say of any of some files.
	Rows func(paths []string) []Row
}

// Product is a translated label.
type Product struct {
	*label.Document
	Faults []Fault
	// Subject is set for a catalogue file of a mission, host, instrument or target.
	Subject *Subject
}

// Fault is something wrong with a label that can be read.
type Fault struct {
	Kind         Kind
	Line         int
	Message, Fix string
}

// Kind says what a Fault concerns.
type Kind uint8

// The kinds of fault.
const (
	Slip       Kind = iota // the language
	Pointer                // where an object lies
	Definition             // an object's description
	Misfit                 // a length that is wrong, but can be told
	Undecoded              // nothing, but the object is of a kind that is not read
	Value                  // a keyword's value
	Index                  // a row of an index that contradicts the label
)

// IsLabelName reports whether a file is called as detached labels and catalogue files are.
func IsLabelName(name string) bool {
	extension := Extension(name)
	return extension == ".lbl" || extension == ".cat"
}

// Plain returns a name or path in lower case, without the version that a disc adds.
func Plain(name string) string { return strings.ToLower(withoutVersion(name)) }

func withoutVersion(name string) string {
	return strings.TrimSuffix(strings.TrimSuffix(name, ";1"), ".")
}

// Extension returns the end of a Plain name.
func Extension(name string) string { return path.Ext(Plain(name)) }

// Is reports whether the file with a name and a start is to be read as a PDS3 label.
func Is(name string, head []byte) bool {
	if odl.Starts(head) {
		return true
	}
	return IsLabelName(name) && signs.Match(head[:min(len(head), HeadSize)])
}

// HeadSize is how much of a file Is looks at.
const HeadSize = 4096

var (
	// signs are those of a label that lacks its first statement.
	signs    = regexp.MustCompile(`(?im)^\s*(\^\w+|OBJECT|RECORD_TYPE|PDS_VERSION_ID)\s*=`)
	pointers = regexp.MustCompile(`(?m)^\s*\^\w+\s*=[\s({]*["']([^"'\r\n]+)["']`)
)

// Salvage returns the files that a broken label seems to point to.
func Salvage(text []byte) (names []string) {
	for _, match := range pointers.FindAllSubmatch(text[:min(len(text), 1<<20)], -1) {
		names = append(names, pathOf(string(match[1])))
	}
	return names
}

// Translate reads a label. Its error is an *odl.Error.
func Translate(text []byte, source Source) (*Product, error) {
	parsed, err := odl.Parse(text)
	if err != nil {
		return nil, err
	}
	t := newTranslator(source, parsed)
	for _, slip := range parsed.Slips {
		t.fault(Slip, slip.Line, slip.Fix, "%s", slip.Message)
	}
	if !parsed.Ended {
		t.fault(Slip, 1+strings.Count(parsed.Text, "\n"), "add it, or copy the file again if it was cut short", "the label has no END")
	}
	t.checkTimes()
	t.include(t.top, 0)
	t.describeFiles(t.top)
	t.describeMentions(t.top)
	if source.Rows != nil {
		t.rows = source.Rows(t.dataPaths())
		t.compareRows()
	}
	return t.finish(), nil
}

type translator struct {
	Source
	Product
	label *odl.Label
	// top has the label's statements, with those of its format files.
	top  *odl.Statement
	rows []Row
	// areas has a File_Area or Document_File for each file, and byPath the same.
	areas  []*label.Node
	byPath map[string]*label.Node
	// incomplete has the objects whose format files could not be read, and placed the pointers that have been followed.
	incomplete map[*odl.Statement]string
	placed     map[*odl.Statement]bool
	// included counts the bytes of format files, and made the elements.
	included, made int
	toldOfFormat   bool
	spare          []label.Node
}

func newTranslator(source Source, parsed *odl.Label) *translator {
	return &translator{
		Source: source, label: parsed, top: &parsed.Statement,
		byPath: map[string]*label.Node{}, incomplete: map[*odl.Statement]string{}, placed: map[*odl.Statement]bool{},
	}
}

func (t *translator) fault(kind Kind, line int, fix, format string, arguments ...any) {
	const most = 1000
	if len(t.Faults) < most {
		t.Faults = append(t.Faults, Fault{kind, line, fmt.Sprintf(format, arguments...), fix})
	}
}

// rank puts a product's own files before those that it only points to.
func rank(area *label.Node) int { return slices.Index([]string{FormatArea, ReferenceArea}, area.Name) }

func (t *translator) finish() *Product {
	root := t.node("", 1)
	t.identify(root)
	var document *label.Node
	slices.SortStableFunc(t.areas, func(a, b *label.Node) int { return rank(a) - rank(b) })
	for _, area := range t.areas {
		if area.Name != "Document_File" {
			adopt(root, area)
			continue
		}
		if document == nil {
			document = t.add(t.add(root, "Document"), "Document_Edition")
		}
		adopt(document, area)
	}
	t.addKeywords(root)
	order := 0
	root.Walk(func(node *label.Node) bool {
		order++
		node.Order = order
		return true
	})
	t.Document = &label.Document{Root: root, Encoding: "UTF-8"}
	return new(t.Product)
}
