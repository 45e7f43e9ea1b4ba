package value

import (
	"math"
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/pdstime"
)

// This file alone decides which values are no measurements. Conversions, previews and
// checks ask it, and testdata/values.json holds the browser's viewer to its answers.

// IsFlagged reports whether the label says that a value is no measurement.
func (v Value) IsFlagged() bool { return v.Special || v.Outside }

// IsNull reports whether an interpreted value is flagged, blank or not a number.
func (v Value) IsNull() bool {
	return v.IsFlagged() || v.Kind == Empty || (v.Kind == Real || v.Kind == Complex) && math.IsNaN(v.Float())
}

// CanFlag reports whether the label gives a special constant or a valid range.
func (c *Codec) CanFlag() bool {
	return len(c.Constants) > 0 || c.ValidMin != nil || c.ValidMax != nil
}

// isClear reports whether a stored number is surely not null. It errs only by saying no.
func (c *Codec) isClear(number float64) bool {
	for i := range c.Constants {
		// A constant that is no number has NaN, and may match by its text.
		if constant := c.Constants[i].Stored.number(); constant == number || math.IsNaN(constant) {
			return false
		}
	}
	return !math.IsNaN(number) &&
		(c.ValidMin == nil || number > c.ValidMin.Stored.Float()) && (c.ValidMax == nil || number < c.ValidMax.Stored.Float())
}

// IsSpecial reports whether a stored value is one of the Constants. A complex one is
// if its real part is, and its imaginary part is the same or zero.
func (c *Codec) IsSpecial(v Value) bool {
	for i := range c.Constants {
		switch constant := &c.Constants[i].Stored; {
		case v.Kind == Huge && constant.Kind != Real: // a float would match its neighbours too
			if v.String() == constant.String() {
				return true
			}
		case v.IsNumber() && constant.IsNumber():
			if Compare(v, *constant) == 0 && (v.imag == 0 || Compare(realOf(v.imag), *constant) == 0) {
				return true
			}
		case len(v.Bytes) > 0 && string(v.Bytes) == c.Constants[i].text:
			return true
		}
	}
	return false
}

func (c *Codec) isOutside(v Value) bool {
	return c.ValidMin != nil && c.IsBeyond(v, c.ValidMin.Stored, -1) || c.ValidMax != nil && c.IsBeyond(v, c.ValidMax.Stored, 1)
}

// IsBeyond reports whether a stored number or time is below a bound, for the side -1,
// or above it, for the side 1. A time as an upper bound covers all that it leaves open.
func (t *Type) IsBeyond(v, bound Value, side int) bool {
	if v.Kind != Text {
		return isOrdered(v) && isOrdered(bound) && Compare(v, bound) == side
	}
	time, isTime := t.timeOf(v)
	limit, isLimit := t.timeOf(bound)
	return isTime && isLimit && (side < 0 && time.Key() < limit.Key() || side > 0 && time.Key() > limit.EndKey())
}

func isOrdered(v Value) bool { return v.Kind != Bool && v.Kind != Complex && !math.IsNaN(v.Float()) }

// IsDate reports whether values are dates, with or without a time.
func (t *Type) IsDate() bool { return strings.HasPrefix(t.Name, "ASCII_Date") }

func (t *Type) timeOf(v Value) (pdstime.Time, bool) {
	switch {
	case t.IsDate():
		return pdstime.Parse(string(v.Bytes))
	case t.Name == "ASCII_Time":
		return pdstime.Parse("2016-12-31T" + string(v.Bytes)) // a day with a leap second
	}
	return pdstime.Time{}, false
}

// FitsFloat reports whether a float64 holds every stored value exactly.
func (t *Type) FitsFloat() bool { return t.Size > 0 && (t.Size < 8 || t.Kind == Real) }

// InterpretFloats is Interpret for the stored numbers of a type that FitsFloat, in
// place and several times faster. Nulls become NaN.
func (c *Codec) InterpretFloats(numbers []float64) {
	for i := range c.Constants {
		constant := c.Constants[i].Stored.Float()
		for at, number := range numbers {
			if number == constant {
				numbers[at] = math.NaN()
			}
		}
	}
	least, most := math.Inf(-1), math.Inf(1)
	if c.ValidMin != nil {
		least = c.ValidMin.Stored.Float()
	}
	if c.ValidMax != nil {
		most = c.ValidMax.Stored.Float()
	}
	for at, number := range numbers {
		if number < least || number > most {
			numbers[at] = math.NaN()
		} else if c.Scaled {
			numbers[at] = float64(number*c.Factor) + c.Shift
		}
	}
}
