package field

import (
	"slices"
	"strings"
)

// Record is one label as search sees it: its fields, sorted by name.
type Record []Field

// Field is a name and its values, in label order, with repeats. It never has
// no value or an empty one. Times are ISO instants, and quantities are in Unit.
type Field struct {
	Name   string
	Values []string
	// The rest is set for indexing. Records read back leave it to the field list and to Declarations.
	Unit string
	Type Type
	// Bare says that some value is a number without a unit.
	Bare bool
}

// NewRecord builds a record from values by field name, leaving out fields
// that have none.
func NewRecord(values map[string][]string) Record {
	record := make(Record, 0, len(values))
	for name, list := range values {
		if len(list) > 0 {
			record = append(record, Field{Name: name, Values: list})
		}
	}
	slices.SortFunc(record, func(a, b Field) int { return strings.Compare(a.Name, b.Name) })
	return record
}

// Values returns a field's values, or nil. They must not be changed.
func (r Record) Values(name string) []string {
	if i, found := r.Find(name); found {
		return r[i].Values
	}
	return nil
}

// First returns a field's first value, or "".
func (r Record) First(name string) string {
	if values := r.Values(name); len(values) > 0 {
		return values[0]
	}
	return ""
}

// Find returns the position that the named field has, or would have.
func (r Record) Find(name string) (position int, found bool) {
	// Written out, since every cell of every table comes through here.
	for end := len(r); position < end; {
		middle := (position + end) / 2
		if order := strings.Compare(r[middle].Name, name); order == 0 {
			return middle, true
		} else if order < 0 {
			position = middle + 1
		} else {
			end = middle
		}
	}
	return position, false
}
