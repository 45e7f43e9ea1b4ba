package index

import (
	"github.com/pdssite/pdssite/internal/pds4/pdstime"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/query"
	"github.com/pdssite/pdssite/internal/search/shard"
)

// dateSpans returns the keys, in field.Dates, of the days, months and years that a range
// covers only in part. The one instant that stands for such a date may lie outside it.
func dateSpans(r query.Range) (spans []shard.Span) {
	if r.Field != field.StartTime && r.Field != field.StopTime && !field.IsAttribute(r.Field) {
		return nil
	}
	low, hasLow := pdstime.Parse(r.Low.Value)
	high, hasHigh := pdstime.Parse(r.High.Value)
	if hasLow && hasHigh && low.Key() > high.EndKey() {
		return nil
	}
	for _, bound := range [...]pdstime.Time{low, high} {
		for precision := pdstime.Year; precision < bound.Precision && precision <= pdstime.Day; precision++ {
			written := bound.Date(precision)
			date, _ := pdstime.Parse(written)
			endsBefore := hasLow && r.Low.Exclusive && date.Last().Key() < low.EndKey()
			startsAfter := hasHigh && r.High.Exclusive && date.Key() >= high.Key()
			if !endsBefore && !startsAfter {
				spans = append(spans, shard.Exact(shard.KindPrefix(field.Dates(r.Field), field.Text)+written))
			}
		}
	}
	return spans
}

// rangeOf returns the range of just one value.
func rangeOf(name, value string) query.Range {
	return query.Range{Field: name, Low: query.Bound{Value: value}, High: query.Bound{Value: value}}
}
