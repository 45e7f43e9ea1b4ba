package dialect

import (
	"strings"
	"unicode/utf8"

	"github.com/pdssite/pdssite/internal/pds4/pdstime"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/query"
)

// Span is one item of a list of ranges, in PDAP's syntax: x, x/y, x/ or /y.
// An open end is empty, and a single value is both ends.
type Span struct {
	Low, High     string
	LowAt, HighAt int // positions in the parameter's value
}

// Spans reads a comma-separated list of ranges, and counts each as a clause.
func (c *Call) Spans(value string) ([]Span, error) {
	var spans []Span
	position := 1
	for item := range strings.SplitSeq(value, ",") {
		low, high, isRange := strings.Cut(item, "/")
		span := Span{Low: Unquote(low), High: Unquote(high), LowAt: position, HighAt: position + utf8.RuneCountInString(low) + 1}
		if !isRange {
			span.High, span.HighAt = span.Low, span.LowAt
		}
		if span.Low == "" && span.High == "" {
			return nil, &query.Error{Message: "a value is missing", Fix: "write x, x/y, x/ or /y, with commas between several", Position: position}
		}
		if err := c.CountClause(); err != nil {
			return nil, err
		}
		spans = append(spans, span)
		position += utf8.RuneCountInString(item) + 1
	}
	return spans, nil
}

// Unquote trims a value of spaces, and of the quotes that ESA's links carry.
func Unquote(value string) string {
	value = strings.TrimSpace(value)
	if last := len(value) - 1; last > 0 && value[0] == value[last] && (value[0] == '\'' || value[0] == '"') {
		return strings.TrimSpace(value[1:last])
	}
	return value
}

// Reversed is the fault of a range that ends before it starts.
func (s Span) Reversed() error {
	return &query.Error{Message: "the range ends before it starts", Fix: "write " + s.High + "/" + s.Low, Position: s.LowAt}
}

// Times matches a time field against a list of ranges.
func (c *Call) Times(name, value string) (query.Node, error) {
	spans, err := c.Spans(Unquote(value))
	if err != nil {
		return nil, err
	}
	var alternatives []query.Node
	for _, span := range spans {
		low, err := parseTime(span.Low, span.LowAt)
		if err != nil {
			return nil, err
		}
		high, err := parseTime(span.High, span.HighAt)
		if err != nil {
			return nil, err
		}
		if span.Low != "" && span.High != "" && low.Key() > high.EndKey() {
			return nil, span.Reversed()
		}
		alternatives = append(alternatives, query.Range{
			Field: name, Low: query.Bound{Value: span.Low}, High: query.Bound{Value: span.High}, Position: span.LowAt,
		})
	}
	return query.AnyOf(alternatives), nil
}

func parseTime(value string, position int) (pdstime.Time, error) {
	parsed, ok := pdstime.Parse(value)
	if !ok && value != "" {
		return parsed, &query.Error{
			Message:  exchange.Quote(value) + " is not a time",
			Fix:      "write YYYY-MM-DDThh:mm:ss or any start of it, and a range as 2019-03/2019-06",
			Position: position,
		}
	}
	return parsed, nil
}
