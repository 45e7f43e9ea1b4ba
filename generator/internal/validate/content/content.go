// Package content checks data objects: their descriptions, their places in the
// file, and every value that they hold. It reads a file once, forward, and
// allocates nothing for a sound value or for a fault that only repeats.
package content

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/validate"
	"github.com/pdssite/pdssite/internal/pds4/array"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/object"
	"github.com/pdssite/pdssite/internal/pds4/table"
)

// The rules that this file checks.
var (
	ObjectTooLarge = finding.Declare("object.not_read", finding.Error,
		"An object is past the limits of reading, and was not checked",
		"A record may have 32 MiB and 2,097,152 values.", "")
	BitStringArray = ObjectTooLarge.Case(finding.Warning,
		"for an array of bit strings", "the standard gives its elements no size, so no tool reads it")
	ObjectOverlap = finding.Declare("object.overlap", finding.Error,
		"Two data objects share bytes",
		"Each object starts where the one before it ends, or later.", "2B.1.1")
	UnstructuredOverlap = ObjectOverlap.Case(finding.Warning,
		"unless both objects are tables, arrays or headers", "the standard fixes the length of only those")
	ObjectOrder = finding.Declare("object.out_of_order", finding.Warning,
		"Data objects are not listed in the order of their offsets",
		"Some readers take a file's objects in the label's order.", "2B.1.1")
	ObjectPastEnd = finding.Declare("object.past_end_of_file", finding.Error,
		"A data object does not fit in its file",
		"The file was cut short, or the label's offset, counts or lengths are wrong.", "4")
	UnstructuredPastEnd = ObjectPastEnd.Case(finding.Warning,
		"for objects other than tables, arrays and headers", "the standard fixes the length of only those")
	Placeholder = ObjectPastEnd.Case(finding.Warning,
		"for an empty file with --no-content", "it stands in for a file that was left out")
	ObjectUndescribed = finding.Declare("object.undescribed_bytes", finding.Off,
		"No object describes the end of a file",
		"Such bytes may be padding, as in FITS files, or data that the label forgot.", "2B.1.1")
)

// File is the file that an area describes.
type File struct {
	Name string // in findings
	// Data is nil where only the description is to be checked. Its failures are
	// for the caller to report.
	Data io.Reader
	Size int64 // -1 for an absent file
}

// Checker checks one file after another, and reuses its memory. The zero
// Checker is ready for use, by one goroutine.
type Checker struct {
	// Severities says which of the optional checks are on.
	Severities finding.Severities
	// Every, above 1, checks the values of only every such record of a table or line of an array.
	Every int64
	// Refer, if set, is told of each product that a table names as a source, and of the table's line in the label.
	Refer func(lidvid []byte, line int)
	// SawPDF is set once a PDF file has passed such checks as there are.
	SawPDF bool

	file    File
	found   []finding.Finding
	tap     tap
	stream  object.Stream
	extents []extent
	layout  table.Layout
	rows    table.Rows
	fields  []fieldCheck
	// needed are the columns whose values are checked.
	needed []int
	screening
	// unscreened lets tests check every record carefully.
	unscreened bool
}

// extent is the place of an object in its file.
type extent struct {
	node       *label.Node
	start, end int64 // end is -1 while it is unknown
}

// Check checks a File_Area or Document_File.
func (c *Checker) Check(area *label.Node, file File, report func(finding.Finding)) {
	c.file, c.found, c.extents = file, c.found[:0], c.extents[:0]
	c.tap = tap{source: file.Data, ranges: c.tap.ranges[:0]}
	c.stream.Reset(&c.tap)
	defer func() {
		for _, f := range c.found {
			report(f)
		}
	}()
	if area.Name == "Document_File" {
		c.checkDocument(area)
	} else {
		c.checkObjects(area)
	}
	c.finishWatching()
}

func (c *Checker) checkObjects(area *label.Node) {
	c.listObjects(area)
	c.watchObjects()
	if len(c.extents) > 0 {
		c.checkFileRecords(area.Child("File"))
	}
	var previous *extent
	for i := range c.extents {
		this := &c.extents[i]
		c.checkOverlap(previous, this)
		before := len(c.found)
		c.checkObject(this, i == len(c.extents)-1)
		c.spotIn(this.node, c.found[before:])
		if previous == nil || this.end < 0 || this.end > previous.end {
			previous = this
		}
	}
	if previous != nil && previous.end >= 0 && previous.end < c.file.Size && c.isOn(ObjectUndescribed) {
		c.inLabel(ObjectUndescribed, area.Child("File").Child("file_name"), "describe them, or remove them from the file",
			"no object describes the last %d bytes of the file", c.file.Size-previous.end)
	}
	if area.Name == "File_Area_Metadata" {
		c.checkSupplementArea(area)
	}
}

// spotIn names the table or array in those of its findings that are about the data.
func (c *Checker) spotIn(node *label.Node, found []finding.Finding) {
	if len(found) == 0 || table.KindOf(node) == 0 && !array.Is(node) {
		return
	}
	number := 1
	for _, sibling := range node.Parent.Children[:slices.Index(node.Parent.Children, node)] {
		if object.Is(sibling) {
			number++
		}
	}
	for i := range found {
		if f := &found[i]; f.File == c.file.Name {
			f.Spot.Object, f.Spot.Name = number, node.Get("name")
		}
	}
}

func (c *Checker) isOn(code finding.Code) bool {
	return c.Severities.Of(finding.Finding{Code: code}) != finding.Off
}

