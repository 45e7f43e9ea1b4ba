// Package array reads PDS4 arrays of any shape and element type, in the order
// of storage and in bounded memory.
package array

import (
	"errors"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/object"
	"github.com/pdssite/pdssite/internal/pds4/value"
)

const maxAxes = 16 // the standard's limit

// ErrShort says that a file ends within its array.
var ErrShort = errors.New("the file ends before the array does")

// Is reports whether a data object is an array.
func Is(node *label.Node) bool { return strings.HasPrefix(node.Name, "Array") }

// Axis is one dimension of an array.
type Axis struct {
	Name     string
	Elements int64
	Sequence int64 // as the label numbers it
}

// Layout describes an array.
type Layout struct {
	value.Codec
	Node   *label.Node
	Unit   string
	Offset int64
	// Axes are in the order of their sequence numbers: the last varies fastest.
	Axes []Axis
	// Count is the number of elements.
	Count int64
	// Gap bytes follow each run of so many elements, where a PDS3 image has line prefixes or suffixes.
	Gap, run int64
	// skipped counts the elements that From has left out.
	skipped int64
}

// The children in which the translation of a PDS3 image gives its runs and gaps.
const (
	RunElements = "run_elements"
	GapBytes    = "gap_bytes"
)

// Parse reads an array's description. Its error is an *object.Error.
func Parse(node *label.Node) (*Layout, error) {
	if fault := object.Undecoded(node); fault != nil {
		return nil, fault
	}
	var numbers object.Numbers
	l := &Layout{Node: node, Offset: numbers.Get(node, "offset", 0), Count: 1}
	l.readElement(&numbers)
	l.readAxes(&numbers)
	numbers.Times(node, l.Count, int64(l.Size))
	if node.Child(GapBytes) != nil {
		l.Gap, l.run = numbers.Get(node, GapBytes, 0), numbers.Get(node, RunElements, 1)
		numbers.Times(node, l.Count/l.run, l.Gap)
	}
	if numbers.Fault != nil {
		return nil, numbers.Fault
	}
	return l, nil
}

func (l *Layout) readElement(numbers *object.Numbers) {
	element := l.Node.Child("Element_Array")
	name := element.Get("data_type")
	l.Type, _ = value.TypeOf(name)
	switch {
	case l.Kind == value.Bits:
		numbers.Fault = &object.Error{
			Node: element, Limit: true, Message: "the elements are bit strings, whose length no label can give",
			Fix: "describe them as whole numbers",
		}
		return
	case l.Size == 0:
		numbers.Fail(l.Node, "the elements' data_type is "+strconv.Quote(name), "give a binary number type in Element_Array")
		return
	}
	l.Unit = element.Get("unit")
	for _, child := range element.Children {
		if (child.Name == "scaling_factor" || child.Name == "value_offset") && !l.Scale(child) {
			numbers.Fail(child, child.Name+" is "+strconv.Quote(child.Value()), "give a number")
		}
	}
	l.AddConstants(l.Node.Child("Special_Constants"))
}

func (l *Layout) readAxes(numbers *object.Numbers) {
	axes := l.Node.All("Axis_Array")
	if declared := numbers.Get(l.Node, "axes", 1); declared != int64(len(axes)) {
		numbers.Fail(l.Node.Child("axes"), "axes is "+strconv.FormatInt(declared, 10)+", but "+strconv.Itoa(len(axes))+" are described",
			"give one Axis_Array for each axis")
	}
	if len(axes) > maxAxes {
		numbers.Fail(l.Node.Child("axes"), "the array has more than 16 axes", "describe it with fewer")
		return
	}
	l.Axes = make([]Axis, len(axes))
	for i, node := range axes {
		l.Axes[i] = Axis{node.Get("axis_name"), numbers.Get(node, "elements", 1), numbers.Get(node, "sequence_number", 0)}
		l.Count = numbers.Times(l.Node, l.Count, l.Axes[i].Elements)
		for at := i; at > 0 && l.Axes[at].Sequence < l.Axes[at-1].Sequence; at-- {
			l.Axes[at], l.Axes[at-1] = l.Axes[at-1], l.Axes[at]
		}
	}
}

// ElementOffset returns where in the file an element starts, counting from 0.
// For Count it returns the array's end.
func (l *Layout) ElementOffset(index int64) int64 {
	index = min(max(index, 0), l.Count)
	offset := l.Offset + index*int64(l.Size)
	if l.Gap > 0 {
		offset += (l.skipped%l.run + min(index, l.Count-1)) / l.run * l.Gap
	}
	return offset
}

// From returns the layout of the elements from one on.
func (l *Layout) From(index int64) *Layout {
	rest := *l
	rest.Offset, rest.Count, rest.skipped = l.ElementOffset(index), l.Count-index, l.skipped+index
	return &rest
}

// ByteStride returns how many bytes lie between neighbours along an axis.
func (l *Layout) ByteStride(axis int) int64 {
	stride := l.Stride(axis)
	if l.Gap > 0 {
		return stride*int64(l.Size) + stride/l.run*l.Gap
	}
	return stride * int64(l.Size)
}

// Stride returns how many elements lie between neighbours along an axis.
func (l *Layout) Stride(axis int) int64 {
	stride := int64(1)
	for _, faster := range l.Axes[axis+1:] {
		stride *= faster.Elements
	}
	return stride
}

// Element returns one element's value, and leaves the stream at it. Successive
// calls must move forward.
func (l *Layout) Element(stream *object.Stream, index int64) (value.Value, error) {
	if err := stream.SkipTo(l.ElementOffset(index)); err != nil {
		return value.Value{}, err
	}
	raw := stream.Peek(int(l.Size))
	if len(raw) < int(l.Size) || index >= l.Count {
		return value.Value{}, short(stream)
	}
	return l.Interpret(l.Read(raw)), nil
}

// Blocks visits the bytes of count elements from first, many whole elements at a
// time, with the index of each block's first. Decode turns Size bytes into a value.
func (l *Layout) Blocks(stream *object.Stream, first, count int64, visit func(index int64, block []byte) error) error {
	if err := stream.SkipTo(l.ElementOffset(first)); err != nil {
		return err
	}
	size := int(l.Size)
	for end := first + min(count, l.Count-first); first < end; {
		adjacent := end - first
		if l.Gap > 0 {
			if err := stream.SkipTo(l.ElementOffset(first)); err != nil {
				return err
			}
			adjacent = min(adjacent, l.run-(l.skipped+first)%l.run)
		}
		ahead := stream.Peek(size)
		elements := int(min(int64(len(ahead)/size), adjacent))
		if elements == 0 {
			return short(stream)
		}
		stream.Advance(elements * size)
		if err := visit(first, ahead[:elements*size]); err != nil {
			return err
		}
		first += int64(elements)
	}
	return nil
}

func short(stream *object.Stream) error {
	if err := stream.Err(); err != nil {
		return err
	}
	return ErrShort
}
