package shard

import (
	"strconv"

	"github.com/pdssite/pdssite/internal/search/field"
)

// FieldInfo describes a field. In the fields tree it is a record:
//
//	records: 21      unit: deg      fractions: true      repeats: true
//	number: 21, 12.5, 229.943       text: 1, "", ""
//
// Each kind that occurs gives its number of values, and except for text its
// least and greatest.
type FieldInfo struct {
	Name string
	// Unit lists several, as field.JoinUnits does, where the values differ in theirs.
	Unit string
	// Records counts the records that have the field.
	Records int
	// Fractions is set if any number is not written as a whole one.
	Fractions bool
	// Repeats is set if any record has several values. Format 1 never sets it.
	Repeats bool
	Kinds   map[field.Kind]Extent
}

// Extent describes a field's values of one kind.
type Extent struct {
	Count    int
	Min, Max string
}

// Entry returns the field's entry in the fields tree.
func (f FieldInfo) Entry() Entry {
	values := map[string][]string{"records": {strconv.Itoa(f.Records)}}
	if f.Unit != "" {
		values["unit"] = []string{f.Unit}
	}
	if f.Fractions {
		values["fractions"] = []string{"true"}
	}
	if f.Repeats {
		values["repeats"] = []string{"true"}
	}
	for kind, extent := range f.Kinds {
		values[kind.String()] = []string{strconv.Itoa(extent.Count), extent.Min, extent.Max}
	}
	return Entry{Key: f.Name, Record: field.NewRecord(values)}
}

// Merge adds what an entry of some segment's fields tree says.
func (f *FieldInfo) Merge(entry Entry) {
	records, _ := strconv.Atoi(entry.Record.First("records"))
	f.Name, f.Records = entry.Key, f.Records+records
	f.Fractions = f.Fractions || entry.Record.First("fractions") != ""
	f.Repeats = f.Repeats || entry.Record.First("repeats") != ""
	f.Unit = field.JoinUnits(f.Unit, entry.Record.First("unit"))
	for _, kind := range field.Kinds {
		if values := entry.Record.Values(kind.String()); len(values) == 3 {
			count, _ := strconv.Atoi(values[0])
			f.include(kind, Extent{count, values[1], values[2]})
		}
	}
}

// include widens the extent of one kind.
func (f *FieldInfo) include(kind field.Kind, more Extent) {
	if f.Kinds == nil {
		f.Kinds = map[field.Kind]Extent{}
	}
	if extent, known := f.Kinds[kind]; known {
		less := func(a, b string) bool {
			keyA, _ := kind.Key(a)
			keyB, _ := kind.Key(b)
			return keyA < keyB
		}
		more.Count += extent.Count
		if !less(more.Min, extent.Min) {
			more.Min = extent.Min
		}
		if !less(extent.Max, more.Max) {
			more.Max = extent.Max
		}
	}
	f.Kinds[kind] = more
}

// Kind returns the kind that most of the field's values have.
func (f FieldInfo) Kind() field.Kind {
	most := field.Text
	for _, kind := range field.Kinds {
		if f.Kinds[kind].Count > f.Kinds[most].Count {
			most = kind
		}
	}
	return most
}
