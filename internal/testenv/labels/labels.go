// Package labels writes the descriptions of data objects, for tests.
package labels

import (
	"fmt"
	"strings"
)

// E returns an element.
func E(name string, content ...string) string {
	return "<" + name + ">" + strings.Join(content, "") + "</" + name + ">"
}

// Leaves returns elements from names and values that alternate, as in "offset 0 records 2".
func Leaves(pairs string) (elements string) {
	words := strings.Fields(pairs)
	for i := 0; i < len(words); i += 2 {
		elements += E(words[i], words[i+1])
	}
	return elements
}

// Special returns Special_Constants with the Leaves.
func Special(pairs string) string { return E("Special_Constants", Leaves(pairs)) }

// Field returns a field of the kind "Character" or "Binary".
func Field(kind, name, dataType string, location, length int, more ...string) string {
	return E("Field_"+kind, E("name", name), Leaves(fmt.Sprintf("data_type %s field_location %d field_length %d", dataType, location, length)),
		strings.Join(more, ""))
}

// Cell returns a delimited field.
func Cell(name, dataType string, more ...string) string {
	return E("Field_Delimited", E("name", name), E("data_type", dataType), strings.Join(more, ""))
}

// Group returns a group of fields.
func Group(kind string, repetitions int64, location, length int, members string) string {
	return E("Group_Field_"+kind, Leaves(fmt.Sprintf("repetitions %d group_location %d group_length %d", repetitions, location, length)),
		members)
}

func table(kind string, records, length int64, members string) string {
	return E("Table_"+kind, Leaves(fmt.Sprintf("offset 0 records %d field_delimiter Comma", records)),
		E("record_delimiter", "Carriage-Return Line-Feed"), E("Record_"+kind, Leaves(fmt.Sprint("record_length ", length)), members))
}

// Character returns a character table at the start of its file, with CRLF.
func Character(records, length int64, members string) string {
	return table("Character", records, length, members)
}

// Binary returns a binary table at the start of its file.
func Binary(records, length int64, members string) string {
	return table("Binary", records, length, members)
}

// Delimited returns a table of commas and CRLF at the start of its file.
func Delimited(records int, members string) string {
	return table("Delimited", int64(records), 0, members)
}

// Array returns an array named "pixels" with the Leaves of element. Its last
// three axes are Band, Line and Sample.
func Array(dataType, element, more string, shape ...int) string {
	for i, elements := range shape {
		name := [...]string{"Sample", "Line", "Band", "Time"}[len(shape)-1-i]
		more += E("Axis_Array", Leaves(fmt.Sprintf("axis_name %s elements %d sequence_number %d", name, elements, i+1)))
	}
	return E("Array", Leaves(fmt.Sprint("local_identifier pixels offset 0 axes ", len(shape))),
		E("Element_Array", Leaves("data_type "+dataType+" "+element)), more)
}
