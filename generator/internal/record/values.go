package record

import (
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/pdstime"
	"github.com/pdssite/pdssite/internal/pds4/unit"
	"github.com/pdssite/pdssite/internal/search/field"
)

// typeOf returns the type of a leaf, given those that the schemas declare.
func typeOf(leaf *label.Node, types string) field.Type {
	if leaf.Order >= len(types) {
		return field.Undeclared
	}
	switch declared := field.Type(types[leaf.Order]); {
	case declared == field.TextType && leaf.Space == label.PDS && field.NamesVersion(leaf.Name):
		return field.VersionType // the core orders its versions, though its schema calls most of them strings
	case declared == field.TimeType && strings.HasSuffix(leaf.Name, "year"):
		return field.Undeclared // clients read a publication_year as the number that it is written as
	default:
		return declared
	}
}

// entryOf returns a value as it is indexed: a time as an instant, and a quantity in its fixed unit.
func entryOf(name string, declared field.Type, written, writtenUnit string) entry {
	e := entry{name: name, value: written, declared: declared, written: written, writtenUnit: label.Collapse(writtenUnit)}
	if e.writtenUnit != "" {
		e.value, e.unit = unit.Fixed(leafOf(name), written, e.writtenUnit)
	} else if instant, ok := pdstime.Parse(written); ok && declared.KindOf(name, written) == field.Time {
		e.value, e.date = instantOf(name, instant)
	}
	return e
}

func (b *builder) addValue(name string, declared field.Type, written, writtenUnit string) {
	b.enter([]entry{entryOf(name, declared, written, writtenUnit)})
}

// enter appends values to their fields.
func (b *builder) enter(entries []entry) {
	for i := range entries {
		if e := &entries[i]; e.isDerived {
			b.add(e.name, e.value)
		} else {
			b.enterValue(e)
		}
	}
}

func (b *builder) enterValue(e *entry) {
	if e.date != "" {
		b.add(field.Dates(e.name), e.date)
	}
	s := b.slot(e.name)
	if converted := e.unit != "" && e.value != e.written; converted || s.written != nil {
		b.keepWritten(s, e, converted)
	}
	if s.units == nil && len(s.Values) > 0 && e.unit != s.Unit {
		s.units = slices.Repeat([]string{s.Unit}, len(s.Values))
	}
	if s.units != nil {
		s.units = append(s.units, e.unit)
	}
	s.Values, s.Unit, s.Type = append(s.Values, e.value), field.JoinUnits(s.Unit, e.unit), s.Type.Join(e.declared)
	s.Bare = s.Bare || e.unit == "" && strings.IndexByte("0123456789+-.", e.value[0]) >= 0
}

func leafOf(name string) string {
	return name[strings.LastIndexByte(name, ':')+1:]
}

// keepWritten keeps all of a field's values as written too, once any has been converted.
func (b *builder) keepWritten(s *slot, e *entry, converted bool) {
	if s.written == nil {
		s.written = b.field(field.Written(s.Name))
		s.written.Values, s.written.Unit = slices.Clone(s.Values), s.Unit
	}
	written := e.value
	if converted {
		written = e.written
	}
	s.written.Values, s.written.Unit = append(s.written.Values, written), field.JoinUnits(s.written.Unit, e.writtenUnit)
}

// instantOf returns the one that stands for a time. A date is also kept as one, since it covers its day.
func instantOf(name string, t pdstime.Time) (instant, date string) {
	if t.Precision > pdstime.Day {
		return t.String(), ""
	}
	date = t.Date(t.Precision)
	if words := strings.Split(strings.ToLower(leafOf(name)), "_"); slices.Contains(words, "stop") || slices.Contains(words, "end") {
		t = t.Last()
	}
	return t.String(), date
}

// dateOf returns the one among some dates that starts or ends at an instant, or "".
func dateOf(instant string, dates []string) string {
	for _, date := range dates {
		if pdstime.ISO(date) == instant || pdstime.LastISO(date) == instant {
			return date
		}
	}
	return ""
}

// addTime adds the start or stop of a record, with the date that its label wrote for it, if it did.
func (b *builder) addTime(name, instant string) {
	b.add(name, instant)
	if !strings.HasSuffix(instant, "T00:00:00Z") && !strings.HasSuffix(instant, pdstime.EndOfDay) {
		return
	}
	word, _, _ := strings.Cut(name, "_")
	for _, each := range b.filled {
		attribute, isDates := field.CutDates(each.Name)
		if !isDates || !strings.HasPrefix(attribute, "pds:") || !strings.Contains(leafOf(attribute), word) {
			continue
		}
		if date := dateOf(instant, each.Values); date != "" {
			b.add(field.Dates(name), date)
			return
		}
	}
}

// Indexed returns a text by which a search finds a leaf of a label, given its value.
func Indexed(leaf *label.Node, written string) string {
	if len(leaf.Attrs) == 0 {
		return written
	}
	value, _ := unit.Fixed(leaf.Name, written, leaf.Attr("unit"))
	return value
}

// declared returns the record, with its field.Declarations.
func (b *builder) declared() field.Record {
	b.add(field.Declarations, "-") // which gives it its place in the order
	record, text := b.record(), b.name[:0]
	for _, each := range b.order {
		if each.isAttribute && each.units != nil {
			text = field.AppendDeclaration(text, each.Type, each.units...)
		} else if each.isAttribute {
			text = field.AppendDeclaration(text, each.Type, each.Unit)
		}
	}
	b.name, record.Values(field.Declarations)[0] = text, string(text)
	return record
}
