// Package object finds the data objects of a label, and holds what their
// readers share: a forward-only stream, and errors that point into the label.
package object

import (
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/label"
)

// Object is a table, array, header or other content of a file.
type Object struct {
	Node *label.Node
	// Number is its place among the label's objects, from 1, headers included.
	Number int
	// File is the file_name of its File_Area, unchecked.
	File string
}

// All returns a label's data objects, in its order.
func All(root *label.Node) []Object {
	var objects []Object
	for _, area := range root.Children {
		if !strings.HasPrefix(area.Name, "File_Area") {
			continue
		}
		for _, node := range area.Children {
			if Is(node) {
				objects = append(objects, Object{node, len(objects) + 1, area.Get("File", "file_name")})
			}
		}
	}
	return objects
}

// Is reports whether a child of a File_Area is a data object.
func Is(node *label.Node) bool {
	return node.Name != "File" && node.Name != "Composite_Structure" && len(node.Children) > 0
}

// Name returns an object's name, or else its local identifier or class.
func Name(node *label.Node) string {
	if name := node.Get("name"); name != "" {
		return name
	}
	if name := node.Get("local_identifier"); name != "" {
		return name
	}
	return node.Name
}

// IsCalled reports whether a text is the object's number or, in any letter case, its name or local identifier.
func (o Object) IsCalled(text string) bool {
	if number, err := strconv.Atoi(text); err == nil {
		return number == o.Number
	}
	return strings.EqualFold(text, Name(o.Node)) || strings.EqualFold(text, o.Node.Get("local_identifier"))
}

// Error is a description that no reader can follow.
type Error struct {
	Node         *label.Node
	Message, Fix string
	// Limit says that the description may be right, but is past a reader's limits.
	Limit bool
}

func (e *Error) Error() string {
	return "line " + strconv.Itoa(e.Node.Line) + " of the label: " + e.Message + ": " + e.Fix
}

// NotDecoded is the child in which the translation of a PDS3 object says why it must not be read.
const NotDecoded = "not_decoded"

// Undecoded returns the refusal of such an object, and nil for any other.
func Undecoded(node *label.Node) *Error {
	if why := node.Child(NotDecoded); why != nil {
		return &Error{Node: node, Message: Name(node) + " is not decoded, as " + why.Value(), Fix: "its file can be had as archived", Limit: true}
	}
	return nil
}

// MaxNumber bounds every count, offset and size, so that sums cannot overflow.
const MaxNumber = 1 << 60

// Numbers reads the whole numbers of a description, and keeps the first fault.
type Numbers struct{ Fault *Error }

// Get returns the value of a required child. After a fault it returns least.
func (n *Numbers) Get(parent *label.Node, name string, least int64) int64 {
	node := parent.Child(name)
	if node == nil {
		n.Fail(parent, parent.Name+" has no "+name, "add it")
		return least
	}
	number, err := strconv.ParseInt(node.Value(), 10, 64)
	if err != nil || number < least || number > MaxNumber {
		n.Fail(node, name+" is "+strconv.Quote(node.Value()), "give a whole number from "+strconv.FormatInt(least, 10)+" to 2^60")
		return least
	}
	return number
}

// Times multiplies two numbers of a description, neither of them negative.
func (n *Numbers) Times(node *label.Node, a, b int64) int64 {
	if b != 0 && a > MaxNumber/b {
		n.Fail(node, node.Name+" is larger than any file", "correct its counts and lengths")
		return 0
	}
	return a * b
}

// Fail records a fault, unless there is one already.
func (n *Numbers) Fail(node *label.Node, message, fix string) {
	if n.Fault == nil {
		n.Fault = &Error{Node: node, Message: message, Fix: fix}
	}
}

// Refuse records that a limit is passed, unless there is a fault already.
func (n *Numbers) Refuse(node *label.Node, message string) {
	if n.Fault == nil {
		n.Fault = &Error{Node: node, Message: message, Fix: "pdssite cannot read an object of this size", Limit: true}
	}
}
