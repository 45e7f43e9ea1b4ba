package content

import (
	"math"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/value"
)

// limit is a bound that a label sets on values.
type limit struct {
	node  *label.Node
	bound value.Value
	// side is -1 for a minimum and 1 for a maximum.
	side int
	// valid tells a bound of the valid range from a statistic.
	valid, scaled bool
	tally
}

// limits returns the usable bounds of a field or array, and reports the others.
func (c *Checker) limits(codec *value.Codec, statistics *label.Node) []limit {
	if codec.Kind == value.Bits || codec.Kind == value.Complex {
		return nil
	}
	for _, constant := range codec.Constants {
		if codec.IsBinary() { // in text, any text can be a constant
			c.isUsable(codec, constant.Node, constant.Stored)
		}
	}
	var limits []limit
	for i, constant := range [...]*value.Constant{codec.ValidMin, codec.ValidMax} {
		if constant != nil && c.isUsable(codec, constant.Node, constant.Stored) {
			limits = append(limits, limit{node: constant.Node, bound: constant.Stored, side: 2*i - 1, valid: true})
		}
	}
	if statistics == nil {
		return limits
	}
	for i, name := range [...]string{"minimum", "maximum", "minimum_scaled_value", "maximum_scaled_value"} {
		node, as := statistics.Child(name), codec.Type
		if i >= 2 {
			as = value.Type{Kind: value.Real}
		} else if as.Base != 0 {
			as.Base = 10 // statistics are decimal, whatever the field's base
		}
		if bound := as.Literal(node.Value()); node.Value() != "" && c.isUsable(codec, node, bound) {
			limits = append(limits, limit{node: node, bound: bound, side: 2*(i%2) - 1, scaled: i >= 2})
		}
	}
	return limits
}

func (c *Checker) isUsable(codec *value.Codec, node *label.Node, v value.Value) bool {
	if v.Kind == value.Invalid {
		c.inLabel(ObjectConstant, node, "give a number, or a pattern of bits such as 0xFF7FFFFB",
			"%s is no value of the type %s", node.Name, codec.Name)
	}
	return v.Kind != value.Invalid
}

// scaledTolerance allows for a statistic that was computed in single precision.
const scaledTolerance = 1e-6

// excludes reports whether a stored number is beyond the limit. NaN never is.
func (l *limit) excludes(codec *value.Codec, stored value.Value) bool {
	if l.scaled {
		return (codec.Interpret(stored).Float()-l.bound.Float())*float64(l.side) > l.tolerance(codec, stored)
	}
	return value.Compare(stored, l.bound) == l.side && !math.IsNaN(stored.Float()) && !math.IsNaN(l.bound.Float())
}

// tolerance follows the terms of the scaling, whose rounding does not vanish where
// their sum does. It never hides a whole step of a stored integer.
func (l *limit) tolerance(codec *value.Codec, stored value.Value) float64 {
	rounding := 0.0
	if codec.Scaled && !math.IsInf(stored.Float(), 0) {
		rounding = scaledTolerance * max(math.Abs(stored.Float()*codec.Factor), math.Abs(codec.Shift))
	}
	if codec.Kind != value.Real {
		rounding = min(rounding, math.Abs(codec.Factor)/2)
	}
	return max(rounding, scaledTolerance*math.Abs(l.bound.Float()))
}

// finding words the fault of a value that the limit excludes.
func (l *limit) finding(what string, statistic, valid finding.Code) finding.Finding {
	relation := " is above the "
	if l.side < 0 {
		relation = " is below the "
	}
	f := finding.Finding{Code: statistic, Message: what + relation + l.node.Name + " of " + l.node.Value()}
	f.Fix = "compute the statistics again, or declare the value in Special_Constants"
	if l.valid {
		f.Code, f.Fix = valid, "correct the value or the range, or declare the value in Special_Constants"
	}
	return f
}