// listObjects puts the objects in the order of their offsets.
func (c *Checker) listObjects(area *label.Node) {
	for _, node := range area.Children {
		if !object.Is(node) || node.Child("offset") == nil {
			continue
		}
		var numbers object.Numbers
		start := numbers.Get(node, "offset", 0)
		if numbers.Fault != nil {
			c.reportDefinition(numbers.Fault)
			continue
		}
		if last := len(c.extents) - 1; last >= 0 && start < c.extents[last].start {
			c.inLabel(ObjectOrder, node.Child("offset"), "list the objects as they lie in the file",
				"%s lies before %s, but is listed after it", object.Name(node), object.Name(c.extents[last].node))
		}
		e := extent{node, start, -1}
		if length, err := strconv.ParseInt(cmp.Or(node.Get("object_length"), "0"), 10, 64); err == nil && length > 0 {
			e.end = start + min(length, object.MaxNumber)
		}
		c.extents = append(c.extents, e)
	}
	slices.SortStableFunc(c.extents, func(a, b extent) int { return cmp.Compare(a.start, b.start) })
}

// isStructured tells the objects whose length the standard defines exactly.
func isStructured(node *label.Node) bool {
	return node.Name == "Header" || array.Is(node) || table.KindOf(node) != 0
}

func (c *Checker) checkOverlap(previous, this *extent) {
	if previous != nil && this.start < previous.end {
		c.inLabel(UnstructuredOverlap.If(!isStructured(previous.node) || !isStructured(this.node)), this.node.Child("offset"),
			"correct this offset, or the length of the object before",
			"%s starts at byte %d, but %s runs up to byte %d", object.Name(this.node), this.start, object.Name(previous.node), previous.end)
	}
}

func (c *Checker) checkObject(e *extent, isLast bool) {
	switch {
	case table.KindOf(e.node) != 0:
		c.checkTable(e, isLast)
	case array.Is(e.node):
		c.checkArray(e)
	case !c.checkFit(e) || !c.reach(e):
	case e.node.Name == "Header":
		c.checkHeader(e)
	case e.end >= 0:
		c.checkEncoding(e.node.Child("encoding_standard_id"), e.end-e.start)
	default:
		c.checkEncoding(e.node.Child("encoding_standard_id"), c.file.Size-e.start)
	}
}

// checkFit reports whether the object is known to lie within the file.
func (c *Checker) checkFit(e *extent) bool {
	end := max(e.start, e.end)
	if c.file.Size >= 0 && end > c.file.Size {
		kind := UnstructuredPastEnd.If(!isStructured(e.node))
		if c.file.Size == 0 && c.file.Data == nil {
			kind = Placeholder
		}
		name := object.Name(e.node)
		if array.Is(e.node) {
			name = "the array " + name
		}
		c.inLabel(kind, e.node.Child("offset"),
			"restore the whole file, or correct the object's offset, counts and lengths",
			"%s needs a file of %d bytes, but %s has %d", name, end, c.file.Name, c.file.Size)
	}
	return end <= c.file.Size
}

// reach moves to an object's start. That fails for one that overlaps the last.
func (c *Checker) reach(e *extent) bool {
	return c.file.Data != nil && e.start <= c.file.Size && c.stream.SkipTo(e.start) == nil
}

func (c *Checker) reportDefinition(err error) {
	if fault, ok := errors.AsType[*object.Error](err); ok && fault.Limit {
		c.inLabel(BitStringArray.If(fault.Node.Name == "Element_Array"), fault.Node, fault.Fix, "%s", fault.Message)
	} else if ok {
		c.inLabel(ObjectDefinition, fault.Node, fault.Fix, "%s", fault.Message)
	}
}

// inLabel reports a fault of the description.
func (c *Checker) inLabel(kind finding.Kind, node *label.Node, fix, format string, arguments ...any) {
	c.found = append(c.found, validate.At(node, kind, fmt.Sprintf(format, arguments...), fix))
}

// mend says what value of an element would end the fault that was just reported.
func (c *Checker) mend(node *label.Node, value string) {
	c.found[len(c.found)-1].Mend = validate.Mend(node, value)
}

// skips reports whether sampling passes over a record or line, counted from 0.
func (c *Checker) skips(index int64) bool { return c.Every > 1 && index%c.Every != 0 }

// examples is how many faults of one kind and field are put into words.
const examples = 3

// tally follows one kind of fault through an object.
type tally struct {
	told uint8
	last int32 // in Checker.found
}

// isNew counts a fault, and reports whether the caller should go on to tell it,
// with exactly one finding.
func (c *Checker) isNew(t *tally) bool {
	if c.trial.running {
		c.trial.failed = true
		return false
	}
	if t.told == examples {
		c.found[t.last].Repeats++
		return false
	}
	t.told++
	t.last = int32(len(c.found))
	return true
}

// inData reports a fault of the file.
func (c *Checker) inData(f finding.Finding) {
	f.File = c.file.Name
	c.found = append(c.found, f)
}

// show quotes data as printable text of bounded length.
func show(data []byte) string {
	const limit = 200
	quoted := strconv.Quote(string(data[:min(len(data), limit)]))
	quoted = unescapeQuotes.Replace(quoted[1 : len(quoted)-1])
	if len(data) > limit {
		quoted += "…"
	}
	return quoted
}

var unescapeQuotes = strings.NewReplacer(`\\`, `\`, `\"`, `"`)
