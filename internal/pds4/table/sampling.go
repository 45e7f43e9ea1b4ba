package table

import (
	"math"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/object"
	"github.com/pdssite/pdssite/internal/pds4/value"
)

// Sampling gives the values of the column that Uniformly_Sampled implies.
type Sampling struct {
	// Scale is "linear", "logarithmic" or "exponential". Only the last has a Base.
	Scale                 string
	First, Interval, Base float64
	// Strays says that the intervals do not lead to the label's last value.
	Strays bool
}

// At returns the value in a row, counted from 0.
func (s *Sampling) At(row int64) value.Value {
	var number float64
	switch steps := float64(row); s.Scale {
	case "linear":
		return value.Linear(row, s.Interval, s.First)
	case "logarithmic":
		number = s.First * math.Pow(s.Interval, steps)
	default:
		number = math.Log(math.Pow(s.Base, s.First)+float64(steps*s.Interval)) / math.Log(s.Base)
	}
	// The digits after these are the error of the functions, which differs by machine.
	number, _ = strconv.ParseFloat(strconv.FormatFloat(number, 'e', 13, 64), 64)
	return value.Linear(0, 0, number)
}

// AddImplied appends the column that the table's Uniformly_Sampled implies, if it has
// one. No byte of a record belongs to it. The error is an *object.Error.
func (l *Layout) AddImplied() error {
	node := l.Node.Child("Uniformly_Sampled")
	if node == nil {
		return nil
	}
	sampling, fault := parseSampling(node, l.Records)
	if fault != nil {
		return fault
	}
	field := Field{
		Node: node, Name: node.Get("sampling_parameter_name"), Unit: node.Get("sampling_parameter_unit"),
		Position: len(l.Fields), Sampling: sampling,
	}
	field.Type, _ = value.TypeOf("ASCII_Real")
	l.Fields = append(l.Fields, field)
	l.Columns = append(l.Columns, Column{Field: &l.Fields[field.Position]})
	return nil
}

func parseSampling(node *label.Node, records int64) (*Sampling, *object.Error) {
	var numbers object.Numbers
	get := func(name string) float64 {
		if !value.IsReal([]byte(node.Get(name))) {
			numbers.Fail(node, name+" is "+strconv.Quote(node.Get(name)), "give a number")
		}
		number, _ := strconv.ParseFloat(node.Get(name), 64)
		return number
	}
	s := &Sampling{Scale: strings.ToLower(node.Get("sampling_parameter_scale"))}
	s.First, s.Interval = get("first_sampling_parameter_value"), get("sampling_parameter_interval")
	// Intervals add up to the span: directly, in logarithms or in powers of the base.
	last, step := get("last_sampling_parameter_value"), s.Interval
	span := last - s.First
	switch s.Scale {
	case "", "linear": // early models let it be left out
		s.Scale = "linear"
	case "logarithmic":
		span, step = math.Log(last/s.First), math.Log(s.Interval)
	case "exponential":
		s.Base = get("sampling_parameter_base")
		span = math.Pow(s.Base, last) - math.Pow(s.Base, s.First)
	default:
		numbers.Fail(node, "sampling_parameter_scale is "+strconv.Quote(s.Scale), "give Linear, Logarithmic or Exponential")
	}
	if sum := span + step; math.IsNaN(sum) || math.IsInf(sum, 0) {
		numbers.Fail(node, "Uniformly_Sampled gives no finite values on its scale", "correct its values, interval or base")
	}
	s.fit(span, step, float64(max(records-1, 0)))
	return s, numbers.Fault
}

// fit takes the interval from the first and last values where the label has only
// rounded it, or left out its sign.
func (s *Sampling) fit(span, step, steps float64) {
	miss := math.Abs(math.Abs(span) - float64(steps*math.Abs(step)))
	s.Strays = miss > math.Abs(step)/2
	switch {
	case steps > 0 && !s.Strays && miss > 1e-9*math.Abs(step):
		s.Interval = span / steps
		if s.Scale == "logarithmic" {
			s.Interval = math.Exp(s.Interval)
		}
	case span*step >= 0:
	case s.Scale == "logarithmic":
		s.Interval = 1 / s.Interval
	default:
		s.Interval = -s.Interval
	}
}
