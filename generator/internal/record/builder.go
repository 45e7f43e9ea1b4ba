package record

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/text"
)

// builder gathers one record's fields. Labels are much alike, so it keeps the names
// that it has met, and their order, for the next record.
type builder struct {
	slots map[string]*slot
	// filled are the slots of this record, and order those of the last one, by name.
	filled, order []*slot
	// free has room for the first value of each field.
	free []string
	// name and entries are scratch space.
	name    []byte
	entries []entry
}

type slot struct {
	field.Field
	filled, isAttribute bool
	// units has each value's, where they differ.
	units []string
	// written is its field.Written, once it has one.
	written *field.Field
}

var builders = sync.Pool{New: func() any { return &builder{slots: map[string]*slot{}} }}

// release empties the builder for another record.
func (b *builder) release() {
	for _, each := range b.filled {
		*each = slot{Field: field.Field{Name: each.Name}, isAttribute: each.isAttribute}
	}
	const mostNames = 10000 // labels can invent any number
	if len(b.slots) > mostNames {
		clear(b.slots)
	}
	b.filled, b.free = b.filled[:0], nil
	builders.Put(b)
}

func (b *builder) field(name string) *field.Field {
	return &b.slot(name).Field
}

func (b *builder) slot(name string) *slot {
	s := b.slots[name]
	if s == nil {
		s = &slot{Field: field.Field{Name: strings.Clone(name)}, isAttribute: field.IsAttribute(name)}
		b.slots[s.Name] = s
	}
	if !s.filled {
		if len(b.free) == 0 {
			b.free = make([]string, 64)
		}
		s.filled, s.Values, b.free, b.filled = true, b.free[:0:1], b.free[1:], append(b.filled, s)
	}
	return s
}

func (b *builder) values(name string) []string {
	if s := b.slots[name]; s != nil {
		return s.Values
	}
	return nil
}

// add appends values, with their repeats, leaving out empty ones.
func (b *builder) add(name string, values ...string) {
	for _, value := range values {
		if value != "" {
			f := b.field(name)
			f.Values = append(f.Values, value)
		}
	}
}

// addDistinct appends the values that the field lacks, in any letter case.
func (b *builder) addDistinct(name string, values ...string) {
	b.add(name, distinct(b.values(name), values)...)
}

// distinct returns the values that are neither had already nor repeats, in any letter case.
func distinct(had, values []string) (others []string) {
	if len(values) <= 1 && had == nil {
		return values
	}
	have := map[string]bool{}
	for _, value := range had {
		have[text.Fold(value)] = true
	}
	for _, value := range values {
		if folded := text.Fold(value); !have[folded] {
			have[folded], others = true, append(others, value)
		}
	}
	return others
}

// addFirst gives a field the first of the candidates that is not empty.
func (b *builder) addFirst(name string, candidates ...string) {
	b.add(name, cmp.Or(candidates...))
}

func (b *builder) record() field.Record {
	if len(b.order) != len(b.filled) || slices.ContainsFunc(b.order, func(s *slot) bool { return !s.filled }) {
		b.order = append(b.order[:0], b.filled...)
		slices.SortFunc(b.order, func(x, y *slot) int { return strings.Compare(x.Name, y.Name) })
	}
	record := make(field.Record, len(b.order))
	for i, each := range b.order {
		record[i] = each.Field
	}
	return record
}
