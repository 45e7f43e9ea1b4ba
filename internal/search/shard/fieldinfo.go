package shard

import (
	"strconv"

	"github.com/pdssite/pdssite/internal/search/field"
)

// FieldInfo describes a field. In the fields tree it is a record:
//
//	records: 21      unit: deg      fractions: true      repeats: true      declared: r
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
	// Declared is what the dictionaries of any of its records say.
	Declared field.Type
	// Bare is set if any number has no unit, where others have one.
	Bare bool
	// Inexact is set if any value would change as a float64, or is no boolean though declared one.
	Inexact bool
	// Coded is set if the spelling of any number looks like part of its meaning, as in 0134.
	Coded bool
	Kinds map[field.Kind]Extent
}

// Extent describes a field's values of one kind.
type Extent struct {
	Count    int
	Min, Max string
}

var flagNames = [...]string{"fractions", "repeats", "bare", "inexact", "coded"}

func (f *FieldInfo) flags() [len(flagNames)]*bool {
	return [...]*bool{&f.Fractions, &f.Repeats, &f.Bare, &f.Inexact, &f.Coded}
}

// Entry returns the field's entry in the fields tree.
func (f FieldInfo) Entry() Entry {
	values := map[string][]string{"records": {strconv.Itoa(f.Records)}}
	if f.Unit != "" {
		values["unit"] = []string{f.Unit}
	}
	if f.Declared != field.Undeclared {
		values["declared"] = []string{string(rune(f.Declared))}
	}
	for i, flag := range f.flags() {
		if *flag {
			values[flagNames[i]] = []string{"true"}
		}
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
	for i, flag := range f.flags() {
		*flag = *flag || entry.Record.First(flagNames[i]) != ""
	}
	if declared := entry.Record.First("declared"); declared != "" {
		f.Declared = f.Declared.Join(field.Type(declared[0]))
	}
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

// Type returns the one type that the list of fields and the catalogue give a field.
// That is its dictionary's. Without one it is that of most of its values, but text
// where numbers would lose something.
func (f FieldInfo) Type() field.Type {
	switch f.Declared {
	case field.Disputed:
		return field.TextType
	case field.IntegerType:
		return f.numberType()
	case field.Undeclared:
	default:
		return f.Declared
	}
	switch kind := f.Kind(); {
	case kind == field.Time:
		return field.TimeType
	case kind == field.Version:
		return field.VersionType
	case kind == field.Text || f.Coded && f.Unit == "" || f.Fractions && f.Inexact:
		return field.TextType
	}
	return f.numberType()
}

// numberType is real even for declared integers, where a change of unit has given them fractions.
func (f FieldInfo) numberType() field.Type {
	if f.Fractions {
		return field.RealType
	}
	numbers := f.Kinds[field.Number]
	for _, end := range [...]string{numbers.Min, numbers.Max} {
		if _, err := strconv.ParseInt(end, 10, 64); err != nil && end != "" {
			return field.TextType // which keeps every digit of a longer number
		}
	}
	return field.IntegerType
}
