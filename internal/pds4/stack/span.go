package stack

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/pdstime"
	"github.com/pdssite/pdssite/internal/pds4/value"
)

// Span is a stretch of time, as keys of pdstime. The zero Span is all time.
type Span struct{ from, to string }

// ParseSpan reads "2020-03/2020-06", which ends with June. Either end may be left out, and one date is both.
func ParseSpan(text string) (Span, error) {
	first, last, hasTwo := strings.Cut(text, "/")
	if !hasTwo {
		last = first
	}
	first, last = strings.TrimSpace(first), strings.TrimSpace(last)
	from, hasFrom := pdstime.Parse(first)
	to, hasTo := pdstime.Parse(last)
	if first != "" && !hasFrom || last != "" && !hasTo || !hasFrom && !hasTo {
		return Span{}, refuse("%q is no span of time: write it as 2020-03/2020-06, 2020-03-01T12:00/ or 2020", text)
	}
	span := Span{to: "~"}
	if hasFrom {
		span.from = from.Key()
	}
	if hasTo {
		span.to = to.EndKey()
	}
	if span.from > span.to {
		return Span{}, refuse("the span %q ends before it starts", text)
	}
	return span, nil
}

func (s Span) isAll() bool { return s == Span{} }

// meets is true unless a product's own times rule it out.
func (s Span) meets(p *Product) bool {
	start, hasStart := pdstime.Parse(p.Start)
	stop, hasStop := pdstime.Parse(p.Stop)
	return s.isAll() || (!hasStart || start.Key() <= s.to) && (!hasStop || stop.EndKey() >= s.from)
}

// holds is false for a null, and not ok for what is no time. A date covers its day.
func (s Span) holds(v value.Value) (within, ok bool) {
	if v.Kind == value.Empty {
		return false, true
	}
	time, ok := pdstime.Parse(string(v.Bytes))
	first := time.Key()
	return ok && first <= s.to && (first >= s.from || time.Last().Key() >= s.from), ok
}

// sortByStart puts products without a start last.
func sortByStart(products []*Product) {
	keys := make(map[*Product]string, len(products))
	for _, p := range products {
		keys[p] = "~"
		if start, ok := pdstime.Parse(p.Start); ok {
			keys[p] = start.Key()
		}
	}
	slices.SortStableFunc(products, func(a, b *Product) int { return cmp.Or(cmp.Compare(keys[a], keys[b]), cmp.Compare(a.ID, b.ID)) })
}

// timePlace returns where a part's rows have the time that the span tests, or -1 if there is no span.
func (t *Table) timePlace(p *part) (int32, error) {
	if t.options.Span.isAll() {
		return -1, nil
	}
	var place int32
	var dates, all []string
	named := t.options.TimeColumn
	for _, c := range p.Columns {
		all = append(all, c.Name)
		if c.Name == named && (c.Kind != value.Text || len(c.Places) != 1) {
			return 0, refuse("the column %q holds %s in %s: give --time-column one with a date in each row",
				named, typeName(c), p.product.ID)
		}
		if c.Name == named || named == "" && c.Date && len(c.Places) == 1 {
			place, dates = c.Places[0], append(dates, c.Name)
		}
	}
	switch {
	case len(dates) == 1:
		return place, nil
	case len(dates) > 1:
		return 0, refuse("%s has several columns of dates (%s): choose one with --time-column", p.product.ID, strings.Join(dates, ", "))
	case named != "":
		return 0, refuse("%s has no column %q for --time-column. It has: %s", p.product.ID, named, strings.Join(all, ", "))
	}
	return 0, refuse("%s has no column of dates for --time: name a column of text with --time-column, "+
		"or take whole products with start-time:[A TO B] in the query", p.product.ID)
}
