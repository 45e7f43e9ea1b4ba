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

// addValue appends a value as it is indexed: a time as an instant, and a quantity in its fixed unit.
func (b *builder) addValue(name string, declared field.Type, written, writtenUnit string) {
	value, fixedUnit, writtenUnit := written, "", label.Collapse(writtenUnit)
	if writtenUnit != "" {
		value, fixedUnit = unit.Fixed(leafOf(name), written, writtenUnit)
	} else if instant, ok := pdstime.Parse(written); ok && declared.KindOf(name, written) == field.Time {
		value = b.instant(name, instant)
	}
	if converted := fixedUnit != "" && value != written; converted || b.hasConverted {
		b.keepWritten(name, converted, value, written, writtenUnit)
	}
	s := b.slot(name)
	if s.units == nil && len(s.Values) > 0 && fixedUnit != s.Unit {
		s.units = slices.Repeat([]string{s.Unit}, len(s.Values))
	}
	if s.units != nil {
		s.units = append(s.units, fixedUnit)
	}
	s.Values, s.Unit, s.Type = append(s.Values, value), field.JoinUnits(s.Unit, fixedUnit), s.Type.Join(declared)
	s.Bare = s.Bare || fixedUnit == "" && strings.IndexByte("0123456789+-.", value[0]) >= 0
}

func leafOf(name string) string {
	return name[strings.LastIndexByte(name, ':')+1:]
}

// keepWritten keeps all of a field's values as written too, once any has been converted.
func (b *builder) keepWritten(name string, converted bool, value, written, writtenUnit string) {
	other := field.Written(name)
	if b.values(other) == nil {
		if !converted {
			return
		}
		before := b.field(name)
		b.hasConverted, *b.field(other) = true, field.Field{Name: other, Values: slices.Clone(before.Values), Unit: before.Unit}
	}
	if !converted {
		written = value
	}
	f := b.field(other)
	f.Values, f.Unit = append(f.Values, written), field.JoinUnits(f.Unit, writtenUnit)
}

// instant returns the one that stands for a time. A date is also kept as one, since it covers its day.
func (b *builder) instant(name string, t pdstime.Time) string {
	if t.Precision > pdstime.Day {
		return t.String()
	}
	b.add(field.Dates(name), t.Date(t.Precision))
	if words := strings.Split(strings.ToLower(leafOf(name)), "_"); slices.Contains(words, "stop") || slices.Contains(words, "end") {
		return t.Last().String()
	}
	return t.String()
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

// Indexed returns a text by which a search finds the value of a leaf of a label.
func Indexed(leaf *label.Node) string {
	value, _ := unit.Fixed(leaf.Name, leaf.Value(), leaf.Attr("unit"))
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
