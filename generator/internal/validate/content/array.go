package content

import (
	"fmt"
	"math"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/internal/pds4/array"
	"github.com/pdssite/pdssite/internal/pds4/object"
	"github.com/pdssite/pdssite/internal/pds4/value"
)

// The rules that this file checks.
var (
	ObjectDefinition = finding.Declare("object.definition", finding.Error,
		"A table's or array's description cannot be followed",
		"Fields lie within their group and record, and bit fields within their field. A binary field is as long as its type, and a "+
			"group's length is that of all its repetitions. An array has one Axis_Array for each axis.", "4")
	AxisNumbers = ObjectDefinition.Case(finding.Warning,
		"for a gap or a repeat in the numbers of an array's axes", "their order is still plain")
	ShortObjectLength = ObjectDefinition.Case(finding.Warning,
		"for delimited records that run past their object_length", "they are found by their line ends")
	ArrayValueRange = finding.Declare("array.value_range", finding.Error,
		"An element lies outside its array's statistics",
		"Object_Statistics gives the least and the greatest value, stored and scaled, special constants aside.", "")
	ArrayValueInvalid = finding.Declare("array.value_not_valid", finding.Warning,
		"An element lies outside its array's valid range",
		"It is beyond valid_minimum or valid_maximum, and is none of the special constants.", "")
)

func (c *Checker) checkArray(e *extent) {
	layout, err := array.Parse(e.node)
	if err != nil {
		c.reportDefinition(err)
		return
	}
	for i, axis := range layout.Axes {
		if axis.Sequence != int64(i+1) {
			c.inLabel(AxisNumbers, e.node, "number them from 1, the slowest first",
				"the sequence numbers of the axes of %s have a gap or a repeat", object.Name(e.node))
			break
		}
	}
	e.end = layout.ElementOffset(layout.Count)
	c.checkFit(e)
	// Every pattern of bits is a value, so without limits there is nothing to read for.
	limits := c.limits(&layout.Codec, e.node.Child("Object_Statistics"))
	if len(limits) == 0 || !c.reach(e) {
		return
	}
	low, high := safeRange(&layout.Codec, limits)
	var numbers [512]float64
	size, special := int(layout.Size), math.NaN() // the last special constant, which may fill much of the array
	// A short file has been reported, and a failing one is the caller's to report.
	_ = layout.Blocks(&c.stream, 0, layout.Count, func(index int64, block []byte) error {
		for len(block) > 0 {
			sound := layout.Within(block, low, high)
			block, index = block[sound*size:], index+int64(sound)
			count := layout.Floats(numbers[:], block)
			for i, number := range numbers[:count] {
				if (number < low || number > high) && number != special {
					stored := layout.Read(block[i*size:])
					if !layout.IsSpecial(stored) {
						c.checkElement(layout, limits, index+int64(i), stored)
					} else if layout.Kind == value.Real || size < 8 { // so that the number is exact
						special = number
					}
				}
			}
			block, index = block[count*size:], index+int64(count)
		}
		return nil
	})
}

// safeRange returns stored values between which no limit needs a closer look.
func safeRange(codec *value.Codec, limits []limit) (low, high float64) {
	low, high = math.Inf(-1), math.Inf(1)
	for _, l := range limits {
		bound, side := l.bound.Float(), float64(l.side)
		if l.scaled && codec.Scaled {
			bound, side = (bound-codec.Shift)/codec.Factor, side*math.Copysign(1, codec.Factor)
		}
		if l.scaled || math.Abs(bound) >= 1<<53 {
			bound -= side * math.Abs(bound) * 1e-12 // the conversions round
		}
		switch {
		case math.IsNaN(bound):
			return math.Inf(1), math.Inf(-1)
		case side < 0:
			low = max(low, bound)
		default:
			high = min(high, bound)
		}
	}
	return low, high
}

func (c *Checker) checkElement(layout *array.Layout, limits []limit, index int64, stored value.Value) {
	if c.skips(index / layout.Axes[len(layout.Axes)-1].Elements) {
		return
	}
	for i := range limits {
		l := &limits[i]
		if !l.excludes(&layout.Codec, stored) || !c.isNew(&l.tally) {
			continue
		}
		position, indices := make([]string, len(layout.Axes)), make([]string, len(layout.Axes))
		for axis, a := range layout.Axes {
			indices[axis] = fmt.Sprint(index/layout.Stride(axis)%a.Elements + 1)
			position[axis] = a.Name + " " + indices[axis]
		}
		shown := stored
		if l.scaled {
			shown = layout.Interpret(stored)
		}
		f := l.finding(fmt.Sprintf("the value %v at %s", shown, strings.Join(position, ", ")), ArrayValueRange, ArrayValueInvalid)
		f.Field, f.Spot.Element = object.Name(layout.Node), strings.Join(indices, ", ")
		c.inData(f)
	}
}
